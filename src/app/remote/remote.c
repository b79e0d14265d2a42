#include "app/remote/remote.h"

#include <unistd.h>

#include "app/remote/osc_output.h"
#include "app/remote/request_handlers.h"
#include "app/runtime/edits.h"
#include "core/base/assert.h"
#include "io/net/jitter.h"
#include "io/net/osc.h"
#include "io/system/log.h"

enum { FIRST_TRACKER = 1 << 20 }; /* TUIO trackers are numbered from here, clear of SDL's touch devices */
static const double splat_seconds = 0.04, pour_seconds = 0.15, measure_interval = 0.03;

static void handle_cursor(void *context, int tracker, Cursor cursor, CursorChange change)
{
    static const Uint32 types[] = {
        [CURSOR_PRESSES] = SDL_FINGERDOWN, [CURSOR_STAYS] = SDL_FINGERMOTION, [CURSOR_LIFTS] = SDL_FINGERUP};
    Remote *remote = context;
    const SDL_TouchFingerEvent event = {.type = types[change],
                                        .touchId = FIRST_TRACKER + tracker,
                                        .fingerId = cursor.id,
                                        .x = cursor.position[0],
                                        .y = cursor.position[1]};
    pointers_touch(remote->pointers, &event, remote->now);
}

static bool open_inbox(Inbox **inbox, const char *flag, const char *address, Error *error)
{
    Endpoint endpoint;
    if (!address || (endpoint_parse(address, &endpoint, error) && (*inbox = inbox_open(&endpoint, error)))) return true;
    error_prefix(error, "%s: ", flag);
    return false;
}

static bool open_osc_out(Remote *remote, const char *address, Error *error)
{
    Endpoint endpoint;
    if (!address || (endpoint_parse(address, &endpoint, error) &&
                     (remote->osc_out = socket_connect(&endpoint, SOCK_DGRAM, error)) >= 0))
        return true;
    error_prefix(error, "--osc-out: ");
    return false;
}

Remote *remote_open(const Options *options, SceneSource *source, Supervisor *supervisor, Pointers *pointers,
                    Error *error)
{
    Remote *remote = calloc(1, sizeof *remote);
    if (!remote) {
        OUT_OF_MEMORY(error);
        return NULL;
    }
    remote->source = source;
    remote->supervisor = supervisor;
    remote->pointers = pointers;
    remote->osc_out = -1;
    remote->tuio.tell = handle_cursor;
    remote->tuio.context = remote;
    const bool shares_port = options->osc && options->tuio && strcmp(options->osc, options->tuio) == 0;
    if (peers_open(&remote->peers, options, error) && open_inbox(&remote->osc, "--osc", options->osc, error) &&
        open_inbox(&remote->tuio_inbox, "--tuio", shares_port ? NULL : options->tuio, error) &&
        open_osc_out(remote, options->osc_out, error) &&
        (!options->midi_map || midi_map_read(&remote->midi_map, options->midi_map, error)) &&
        (!options->midi || (remote->midi = midi_open(options->midi, error))))
        return remote;
    remote_close(remote);
    return NULL;
}

void remote_close(Remote *remote)
{
    if (!remote) return;
    peers_close(&remote->peers);
    inbox_close(remote->osc);
    inbox_close(remote->tuio_inbox);
    if (remote->osc_out >= 0) close(remote->osc_out);
    midi_close(remote->midi);
    free(remote);
}

static bool handle_tuio_message(void *context, const Message *message)
{
    return strncmp(message->address, "/tuio/", 6) == 0 && tuio_handle_message(&((Remote *)context)->tuio, message);
}

static bool handle_osc_message(void *context, const Message *message)
{
    return handle_tuio_message(context, message) || requests_add_message(&((Remote *)context)->requests, message);
}

static bool handle_packet(Remote *remote, uint8_t *bytes, size_t size, uint32_t sender, MessageHandler handler)
{
    remote->packets++;
    tuio_begin_packet(&remote->tuio, sender, remote->now);
    return osc_unpack(bytes, size, handler, remote);
}

static bool handle_osc_packet(void *context, uint8_t *bytes, size_t size, uint32_t sender)
{
    return handle_packet(context, bytes, size, sender, handle_osc_message);
}

static bool handle_tuio_packet(void *context, uint8_t *bytes, size_t size, uint32_t sender)
{
    return handle_packet(context, bytes, size, sender, handle_tuio_message);
}

static void count_dropped(Remote *remote, int count, const char *kind)
{
    remote->dropped += count;
    if (count)
        log_note("dropped %s packets that were malformed, late or past a limit; %lld of all kinds so far", kind,
                 (long long)remote->dropped);
}

