/* The pictures that cameras and peers send to a world, and the measures of the visitors that [drive] can follow. */
#include "core/base/numbers.h"
#include "core/scene/camera_keys.h"
#include "sim/world/measures.h"
#include "sim/world/state.h"

static const double arriving_seconds = 0.3, leaving_seconds = 1.5, following_seconds = 0.3;
static const double nearest_cover = 0.5; /* of the picture; cover falls with the square of the distance */
static const double liveliest = 0.15;    /* the whole picture's mean speed in a dance, in its heights in a second */

static float approach(float level, double goal, double interval, double seconds)
{
    return (float)(level + (goal - level) * -expm1(-interval / seconds));
}

static void measure_visitors(Signals *signals, double cover, double speed, double interval)
{
    /* After a cut no other picture may follow, so it counts in full. */
    if (!signals->has_camera || interval == 0) interval = 1e9;
    signals->has_camera = true;
    const bool is_present = cover > LEAST_VISITOR;
    signals->presence =
        approach(signals->presence, is_present, interval, is_present ? arriving_seconds : leaving_seconds);
    signals->nearness = approach(signals->nearness, fmin(sqrt(cover / nearest_cover), 1), interval, following_seconds);
    signals->motion = approach(signals->motion, fmin(speed / liveliest, 1), interval, following_seconds);
}

static bool see(World *world, const Picture *picture, bool has_mask, double interval, Error *error)
{
    CameraInput *camera = &world->cameras[LOCAL_CAMERA];
    const Scene *scene = world->scene;
    if (!camera_input_feed(camera, world->shapes, picture, has_mask, interval, error)) return false;
    /* Reading the motion waits for the device. */
    const bool reads_motion = scene->idle.watch || camera->is_watched || scene_follows_camera(scene, FROM_MOTION);
    const Measures motion = reads_motion ? world_measure_motion(world, camera) : (Measures){0};
    const double cover = camera->framing.cover;
    measure_visitors(&world->signals, cover, motion.speed, interval);
    /* A still picture is graded only once, so what its own visitors drive must act first. */
    if (scene_wants_portrait(scene)) drives_apply(world->scene, &world->signals);
    portrait_update(&world->portrait, camera, world->compute, scene);
    if (!scene->idle.watch || world->shapes->sees_visitor || (has_mask && cover > LEAST_VISITOR) ||
        motion.share > LEAST_VISITOR)
        world->last_stirred = world_time(world);
    return true;
}

bool world_feed_camera(World *world, const Picture *picture, double interval, Error *error)
{
    return see(world, picture, false, interval, error);
}

bool world_feed_masked_camera(World *world, const Picture *picture, double interval, Error *error)
{
    return see(world, picture, true, interval, error);
}

const CameraInput *world_fetch_camera(World *world)
{
    return &world->cameras[LOCAL_CAMERA];
}

void world_settle_camera(World *world)
{
    (void)world;
}

bool world_feed_remote_camera(World *world, const Picture *picture, Error *error)
{
    return camera_input_take_picture(&world->cameras[REMOTE_CAMERA], world->compute, picture, error);
}

bool world_feed_motion(World *world, const Picture *motion, Error *error)
{
    if (!camera_input_take_motion(&world->cameras[REMOTE_CAMERA], world->compute, world->scene, motion, error))
        return false;
    if (world_measure_motion(world, &world->cameras[REMOTE_CAMERA]).share > LEAST_VISITOR)
        world->last_stirred = world_time(world);
    return true;
}

bool world_feed_walls(World *world, const Picture *walls, Error *error)
{
    Shapes *shapes = world->shapes;
    if (shapes->uses_outline) return shapes_set_outline(shapes, walls, error) && shapes_refresh(shapes, error);
    return !scene_has(world->scene, FLUID_PAINTED_OBSTACLES) || shapes_replace_painting(shapes, walls, error);
}
