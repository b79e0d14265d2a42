/* A shape, and what it does to the fluid. part_keys.h gives each field's unit, range and meaning. */
#pragma once

#include "base/parameter.h"

enum { NAME_SIZE = 48, MAX_PARTS = 256, TEXT_SIZE = 1024, FONT_SIZE = 512 };

typedef enum { MASK_ALPHA, MASK_BRIGHT, MASK_DARK, MASK_WHOLE } Mask;

/* A fill, emitter, sink, pump or obstacle, or the home of particles. */
typedef struct {
    char name[NAME_SIZE];
    Numbers box, sphere, fit, velocity, dye;
    double temperature, fuel, feather, flicker, hollow, slip, start, stop, angle, spin;
    int outline, mask, own_colours, axis, draggable;
    char image[PATH_SIZE], text[TEXT_SIZE], font[FONT_SIZE];
} Part;

typedef struct {
    int count;
    Part at[MAX_PARTS];
} Parts;

/* Whether its shape comes from a picture: an image, a text or the visitors' outline. */
static inline bool part_is_stencil(const Part *part)
{
    return part->image[0] || part->text[0] || part->outline;
}

static inline int part_shape_count(const Part *part)
{
    return !!part->box.count + !!part->sphere.count + !!part->image[0] + !!part->text[0] + part->outline;
}

/* Whether an emitter, sink or pump acts at this simulated time. */
static inline bool part_acts(const Part *part, double time)
{
    return time >= part->start && !(time >= part->stop);
}
