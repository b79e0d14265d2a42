/* A scene's shapes as kernels take them, with the stencils that pictures, text, meshes, visitors and painting make. */
#pragma once

#include "core/base/text.h"
#include "core/compute/compute.h"
#include "core/scene/scene.h"
#include "kernels/core/scene/shape.h"
#include "sim/shapes/cutout.h"
#include "sim/shapes/mesh_sdf.h"

enum { MAX_SDFS = 32 };

typedef struct {
    const Part *part;     /* NULL for the outline and the painting */
    char text[TEXT_SIZE]; /* that the picture shows */
    bool has_colours, is_stale;
    Picture picture;       /* alpha is the shape */
    MeshSdf *mesh_sdf;     /* for a mesh, in place of the picture */
    int64_t changes;       /* rises with each new picture */
    float *texels;         /* planes, bottom row first: distance in texels, then perhaps colours or velocities */
    size_t offset, floats; /* in the store */
} Sdf;

enum { SDF_OUTLINE, SDF_PAINTING, SDF_OF_PARTS };

/* What an obstacle did in the last step. A pose is the place of its pivot, and then its angle in degrees. */
typedef struct {
    double keys[4], keys_speed;  /* the pose that its keys gave, and how fast that changed in m/s */
    double lag[4];               /* its own pose less that one */
    double velocity[3], spin[3]; /* m/s, radians in a second */
    double spun;                 /* degrees, by its own spin since the start */
    double fastest;              /* m/s: what any of its points would like to reach */
    bool moves, has_moved;
    /* A body's motion is left to src/sim/bodies. What its keys do only pulls at it. */
    versor turn;
    double pull[3];
} Movement;

typedef struct {
    Compute *compute;
    const Scene *scene; /* the owner's */
    PictureReader reader;
    cl_mem store; /* MAX_OBSTACLES Shapes, then the stencils' texels; it may be replaced by shapes_refresh */
    size_t store_floats;
    Sdf sdfs[SDF_OF_PARTS + MAX_SDFS];
    int sdf_count;
    bool uses_outline, sees_visitor;
    Shape obstacles[MAX_OBSTACLES];
    int obstacle_count;       /* the scene's, and one more once something is painted */
    int64_t obstacle_changes; /* rises whenever one has changed */
    Movement movements[MAX_OBSTACLES];
    bool any_moves;
    int cells;   /* of the grid that they were last placed on */
    double time; /* of the step's end, in s */
} Shapes;

/* Refuses images, meshes, fonts and texts that cannot be used, those in keyframes too. Needs no device.
 * `warnings` may be NULL, and gets a line for each mesh that lies oddly. */
bool shapes_check(const Scene *scene, PictureReader reader, Text *warnings, Error *error);

/* `reader` may be NULL. */
Shapes *shapes_create(Compute *compute, const Scene *scene, PictureReader reader, Error *error);
void shapes_destroy(Shapes *shapes);

/* Brings the store up to date with the scene, the outline and the painting. A text that is refused keeps its picture.
 */
bool shapes_refresh(Shapes *shapes, Error *error);
/* Enough where only Movements have changed since. */
void shapes_place_obstacles(Shapes *shapes);

/* `part` lies in the scene. A stencil's shape is the box that it fills. */
Shape shapes_find(const Shapes *shapes, const Part *part);
/* The box that the part is fitted into, or that its mesh takes. It turns about the centre. */
Shape shapes_room(const Shapes *shapes, const Part *part);
/* NULL unless the part has an image, a text, a mesh or the outline. */
const Sdf *shapes_sdf(const Shapes *shapes, const Part *part);

/* serialize.c. The scene must be as it acted when they were kept. */
void shapes_serialize(Shapes *shapes, Archive *archive);

/* motion.c. Call the first at the start, and the second before each step; then refresh. */
void shapes_stand_still(Shapes *shapes);
void shapes_move(Shapes *shapes, double time_step);
/* Gives an obstacle's shape its angle and its velocity. */
Shape shapes_set_moving(const Shapes *shapes, int obstacle, Shape shape);
/* Of any obstacle's fastest point, in m/s. */
double shapes_fastest(const Shapes *shapes);

/* `picture` is as outline_find gives it, or NULL for nobody. */
bool shapes_see_outline(Shapes *shapes, const Picture *picture, Error *error);

/* Paints an obstacle along a line, or erases it. Places run from 0 to 1 across the domain, from the top left, and
 * `radius` is a share of its shortest side. */
bool shapes_paint(Shapes *shapes, const float from[2], const float to[2], double radius, bool erases, Error *error);
/* By this picture's alpha, stretched over the domain. */
bool shapes_replace_painting(Shapes *shapes, const Picture *picture, Error *error);
void shapes_clear_painting(Shapes *shapes);
