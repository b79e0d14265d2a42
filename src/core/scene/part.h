/* A part is a shape and its effect on the fluid. part_keys.[ch] give each field's unit, range and meaning. */
#pragma once

#include "core/base/parameter.h"

enum { MAX_PARTS = 256, FONT_SIZE = 512 };

typedef enum { MASK_ALPHA, MASK_BRIGHT, MASK_DARK, MASK_WHOLE } Mask;
typedef enum { UP_Y, UP_Z } Up;

/* A fill, emitter, sink, pump or obstacle, or the home of particles, or the target of control. */
typedef struct {
    char name[NAME_SIZE];
    Numbers box, sphere, cylinder, fit, velocity, dye, colour;
    double temperature, fuel, feather, flicker, hollow, slip, start, stop, angle, spin, density, ballast, yaw,
        animation_speed, return_after, bubbles, roughness, thickness, rate, calm;
    int outline, mask, own_colours, along, axis, draggable, clear, up, solid, section, metal, pattern, heals;
    char image[PATH_SIZE], text[TEXT_SIZE], font[FONT_SIZE], mesh[PATH_SIZE], animation[FONT_SIZE];
} Part;

/* A mesh that a program has passed in through the API. A part's `mesh` key may name it. */
typedef struct GivenMesh {
    char name[NAME_SIZE];
    char *bytes; /* as in a .umesh file */
    size_t size;
    struct GivenMesh *next;
} GivenMesh;

typedef struct {
    int count;
    Part *at; /* points into the scene's own allocation */
} Parts;

/* Whether the shape is a sampled signed distance field, made from an image, a text, a mesh or the visitors' outline. */
static inline bool part_has_sdf(const Part *part)
{
    return part->image[0] || part->text[0] || part->mesh[0] || part->outline;
}

static inline int part_shape_count(const Part *part)
{
    return !!part->box.count + !!part->sphere.count + !!part->cylinder.count + !!part->image[0] + !!part->text[0] +
           !!part->mesh[0] + part->outline;
}

static inline bool part_floats(const Part *obstacle)
{
    return obstacle->density > 0;
}

/* Whether an emitter, sink or pump acts at this simulated time. */
static inline bool part_acts(const Part *part, double time)
{
    return time >= part->start && !(time >= part->stop);
}
