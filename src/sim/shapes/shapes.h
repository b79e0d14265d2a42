/* A scene's shapes in the form that kernels take, with a signed distance field (SDF) for each image, text and mesh,
 * for the visitors' outline, and for the painting. */
#pragma once

#include "core/base/text.h"
#include "core/compute/readback.h"
#include "core/scene/scene.h"
#include "kernels/core/scene/shape.h"
#include "kernels/sim/shapes/visitors.h"
#include "sim/shapes/cutout.h"
#include "sim/shapes/sdf.h"

/* A scene with more images, texts and meshes than this is refused. */
enum { MAX_SDFS = 32 };

enum { SDF_OUTLINE, SDF_PAINTING, SDF_OF_PARTS };

/* What the host knows of the visitors' outline. */
typedef struct {
    Visitors visitors;
    int64_t changes; /* rises each time that `visitors` is renewed */
    bool lags;       /* `visitors` is renewed by shapes_settle_outline, and not at once */
    cl_mem listed;   /* the device's Visitors */
    Readback readback;
} Outline;

/* An obstacle's motion in the last step. A pose is four numbers: the pivot's position, then the angle in degrees. */
typedef struct {
    double keys[4], prescribed_speed;        /* the pose that the scene prescribes, and its speed in m/s */
    double lag[4];                           /* the actual pose minus the prescribed one */
    double velocity[3], angular_velocity[3]; /* linear in m/s; angular in rad/s */
    double spin_angle;                       /* degrees that the part's `spin` key has added since the start */
    double max_speed;                        /* the speed of its points that the time step must allow for, in m/s */
    bool moves, has_moved;                   /* in this step; at any time since the start */
    /* Only for obstacles with `return_after`: see src/sim/world/drag.c. */
    double dragged[3];   /* m, from its place */
    double away_seconds; /* for which it has been left away from its place */
    /* Only for floating bodies, which src/sim/bodies integrates. The prescribed pose just pulls at them. */
    versor orientation; /* the orientation, as a unit quaternion */
    double pull[3];     /* the prescribed displacement that the device has yet to be told of, in m */
} ObstacleMotion;

typedef struct {
    Compute *compute;
    const Scene *scene; /* borrowed from the owner */
    PictureReader reader;
    cl_mem store; /* MAX_OBSTACLES Shapes, then the SDFs' texels; shapes_refresh may replace the buffer */
    size_t store_floats;
    Sdf sdfs[SDF_OF_PARTS + MAX_SDFS];
    int sdf_count;
    bool uses_outline, sees_visitor;
    Outline outline;
    Shape obstacles[MAX_OBSTACLES];
    int obstacle_count;       /* the scene's, and one more once something is painted */
    int64_t obstacle_changes; /* rises whenever any obstacle changes */
    ObstacleMotion obstacle_motions[MAX_OBSTACLES];
    bool any_moves;
    /* From the first step on, floating bodies have their exact poses in the store alone. `obstacles` and
     * `obstacle_motions` then hold an estimate: see src/sim/bodies/bodies.h. */
    bool device_moves_bodies;
    int cells;   /* domain.cells at the last refresh */
    double time; /* at the end of the step, in s */
} Shapes;

/* Refuses images, meshes, fonts and texts that cannot be used, those in keyframes too. Needs no device.
 * `warnings` may be NULL, and gets a line for each mesh that is probably misplaced, and each logo that is invisible. */
bool shapes_check(const Scene *scene, PictureReader reader, Text *warnings, Error *error);
/* Refuses a scene for having more than MAX_SDFS images, texts and meshes. Returns false. */
bool shapes_refuse_sdf_count(Error *error);

/* `reader` may be NULL. */
Shapes *shapes_create(Compute *compute, const Scene *scene, PictureReader reader, Error *error);
void shapes_destroy(Shapes *shapes);

/* Brings the store up to date with the scene, the outline and the painting. If a new text is refused, its part keeps
 * the old picture. */
bool shapes_refresh(Shapes *shapes, Error *error);
/* A cheaper refresh, for when only the obstacles' motion has changed. */
void shapes_place_obstacles(Shapes *shapes);

/* The shape of one of the scene's parts. For a part with an SDF, that is the box which the SDF fills. */
Shape shapes_find(const Shapes *shapes, const Part *part);
/* The box that the part is fitted into, or that bounds its mesh. The part rotates about the centre of this box. */
Shape shapes_bounds(const Shapes *shapes, const Part *part);
/* NULL unless the part has an image, a text, a mesh or the outline. */
const Sdf *shapes_sdf(const Shapes *shapes, const Part *part);

/* serialize.c. To read, the scene must be in the state that it had when the checkpoint was written. */
void shapes_serialize(Shapes *shapes, Archive *archive);

/* obstacle_motion.c. Call the first at the start, and the second before each step; then call shapes_refresh. */
void shapes_reset_motion(Shapes *shapes);
void shapes_move(Shapes *shapes, double time_step);
/* Whether an emitter that has come `travel` metres in the step up to `end` has jumped, and so leaves no trail. Its
 * keyframes tell. Without any, it is judged as an obstacle is. */
bool shapes_emitter_jumped(const Shapes *shapes, const Part *emitter, double travel, double end, double time_step);
/* Returns the obstacle's shape with its rotation, its lag and its velocities. */
Shape shapes_apply_motion(const Shapes *shapes, int obstacle, Shape shape);
/* Gives the first `count` obstacles the positions, rotations and velocities of these shapes. It is for a copy of the
 * Shapes that is to be drawn, with what was read from the start of the store. */
void shapes_set_poses(Shapes *shapes, const Shape *poses, int count);
/* The greatest obstacle speed that the time step must allow for (the CFL condition), in m/s. */
double shapes_max_speed(const Shapes *shapes);

/* outline.c. Replaces the visitors' outline by the alpha of a camera picture, from the next refresh on. NULL means that
 * nobody is there. */
bool shapes_set_outline(Shapes *shapes, const Picture *picture, Error *error);
/* The same for RGBA bytes on the device. With `lags`, the refresh does not wait for the list of visitors. */
bool shapes_set_device_outline(Shapes *shapes, cl_mem rgba, int width, int height, bool lags, Error *error);
/* The refresh calls the first once it has queued the outline's SDF. The second takes the list, if one is under way. */
void shapes_find_visitors(Shapes *shapes);
void shapes_settle_outline(Shapes *shapes);

/* Paints an obstacle along a line segment, or erases it. Positions run from 0 to 1 across the domain, from the top
 * left, and `radius` is a fraction of the domain's shortest side. */
bool shapes_paint(Shapes *shapes, const float from[2], const float to[2], double radius, bool erases, Error *error);
/* Replaces the painting by this picture's alpha, stretched over the domain. */
bool shapes_replace_painting(Shapes *shapes, const Picture *picture, Error *error);
void shapes_clear_painting(Shapes *shapes);

/* Whether any has moved since the start. */
static inline bool any_obstacle_has_moved(const Shapes *shapes)
{
    bool any = false;
    for (int i = 0; i < shapes->obstacle_count; i++) any |= shapes->obstacles[i].has_moved;
    return any;
}
