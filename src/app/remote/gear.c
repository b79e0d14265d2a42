#include "app/remote/gear.h"

#include <unistd.h>

#include "app/runtime/edits.h"
#include "io/net/jitter.h"
#include "io/net/osc.h"
#include "io/system/log.h"

enum { FIRST_TRACKER = 1 << 20 }; /* past the numbers of SDL's touch devices */
static const double splat_seconds = 0.04, pour_seconds = 0.15, between_measures = 0.03;

static void touch(void *context, int tracker, Cursor cursor, CursorChange change)
{
    static const Uint32 types[] = {
        [CURSOR_PRESSES] = SDL_FINGERDOWN, [CURSOR_STAYS] = SDL_FINGERMOTION, [CURSOR_LIFTS] = SDL_FINGERUP};
    Gear *gear = context;
    const SDL_TouchFingerEvent event = {.type = types[change],
                                        .touchId = FIRST_TRACKER + tracker,
                                        .fingerId = cursor.id,
                                        .x = cursor.position[0],
                                        .y = cursor.position[1]};
    pointers_touch(gear->pointers, &event, gear->now);
}

static bool open_inbox(Inbox **inbox, const char *flag, const char *address, Error *error)
{
    Endpoint endpoint;
    if (!address || (endpoint_parse(address, &endpoint, error) && (*inbox = inbox_open(&endpoint, error)))) return true;
    error_prefix(error, "%s: ", flag);
    return false;
}

static bool open_osc_out(Gear *gear, const char *address, Error *error)
{
    Endpoint endpoint;
    if (!address || (endpoint_parse(address, &endpoint, error) &&
                     (gear->osc_out = socket_connect(&endpoint, SOCK_DGRAM, error)) >= 0))
        return true;
    error_prefix(error, "--osc-out: ");
    return false;
}

Gear *gear_open(const Options *options, Source *source, Supervisor *supervisor, Pointers *pointers, Error *error)
{
    Gear *gear = calloc(1, sizeof *gear);
    if (!gear) return OUT_OF_MEMORY(error), NULL;
    gear->source = source;
    gear->supervisor = supervisor;
    gear->pointers = pointers;
    gear->osc_out = -1;
    gear->tuio.tell = touch;
    gear->tuio.context = gear;
    const bool shares_port = options->osc && options->tuio && strcmp(options->osc, options->tuio) == 0;
    if (peers_open(&gear->peers, options, error) && open_inbox(&gear->osc, "--osc", options->osc, error) &&
        open_inbox(&gear->tuio_inbox, "--tuio", shares_port ? NULL : options->tuio, error) &&
        open_osc_out(gear, options->osc_out, error) &&
        (!options->midi || (gear->midi = midi_open(options->midi, error))))
        return gear;
    gear_close(gear);
    return NULL;
}

void gear_close(Gear *gear)
{
    if (!gear) return;
    peers_close(&gear->peers);
    inbox_close(gear->osc);
    inbox_close(gear->tuio_inbox);
    if (gear->osc_out >= 0) close(gear->osc_out);
    midi_close(gear->midi);
    free(gear);
}

static bool hear_tuio(void *context, const Message *message)
{
    return strncmp(message->address, "/tuio/", 6) == 0 && tuio_hear(&((Gear *)context)->tuio, message);
}

static bool hear_osc(void *context, const Message *message)
{
    return hear_tuio(context, message) || requests_hear(&((Gear *)context)->requests, message);
}

static bool take_packet(Gear *gear, uint8_t *bytes, size_t size, uint32_t sender, HearMessage hear)
{
    gear->packets++;
    tuio_begin_packet(&gear->tuio, sender, gear->now);
    return osc_unpack(bytes, size, hear, gear);
}

static bool take_osc(void *context, uint8_t *bytes, size_t size, uint32_t sender)
{
    return take_packet(context, bytes, size, sender, hear_osc);
}

static bool take_tuio(void *context, uint8_t *bytes, size_t size, uint32_t sender)
{
    return take_packet(context, bytes, size, sender, hear_tuio);
}

