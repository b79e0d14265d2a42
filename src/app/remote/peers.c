#include "app/remote/peers.h"

#include <string.h>

#include "io/net/jitter.h"
#include "io/system/log.h"
#include "io/video/pixels.h"
#include "sim/world/measures.h"

enum { JITTER_SENDERS = 4, VELOCITY_SIDE = 256, MAX_SENT_PARTICLES = 1 << 16 };

static const double picture_seconds = 1; /* for which Jitter's last picture stands in for the camera */

static bool receive(PeerInput *input, const uint8_t *bytes, size_t size)
{
    if (!input->unpack(bytes, size, &input->unpacked)) return false;
    pthread_mutex_lock(&input->lock);
    const bool has_room = peer_message_move(&input->unpacked, &input->waiting);
    pthread_mutex_unlock(&input->lock);
    return has_room;
}

static bool receive_jitter(void *peers, const uint8_t *bytes, size_t size)
{
    return receive(&((Peers *)peers)->jitter, bytes, size);
}

static bool receive_link(void *peers, const uint8_t *bytes, size_t size)
{
    return receive(&((Peers *)peers)->link, bytes, size);
}

static void pack_link(void *peers, Text *bytes)
{
    link_pack(bytes, &((Peers *)peers)->update);
}

static void pack_matrix(void *context, Text *bytes)
{
    const MatrixOutput *output = context;
    if (output->picture.rgba)
        jitter_pack_picture(bytes, &output->picture, output->milliseconds);
    else
        jitter_pack_field(bytes, &output->field, output->milliseconds);
}

static bool open_channel(Channel **channel, const char *address, bool listens, Protocol protocol, Error *error)
{
    Endpoint endpoint;
    if (!address ||
        (endpoint_parse(address, &endpoint, error) && (*channel = channel_open(&endpoint, listens, protocol, error))))
        return true;
    error_prefix(error, "%s: ", protocol.name);
    return false;
}

bool peers_open(Peers *peers, const Options *options, Error *error)
{
    static const char *const flags[MATRICES] = {"--jitter-colour", "--jitter-velocity", "--jitter-particles"};
    peers->jitter = (PeerInput){.unpack = jitter_unpack, .lock = PTHREAD_MUTEX_INITIALIZER};
    peers->link = (PeerInput){.unpack = link_unpack, .lock = PTHREAD_MUTEX_INITIALIZER};
    for (int kind = 0; kind < MATRICES; kind++) {
        const Protocol protocol = {.name = flags[kind], .context = &peers->outputs[kind], .make = pack_matrix};
        if (!open_channel(&peers->outputs[kind].channel, options->jitter_out[kind], false, protocol, error))
            return false;
    }
    const Protocol jitter = {"--jitter", peers, JITTER_SENDERS, jitter_packet_size, receive_jitter, NULL, jitter_reply};
    const Protocol link = {
        options->link ? "--link" : "--link-listen", peers, 1, link_packet_size, receive_link, pack_link, NULL};
    return open_channel(&peers->jitter.channel, options->jitter, true, jitter, error) &&
           open_channel(&peers->link.channel, options->link ? options->link : options->link_listen, !options->link,
                        link, error);
}

static void close_input(PeerInput *input)
{
    channel_close(input->channel);
    peer_message_free(&input->unpacked);
    peer_message_free(&input->waiting);
    peer_message_free(&input->taken);
}

void peers_close(Peers *peers)
{
    close_input(&peers->jitter);
    close_input(&peers->link);
    for (MatrixOutput *output = peers->outputs; output < peers->outputs + MATRICES; output++) {
        channel_close(output->channel);
        free(output->picture.rgba);
        free(output->field.values);
    }
    free(peers->update.picture.rgba);
    free(peers->update.motion.values);
}

