/* A user's triangles, in their own units, with the animation that moves them. */
#pragma once

#include <cglm/cglm.h>
#include <stdint.h>

#include "core/base/error.h"
#include "core/scene/part.h"

enum { MOST_TRIANGLES = 1000000, BONES_FOR_VERTEX = 4, POSES_IN_SECOND = 60 };
#define LARGEST_PACKED ((size_t)2000 << 20)

typedef struct {
    vec3 position;
    int group; /* only vertices of one group are welded */
    int bones[BONES_FOR_VERTEX];
    float weights[BONES_FOR_VERTEX];
    int number; /* in the model's `shapes` */
} ModelVertex;

typedef struct {
    int corners[3];
    uint8_t paint[4]; /* linear red, green and blue, which count if the last is not 0 */
} Triangle;

typedef struct {
    ModelVertex *vertices;
    Triangle *triangles; /* sheets, then those that enclose a volume, then the lids of their holes */
    int vertex_count, vertex_room, triangle_count, triangle_room;
    int first_closed, first_lid, first_lid_vertex;
    bool is_short_of_memory;

    mat4 *poses; /* `bone_count` for each of `pose_count` evenly spaced times, from 0 to `seconds` */
    int bone_count, pose_count;
    double seconds;
    bool plays_once;
    vec3 *shapes; /* NULL, or `shape_vertices` places for each pose, in place of the vertices' own */
    int shape_vertices;
    uint64_t fingerprint; /* of a given mesh */

    vec3 low, high;  /* round all poses */
    float fastest;   /* of any vertex, for each second of the animation */
    float thickness; /* twice the volume over the area */
    bool is_flat;
} Model;

/* Reads or builds the part's mesh. `is_obstacle` leaves wide openings open, and `plays` starts the first animation if
 * the part names none. After a failure there is nothing to free. */
bool model_load(Model *model, const Part *part, const GivenMesh *given, bool is_obstacle, bool plays, Error *error);
void model_free(Model *model);

/* Judges by the suffix. */
bool model_is_file(const char *path);

/* Every vertex at this time, which loops unless it plays once. `velocities` may be NULL. */
void model_pose(const Model *model, double time, vec3 *positions, vec3 *velocities);

static inline bool model_moves(const Model *model)
{
    return model->pose_count > 1;
}

/* Twice its area, along its normal. */
static inline void triangle_normal(vec3 *positions, const Triangle *triangle, vec3 normal)
{
    vec3 first, second;
    glm_vec3_sub(positions[triangle->corners[1]], positions[triangle->corners[0]], first);
    glm_vec3_sub(positions[triangle->corners[2]], positions[triangle->corners[0]], second);
    glm_vec3_cross(first, second, normal);
}
