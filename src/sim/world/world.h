/* A world owns a scene and the parts that act it out, and steps them together. The same scene, calls and device give
 * the same bits. */
#pragma once

#include "core/base/field.h"
#include "core/scene/drives.h"
#include "core/scene/quality.h"
#include "kernels/core/scene/block.h"
#include "sim/bodies/bodies.h"
#include "sim/control/control.h"
#include "sim/lbm/fields.h"
#include "sim/particles/particles.h"
#include "sim/particles/tracers.h"
#include "sim/sea/sea.h"
#include "sim/stroke.h"
#include "sim/surface/surface.h"
#include "sim/world/camera_input.h"
#include "sim/world/portrait.h"

enum { MAX_STROKES_IN_STEP = 1024 };

typedef struct {
    Compute *compute;
    Scene *written; /* as the user has it */
    Scene *scene;   /* as it acts now, with its quality and its keyframes */
    Quality quality;
    Shapes *shapes;
    Smoke *smoke; /* the grid, for a level set too; one of these two is NULL */
    Water *water;
    Sea *sea;       /* NULL if there is none. Alone, it has a Water that is empty and keeps the time */
    Bodies *bodies; /* NULL if nothing floats */
    Control controls[MAX_CONTROLS];
    Tracers tracers;
    Particles *particles;           /* NULL for water */
    CameraInput camera, far_camera; /* the second has what a peer sends */
    Portrait portrait;              /* of the first one's visitors */
    Signals signals;
    bool was_regridded;  /* since it was made */
    bool is_half_read;   /* from a checkpoint that was then refused; a reset mends it */
    int64_t steps;       /* since the start or the last reset */
    double acted_time;   /* that of the keyframes in `scene` */
    double last_stirred; /* the simulated time of the last stroke or picture from outside */
    Stroke strokes[MAX_STROKES_IN_STEP];
    int stroke_count;
} World;

/* Copies the scene. The Compute is the caller's, and must outlive the world. */
World *world_create_with(Compute *compute, const Scene *scene, PictureReader reader, Quality quality, Error *error);
/* The same as it is written, with the library's own reader of pictures. */
World *world_create(Compute *compute, const Scene *scene, Error *error);
void world_destroy(World *world);
bool world_reset(World *world, Error *error);

/* Makes `scene` anew from `written`, for this simulated time. */
void world_act(World *world, double time);
/* Only brings its keyframes and drives to that time. */
void world_animate(World *world, double time);

/* Runs each kernel of a new world once, so that none is compiled in a later step, and resets. */
bool world_warm_up(World *world, bool with_camera, Error *error);

/* Changes a live parameter, given as after --set. A refusal leaves the world as it was. */
bool world_set(World *world, const char *assignment, Error *error);

/* Keeps the fluid. A refusal leaves the world as it was. */
bool world_change_quality(World *world, Quality quality, Error *error);

/* It acts in the next step. Strokes past the limit are dropped. */
void world_stroke(World *world, Stroke stroke);

/* visitors.c. A camera's picture, which acts in the next step. `interval` is as in CameraFrame. */
bool world_see(World *world, const Picture *picture, double interval, Error *error);
/* The same for one whose alpha is the visitors' mask. */
bool world_see_masked(World *world, const Picture *picture, double interval, Error *error);

/* outside.c. What peers send, which acts in the next step too: another camera's picture, motion as sim/world/push.h has
 * it, and walls as an alpha. The last stand in for the visitors' outline if the scene uses one, and else replace what
 * is painted on a 2D grid. */
bool world_see_far(World *world, const Picture *picture, Error *error);
bool world_push(World *world, const Picture *motion, Error *error);
bool world_take_walls(World *world, const Picture *walls, Error *error);

/* step.c. Queues the work and returns. */
bool world_step(World *world, Error *error);

/* Waits for the device. Fails if the fluid is no longer finite, and then gives NaN. */
bool world_max_speed(World *world, double *speed, Error *error);
/* The same judgement of a speed that is known. */
bool world_check_speed(const World *world, double speed, Error *error);

/* Fails while water wants more memory than it may have. The world can go on. */
bool world_within_budget(const World *world, Error *error);

/* What is odd about a new world, though it runs; or NULL. */
const char *world_warning(World *world);

/* fields.c */
bool world_read_field(World *world, FieldName name, Field *field, Error *error);
/* See water_read_block. */
cl_mem world_read_block(World *world, BlockContent content, const int low[3], const int cells[3]);
/* For [water]; of the sea, if that is alone. */
WaterTotals world_totals(World *world);
/* These two are for liquids. The volume is in m³, and the surface lasts until the grid changes. */
double world_liquid_volume(World *world);
Surface *world_surface(World *world, Error *error);

static inline double world_time_step(const World *world)
{
    if (scene_is_sea_alone(world->scene)) return world->sea->time_step;
    return world->water ? world->water->time_step : world->scene->smoke.time_step;
}

static inline double world_time(const World *world)
{
    return world->water ? world->water->time : (double)world->steps * world_time_step(world);
}