static void apply_input(PeerInput *input, Show *show, Event picture, bool is_playing)
{
    const EventKind kinds[PEER_PICTURES] = {picture.kind, EVENT_PUSH, EVENT_WALLS};
    PeerMessage *message = &input->taken;
    Error error;
    peer_message_empty(message);
    pthread_mutex_lock(&input->lock);
    peer_message_move(&input->waiting, message);
    pthread_mutex_unlock(&input->lock);
    for (int kind = 0; kind < PEER_PICTURES && is_playing; kind++) {
        const Event event = {.kind = kinds[kind], .picture = message->pictures[kind], .interval = picture.interval};
        if (!message->has[kind]) continue;
        const bool good = event.kind == EVENT_PICTURE
                              ? show_offer_picture(show, &(CameraFrame){event.picture, event.interval}, &error)
                              : show_apply(show, event, &error);
        if (!good) log_note("%s", error.message);
    }
    for (int i = 0; i < message->stroke_count && is_playing; i++)
        if (!show_apply(show, (Event){.kind = EVENT_STROKE, .stroke = message->strokes[i]}, &error))
            log_note("%s", error.message);
}

int peers_poll(Peers *peers, Show *show, double now, bool is_playing)
{
    const double since = now - peers->last_picture;
    apply_input(&peers->jitter, show, (Event){.kind = EVENT_PICTURE, .interval = since < picture_seconds ? since : 0},
                is_playing);
    apply_input(&peers->link, show, (Event){.kind = EVENT_FAR_PICTURE}, is_playing);
    if (peers->jitter.taken.has[PEER_PICTURE]) peers->last_picture = now;
    show->ignores_camera = now - peers->last_picture < picture_seconds;
    return channel_dropped(peers->jitter.channel) + channel_dropped(peers->link.channel);
}

static void count_unsent_strokes(Peers *peers, int count)
{
    peers->unsent_strokes += count;
    log_note("more than %d strokes waited for the other Undine; %lld were not sent", MAX_PEER_STROKES,
             (long long)peers->unsent_strokes);
}

void peers_queue_stroke(Peers *peers, Stroke stroke)
{
    if (!peers->link.channel || stroke.tool > TOOL_POUR) return;
    if (peers->stroke_count < MAX_PEER_STROKES)
        peers->strokes[peers->stroke_count++] = stroke;
    else
        count_unsent_strokes(peers, 1);
}

static void send_to_link(Peers *peers, World *world)
{
    LinkUpdate *update = &peers->update;
    const Picture *seen = &world_camera(world)->picture;
    const bool is_new = seen->rgba && peers->pictures_sent != world_camera(world)->pictures_seen;
    Error ignored;
    if (!is_new && !peers->stroke_count) return;
    free(update->picture.rgba);
    free(update->motion.values);
    *update = (LinkUpdate){.flips = world_scene(world)->camera.flip, .stroke_count = peers->stroke_count};
    memcpy(update->strokes, peers->strokes, sizeof peers->strokes);
    peers->pictures_sent = world_camera(world)->pictures_seen;
    if (is_new && (!pixels_copy(&update->picture, &world_fetch_camera(world)->picture, &ignored) ||
                   !world_motion_field(world, world_camera(world), LINK_MOTION_SIDE, &update->motion, &ignored)))
        return;
    channel_send(peers->link.channel);
}

static bool fill_output(MatrixOutput *output, MatrixKind kind, Presenter *presenter, int width, int height)
{
    Error ignored;
    World *world = presenter->show->world;
    output->milliseconds = 1000 * presenter->show->seconds;
    if (kind == MATRIX_COLOUR)
        return pixels_resize(&output->picture, width, height, &ignored) &&
               presenter_capture(presenter, &output->picture, false, &ignored);
    free(output->field.values);
    if (kind == MATRIX_VELOCITY) return world_flow_field(world, VELOCITY_SIDE, &output->field, &ignored);
    return world_particle_field(world, MAX_SENT_PARTICLES, &output->field, &ignored) && output->field.values;
}

void peers_send(Peers *peers, Presenter *presenter, int width, int height)
{
    if (channel_is_ready(peers->link.channel)) {
        send_to_link(peers, presenter->show->world);
        peers->stroke_count = 0;
    }
    /* A queue that has filled while the link was down or stalled holds only stale strokes. */
    if (peers->stroke_count == MAX_PEER_STROKES) {
        count_unsent_strokes(peers, peers->stroke_count);
        peers->stroke_count = 0;
    }
    for (MatrixKind kind = 0; kind < MATRICES; kind++) {
        MatrixOutput *output = &peers->outputs[kind];
        if (channel_is_ready(output->channel) && fill_output(output, kind, presenter, width, height))
            channel_send(output->channel);
    }
}