static void count_dropped(Gear *gear, int count, const char *kind)
{
    gear->dropped += count;
    if (count)
        log_note("dropped %s packets that were malformed, late or past a limit; %lld of all kinds so far", kind,
                 (long long)gear->dropped);
}

static void listen_to_midi(Gear *gear)
{
    Show *show = gear->source->show;
    for (MidiChange change; gear->midi && midi_next(gear->midi, &change);) {
        Error error;
        if (show->replay) continue;
        if (show->learning[0] && !edit_drive(show, show->learning, change, &error)) log_note("%s", error.message);
        show->learning[0] = '\0';
        show_apply(show,
                   (Event){.kind = EVENT_SIGNAL,
                           .signal = signal_of(change.from, change.number, change.channel),
                           .level = change.level},
                   &error);
    }
}

void gear_listen(Gear *gear, double now, bool is_playing)
{
    Show *show = gear->source->show;
    Requests *requests = &gear->requests;
    gear->now = now;
    is_playing &= !show->replay;
    show->world->camera.is_watched = gear->osc_out >= 0 || gear->peers.link.channel;
    show->wants_mask = gear->osc_out >= 0; /* for /undine/visitors; the panel may want it too, later in the frame */
    count_dropped(gear, inbox_empty(gear->osc, take_osc, gear), "OSC");
    count_dropped(gear, inbox_empty(gear->tuio_inbox, take_tuio, gear), "TUIO");
    tuio_expire(&gear->tuio, now);
    count_dropped(gear,
                  peers_listen(&gear->peers, show, now, is_playing) +
                      jitter_read_messages(&gear->peers.jitter.taken, requests_hear, requests),
                  "Jitter or link");
    listen_to_midi(gear);
    if (!is_playing) requests->splat_count = 0;
    gear_handle_requests(gear);
}

static Stroke stroke_of(const Gear *gear, const Splat *splat)
{
    const Show *show = gear->source->show;
    const View *view = &gear->pointers->view;
    Stroke stroke = {.seconds = (float)(splat_seconds * show->world->scene->domain.time_scale),
                     .ink = 1,
                     .tool = splat->tool,
                     .shade = (float)(isnan(splat->shade) ? fmod(0.15 * show->seconds, 2) : splat->shade)};
    for (int axis = 0; axis < 2; axis++) {
        const double half = splat->way[axis] * splat_seconds / 2;
        stroke.from[axis] = (float)((splat->position[axis] - half) * view->scale[axis] + view->shift[axis]);
        stroke.to[axis] = (float)((splat->position[axis] + half) * view->scale[axis] + view->shift[axis]);
    }
    return stroke;
}

int gear_strokes(Gear *gear, Stroke *strokes, int capacity)
{
    const Show *show = gear->source->show;
    int count = 0;
    for (const Splat *splat = gear->requests.splats; splat < gear->requests.splats + gear->requests.splat_count;
         splat++) {
        const bool lasts = splat->tool == TOOL_POUR && scene_has_liquid(show->world->scene);
        if (!lasts && count < capacity) strokes[count++] = stroke_of(gear, splat);
        if (!lasts) continue;
        gear->next_pour = (gear->next_pour + 1) % MOST_SPLATS;
        gear->pours[gear->next_pour] = stroke_of(gear, splat);
        gear->pour_ends[gear->next_pour] = show->seconds + pour_seconds;
    }
    gear->requests.splat_count = 0;
    for (int i = 0; i < MOST_SPLATS && count < capacity; i++)
        if (show->seconds < gear->pour_ends[i]) strokes[count++] = gear->pours[i];
    return count;
}

void gear_tell(Gear *gear, Presenter *presenter, int width, int height, double frame_seconds)
{
    gear->frames++;
    gear->frame_seconds = frame_seconds;
    peers_tell(&gear->peers, presenter, width, height);
    if (gear->osc_out < 0 || gear->now < gear->next_measures) return;
    gear->next_measures = gear->now + between_measures;
    gear_send_measures(gear);
}
