#include "app/remote/peers.h"

#include <string.h>

#include "io/net/jitter.h"
#include "io/system/log.h"
#include "io/video/pixels.h"
#include "sim/world/measures.h"

enum { JITTER_SENDERS = 4, VELOCITY_SIDE = 256, MOST_PARTICLES = 1 << 16 };

static const double picture_seconds = 1; /* for which Jitter's last picture stands in for the camera */

static bool take_in(Intake *intake, const uint8_t *bytes, size_t size)
{
    if (!intake->unpack(bytes, size, &intake->unpacked)) return false;
    pthread_mutex_lock(&intake->lock);
    const bool has_room = peer_message_move(&intake->unpacked, &intake->waiting);
    pthread_mutex_unlock(&intake->lock);
    return has_room;
}

static bool take_jitter(void *peers, const uint8_t *bytes, size_t size)
{
    return take_in(&((Peers *)peers)->jitter, bytes, size);
}

static bool take_link(void *peers, const uint8_t *bytes, size_t size)
{
    return take_in(&((Peers *)peers)->link, bytes, size);
}

static void make_news(void *peers, Text *bytes)
{
    link_pack(bytes, &((Peers *)peers)->news);
}

static void make_matrix(void *context, Text *bytes)
{
    const Outlet *outlet = context;
    if (outlet->picture.rgba)
        jitter_pack_picture(bytes, &outlet->picture, outlet->milliseconds);
    else
        jitter_pack_field(bytes, &outlet->field, outlet->milliseconds);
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
    peers->jitter = (Intake){.unpack = jitter_unpack, .lock = PTHREAD_MUTEX_INITIALIZER};
    peers->link = (Intake){.unpack = link_unpack, .lock = PTHREAD_MUTEX_INITIALIZER};
    for (int kind = 0; kind < MATRICES; kind++) {
        const Protocol protocol = {.name = flags[kind], .context = &peers->outlets[kind], .make = make_matrix};
        if (!open_channel(&peers->outlets[kind].channel, options->jitter_out[kind], false, protocol, error))
            return false;
    }
    const Protocol jitter = {"--jitter", peers, JITTER_SENDERS, jitter_measure, take_jitter, NULL};
    const Protocol link = {options->link ? "--link" : "--link-listen", peers, 1, link_measure, take_link, make_news};
    return open_channel(&peers->jitter.channel, options->jitter, true, jitter, error) &&
           open_channel(&peers->link.channel, options->link ? options->link : options->link_listen, !options->link,
                        link, error);
}

static void close_intake(Intake *intake)
{
    channel_close(intake->channel);
    peer_message_free(&intake->unpacked);
    peer_message_free(&intake->waiting);
    peer_message_free(&intake->taken);
}

void peers_close(Peers *peers)
{
    close_intake(&peers->jitter);
    close_intake(&peers->link);
    for (Outlet *outlet = peers->outlets; outlet < peers->outlets + MATRICES; outlet++) {
        channel_close(outlet->channel);
        free(outlet->picture.rgba);
        free(outlet->field.values);
    }
    free(peers->news.picture.rgba);
    free(peers->news.motion.values);
}

static void act_on(Intake *intake, Show *show, Event picture, bool is_playing)
{
    const EventKind kinds[PEER_PICTURES] = {picture.kind, EVENT_PUSH, EVENT_WALLS};
    PeerMessage *parcel = &intake->taken;
    Error error;
    peer_message_empty(parcel);
    pthread_mutex_lock(&intake->lock);
    peer_message_move(&intake->waiting, parcel);
    pthread_mutex_unlock(&intake->lock);
    for (int kind = 0; kind < PEER_PICTURES && is_playing; kind++) {
        const Event event = {.kind = kinds[kind], .picture = parcel->pictures[kind], .interval = picture.interval};
        if (!parcel->has[kind]) continue;
        const bool good = event.kind == EVENT_PICTURE
                              ? show_offer_picture(show, &(CameraFrame){event.picture, event.interval}, &error)
                              : show_apply(show, event, &error);
        if (!good) log_note("%s", error.message);
    }
    for (int i = 0; i < parcel->stroke_count && is_playing; i++)
        show_apply(show, (Event){.kind = EVENT_STROKE, .stroke = parcel->strokes[i]}, &error);
}

int peers_listen(Peers *peers, Show *show, double now, bool is_playing)
{
    const double since = now - peers->last_picture;
    act_on(&peers->jitter, show, (Event){.kind = EVENT_PICTURE, .interval = since < picture_seconds ? since : 0},
           is_playing);
    act_on(&peers->link, show, (Event){.kind = EVENT_FAR_PICTURE}, is_playing);
    if (peers->jitter.taken.has[PEER_PICTURE]) peers->last_picture = now;
    show->ignores_camera = now - peers->last_picture < picture_seconds;
    return channel_dropped(peers->jitter.channel) + channel_dropped(peers->link.channel);
}

void peers_note_stroke(Peers *peers, Stroke stroke)
{
    if (stroke.tool <= TOOL_POUR && peers->stroke_count < MAX_PEER_STROKES)
        peers->strokes[peers->stroke_count++] = stroke;
}

static void tell_link(Peers *peers, World *world)
{
    LinkNews *news = &peers->news;
    const Picture *seen = &world->camera.picture;
    const bool is_new = seen->rgba && peers->pictures_told != world->camera.pictures_seen;
    Error ignored;
    if (!is_new && !peers->stroke_count) return;
    free(news->picture.rgba);
    free(news->motion.values);
    *news = (LinkNews){.flips = world->scene->camera.flip, .stroke_count = peers->stroke_count};
    memcpy(news->strokes, peers->strokes, sizeof peers->strokes);
    peers->pictures_told = world->camera.pictures_seen;
    if (is_new && (!pixels_copy(&news->picture, seen, &ignored) ||
                   !world_motion_field(world, &world->camera, LINK_MOTION_SIDE, &news->motion, &ignored)))
        return;
    channel_send(peers->link.channel);
}

static bool fill_outlet(Outlet *outlet, MatrixKind kind, Presenter *presenter, int width, int height)
{
    Error ignored;
    World *world = presenter->show->world;
    outlet->milliseconds = 1000 * presenter->show->seconds;
    if (kind == MATRIX_COLOUR)
        return pixels_resize(&outlet->picture, width, height, &ignored) &&
               presenter_capture(presenter, &outlet->picture, false, &ignored);
    free(outlet->field.values);
    if (kind == MATRIX_VELOCITY) return world_flow_field(world, VELOCITY_SIDE, &outlet->field, &ignored);
    return world_particle_field(world, MOST_PARTICLES, &outlet->field, &ignored) && outlet->field.values;
}

void peers_tell(Peers *peers, Presenter *presenter, int width, int height)
{
    if (channel_is_ready(peers->link.channel)) {
        tell_link(peers, presenter->show->world);
        peers->stroke_count = 0;
    }
    /* Strokes that have waited this long are stale. */
    if (peers->stroke_count == MAX_PEER_STROKES) peers->stroke_count = 0;
    for (MatrixKind kind = 0; kind < MATRICES; kind++) {
        Outlet *outlet = &peers->outlets[kind];
        if (channel_is_ready(outlet->channel) && fill_outlet(outlet, kind, presenter, width, height))
            channel_send(outlet->channel);
    }
}