static bool take_control(Remote *remote, MidiMessage message, Error *error)
{
    Show *show = remote->source->show;
    Performance *performance = &show->performance;
    const bool is_learning = message.kind == MIDI_CONTROL || message.level > 0;
    bool good = true;
    Cue cue;
    if (is_learning && performance->midi_learn_cue[0]) {
        good = midi_map_learn(&remote->midi_map, message, performance->midi_learn_cue, show->options->midi_map, error);
        performance->midi_learn_cue[0] = '\0';
    } else if (midi_map_cue(&remote->midi_map, message, &cue)) {
        good = performance_cue(performance, cue, error);
    }
    if (!good || show->replay || message.kind == MIDI_PROGRAM) return good;
    if (show->midi_learn_key[0]) good = edit_drive(show, show->midi_learn_key, message, error);
    show->midi_learn_key[0] = '\0';
    const int signal = signal_of(midi_source(message), message.number, message.channel);
    return good && show_apply(show, (Event){.kind = EVENT_SIGNAL, .signal = signal, .level = message.level}, error);
}

static void poll_midi(Remote *remote)
{
    Performance *performance = &remote->source->show->performance;
    Tempo *tempo = &performance->tempo;
    for (MidiMessage message; remote->midi && midi_next(remote->midi, &message);) {
        Error error;
        switch (message.kind) {
        case MIDI_PULSE: tempo_clock_pulse(tempo, performance->now, message.stamp); break;
        case MIDI_START:
        case MIDI_CONTINUE: tempo_clock_start(tempo, message.kind == MIDI_START); break;
        case MIDI_STOP: tempo_clock_stop(tempo, performance->now); break;
        default:
            if (!take_control(remote, message, &error)) log_note("%s", error.message);
        }
    }
}

void remote_poll(Remote *remote, double now, bool is_playing)
{
    Show *show = remote->source->show;
    Requests *requests = &remote->requests;
    remote->now = now;
    is_playing &= !show->replay;
    requests->queued_cues = show->performance.cues.given;

    show->wants_mask = remote->osc_out >= 0; /* for /undine/visitors; the panel may want it too, later in the frame */
    count_dropped(remote, inbox_drain(remote->osc, handle_osc_packet, remote), "OSC");
    count_dropped(remote, inbox_drain(remote->tuio_inbox, handle_tuio_packet, remote), "TUIO");
    tuio_expire(&remote->tuio, now);
    count_dropped(remote,
                  peers_poll(&remote->peers, show, now, is_playing) +
                      jitter_read_messages(&remote->peers.jitter.taken, requests_add_message, requests),
                  "Jitter or link");
    queue_requested_cues(remote);
    poll_midi(remote);
    if (!is_playing) requests->splat_count = 0;
    handle_requests(remote);
}

/* A splat becomes a short stroke, centred on its position and along its velocity. */
static Stroke stroke_of(const Remote *remote, const Splat *splat)
{
    const Show *show = remote->source->show;
    const View *view = &remote->pointers->view;
    Stroke stroke = {.seconds = (float)(splat_seconds * world_scene(show->world)->domain.time_scale),
                     .ink = 1,
                     .tool = splat->tool,
                     .shade = (float)(isnan(splat->shade) ? fmod(0.15 * show->seconds, 2) : splat->shade)};
    for (int axis = 0; axis < 2; axis++) {
        const double half = splat->velocity[axis] * splat_seconds / 2;
        stroke.from[axis] = (float)((splat->position[axis] - half) * view->scale[axis] + view->shift[axis]);
        stroke.to[axis] = (float)((splat->position[axis] + half) * view->scale[axis] + view->shift[axis]);
    }
    return stroke;
}

/* A pour lasts for a moment, so that messages at an uneven rate give an even stream. It takes the oldest one's slot. */
static void start_pour(Remote *remote, Stroke stroke)
{
    const double now = remote->source->show->seconds;
    remote->next_pour = (remote->next_pour + 1) % MAX_SPLATS;
    if (now < remote->pour_ends[remote->next_pour]) {
        remote->pours_cut_short++;
        log_note("more than %d pours at once; %lld have ended early", MAX_SPLATS, (long long)remote->pours_cut_short);
    }
    remote->pours[remote->next_pour] = stroke;
    remote->pour_ends[remote->next_pour] = now + pour_seconds;
}

int remote_strokes(Remote *remote, Stroke strokes[MAX_REMOTE_STROKES])
{
    const Show *show = remote->source->show;
    Requests *requests = &remote->requests;
    ASSERT(requests->splat_count <= MAX_SPLATS);
    int count = 0;
    for (const Splat *splat = requests->splats; splat < requests->splats + requests->splat_count; splat++) {
        if (splat->tool == TOOL_POUR && scene_has(world_scene(show->world), FLUID_LIQUID))
            start_pour(remote, stroke_of(remote, splat));
        else
            strokes[count++] = stroke_of(remote, splat);
    }
    requests->splat_count = 0;
    for (int i = 0; i < MAX_SPLATS; i++)
        if (show->seconds < remote->pour_ends[i]) strokes[count++] = remote->pours[i];
    return count;
}

void remote_send(Remote *remote, Presenter *presenter, int width, int height, double frame_seconds)
{
    remote->frames++;
    remote->frame_seconds = frame_seconds;
    peers_send(&remote->peers, presenter, width, height);
    if (remote->osc_out < 0 || remote->now < remote->next_measures) return;
    remote->next_measures = remote->now + measure_interval;
    osc_output_measures(remote);
}
