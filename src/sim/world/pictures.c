/* The pictures that cameras and peers send to a world, and the measures of the visitors that [drive] can follow. */
#include <stdlib.h>

#include "core/base/numbers.h"
#include "core/scene/camera_keys.h"
#include "sim/world/measures.h"
#include "sim/world/state.h"

enum { LAG_STEPS = 4 };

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

/* Takes what was measured in the last picture. */
static void settle(World *world)
{
    CameraInput *camera = &world->cameras[LOCAL_CAMERA];
    camera->unsettled_steps = 0;
    camera_input_settle(camera, world->compute);
    shapes_settle_outline(world->shapes);
    const Field velocities = camera_probes_take_motion(&camera->probes);
    const Measures motion = measures_of(&velocities);
    free(velocities.values);
    const double cover = camera->framing.cover;
    measure_visitors(&world->signals, cover, motion.speed, camera->unsettled_interval);
    if (!world->scene->idle.watch || world->shapes->sees_visitor || (camera->brought_mask && cover > LEAST_VISITOR) ||
        motion.share > LEAST_VISITOR)
        world->last_stirred = world_time(world);
}

bool world_feed(World *world, const CameraFeed *feed, Error *error)
{
    CameraInput *camera = &world->cameras[LOCAL_CAMERA];
    const Scene *scene = world->scene;
    if (camera->unsettled_steps) settle(world);
    const bool follows = feed->interval > 0 && feed->picture.width == camera->whole.width &&
                         feed->picture.height == camera->whole.height;
    const bool lags = camera->may_lag && follows;
    if (!camera_input_feed(camera, world->shapes, feed, lags, error)) return false;
    const bool reads_motion = scene->idle.watch || camera->is_watched || scene_follows_camera(scene, FROM_MOTION);
    if (reads_motion && camera->motion_seconds > 0)
        camera_probes_sample_motion(&camera->probes, world->compute, camera->motion, camera->motion_grid,
                                    scene->domain.time_scale / camera_motion_pixel_size(camera, scene));
    camera->unsettled_interval = feed->interval;
    camera->unsettled_steps = LAG_STEPS + 1;
    if (!lags) settle(world);
    /* A still picture is graded only once, so what its own visitors drive must act first. */
    if (scene_wants_portrait(scene)) drives_apply(world->scene, &world->signals);
    portrait_update(&world->portrait, camera, world->compute, scene);
    return true;
}

bool world_feed_camera(World *world, const Picture *picture, double interval, Error *error)
{
    return world_feed(world, &(CameraFeed){*picture, .interval = interval}, error);
}

bool world_feed_masked_camera(World *world, const Picture *picture, double interval, Error *error)
{
    return world_feed(world, &(CameraFeed){*picture, .has_mask = true, .interval = interval}, error);
}

void world_let_camera_lag(World *world, bool may_lag)
{
    world->cameras[LOCAL_CAMERA].may_lag = may_lag;
}

void world_settle_camera(World *world)
{
    int *steps = &world->cameras[LOCAL_CAMERA].unsettled_steps;
    if (*steps && --*steps == 0) settle(world);
}

const CameraInput *world_fetch_camera(World *world)
{
    camera_input_fetch(&world->cameras[LOCAL_CAMERA], world->compute);
    return &world->cameras[LOCAL_CAMERA];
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
