/* A triangle mesh in its own units, with the skeletal or vertex animation that moves it. */
#pragma once

#include <cglm/cglm.h>
#include <stdint.h>

#include "core/base/error.h"

/* A mesh with more triangles is refused. Animations are sampled at POSES_IN_SECOND, and interpolated linearly. */
enum { MOST_TRIANGLES = 1000000, BONES_FOR_VERTEX = 4, POSES_IN_SECOND = 60 };
enum { MOST_MATERIALS = 4096, MOST_IMAGE_BYTES = 400 << 20 }; /* more are left plain */
#define LARGEST_PACKED ((size_t)2000 << 20)

typedef struct {
    vec3 position;
    int group; /* only vertices of one group are welded */
    int bones[BONES_FOR_VERTEX];
    float weights[BONES_FOR_VERTEX];
    int frame_index; /* the index into each frame of the model's `vertex_frames` */
} ModelVertex;

typedef struct {
    int corners[3];
    union {
        uint8_t paint[4]; /* linear red, green and blue, which are used if the fourth byte is not 0 */
        struct {
            unsigned appearance : 23; /* else 1 + its index in the model's `appearances`, or 0 */
            unsigned is_flipped : 1;  /* its first two corners have traded places since that was read */
            unsigned is_painted : 8;
        };
    };
} Triangle;

/* A glTF file's base colour. */
typedef struct {
    float colour[3];
    float offset[2], scale[2], rotation; /* of the texture's coordinates */
    uint8_t *image;                      /* a file's bytes, or NULL */
    size_t image_size;
} ModelMaterial;

/* A triangle as its file colours it. */
typedef struct {
    int material;          /* -1 for none */
    uint8_t colours[3][3]; /* linear, with the material's */
    float uvs[3][2];       /* from the image's top left */
} Appearance;

typedef struct {
    ModelVertex *vertices;
    Triangle *triangles; /* open sheets, then closed surfaces, then the caps that fill their holes */
    int vertex_count, vertex_capacity, triangle_count, triangle_capacity;
    int first_closed, first_lid; /* where the second and third ranges of `triangles` start */
    int first_cap_vertex;        /* where the centres of the caps start in `vertices` */
    bool is_short_of_memory;

    ModelMaterial *materials;
    Appearance *appearances;
    int material_count, appearance_count;

    mat4 *poses; /* skinning matrices: `bone_count` for each of `pose_count` times, evenly from 0 to `seconds` */
    int bone_count, pose_count;
    double seconds;
    bool plays_once;
    vec3 *vertex_frames; /* NULL, or vertex animation: `frame_vertices` positions for each pose */
    int frame_vertices;
    uint64_t fingerprint; /* a hash of a mesh that a program gave through the API */

    vec3 low, high;  /* the bounding box of all poses */
    float max_speed; /* the greatest speed of any vertex, in model units per second of the animation */
    float thickness; /* 2 × volume / area, which is the thickness of a plate */
    bool is_flat;
} Model;

/* These two set `is_short_of_memory` instead of failing. */
void model_add_vertex(Model *model, ModelVertex vertex);
void model_add_triangle(Model *model, Triangle triangle);

/* Allocates `poses` for an animation of this length. A length of 0 gives one pose. For vertex animation, set
 * `frame_vertices` first. */
bool model_make_poses(Model *model, int bone_count, double seconds, Error *error);

/* Finds the animation that `requested` names or numbers. `*chosen` is its index in `names`, or -1 for none. If
 * `requested` is empty, `plays` chooses the first. */
bool model_choose_animation(const char *requested, bool plays, const char *const *names, int count, int *chosen,
                            Error *error);

/* Refuses coordinates that are NaN or huge. `what` names them, as in "a vertex". */
bool model_check_numbers(const float *numbers, size_t count, const char *what, Error *error);

void model_free(Model *model);

/* Whether the path has the suffix of a mesh format. */
bool model_is_file(const char *path);

/* Computes every vertex at this time of the animation, which loops unless `plays_once`. `velocities` may be NULL. */
void model_pose(const Model *model, double time, vec3 *positions, vec3 *velocities);

static inline bool model_moves(const Model *model)
{
    return model->pose_count > 1;
}

/* The triangle's normal, with a length of twice its area. */
static inline void triangle_normal(vec3 *positions, const Triangle *triangle, vec3 normal)
{
    vec3 first, second;
    glm_vec3_sub(positions[triangle->corners[1]], positions[triangle->corners[0]], first);
    glm_vec3_sub(positions[triangle->corners[2]], positions[triangle->corners[0]], second);
    glm_vec3_cross(first, second, normal);
}
