/* Sources: fills, emitters, pumps and strokes set a field's values inside a shape. */
#pragma once

#include "sim/grid/trails.h"

/* What a field on the dye's grid makes of a source's values. */
typedef enum {
    ENCODING_PLAIN,
    ENCODING_PIGMENT,   /* K/S of the colour, times the thickness */
    ENCODING_COAT,      /* that thickness, and water */
    ENCODING_FINE_HEAT, /* the temperature, in its plane of three */
    ENCODING_FINE_FUEL, /* likewise */
} Encoding;

/* A field to paint. The first value other than zero allocates a missing buffer, and sets `*is_nonzero`. */
typedef struct {
    Quantity quantity;
    cl_mem *buffer;
    bool *is_nonzero; /* may be NULL */
    Encoding encoding;
} PaintTarget;

static inline PaintTarget velocity_target(MacGrid *mac)
{
    return (PaintTarget){QUANTITY_VELOCITY, &mac->velocity, NULL, ENCODING_PLAIN};
}

static inline PaintTarget dye_target(MacGrid *mac)
{
    return (PaintTarget){QUANTITY_DYE, &mac->dye, &mac->has_dye, ENCODING_PLAIN};
}

/* The scene's fills: those in the shape of the camera's outline, or all others. */
void paint_fills(MacGrid *mac, PaintTarget target, bool of_outline);
/* The emitters that act at this time, along their trails, and for the velocity the pumps too. */
void paint_emitters(MacGrid *mac, const EmitterTrails *trails, PaintTarget target);

/* Paints the part's own value of the quantity, if it gives one. */
void paint_part(MacGrid *mac, PaintTarget target, const Part *part, Shape shape);
/* Paints other values, with the part's feather and flicker. */
void paint_shape(MacGrid *mac, PaintTarget target, const Part *part, Shape shape, const float values[3]);
/* The same, with the edge `growth` metres outside the shape's own in place of the solver's margin. */
void paint_grown_shape(MacGrid *mac, PaintTarget target, const Part *part, Shape shape, float growth,
                       const float values[3]);

/* Extends a box that touches a wall by `margin` metres beyond it. Otherwise the cells at the wall would lie in the
 * box's soft edge. */
Shape shape_through_walls(const MacGrid *mac, Shape shape, float margin);

/* Whether there are obstacles, and they can limit this shape's reach: see kernels/sim/shapes/walled_off.cl. */
bool stops_at_walls(const MacGrid *mac, Shape shape, Trail trail);

/* A brush drawn along a line in one step. Positions and velocity are in the domain, in SI units. */
typedef struct {
    double from[3], to[3], radius, seconds;
    double sight[3]; /* in 3D, the unit vector of the line of sight; the stroke pushes at every depth along it */
    float velocity[3];
    float dye[2][3], streaks;  /* the colours of the right edge and the left */
    float splay;               /* see Brush */
    float thickness, bristles; /* of paint, whose `dye` is its colour times that thickness */
    bool pushes, colours;
} GridStroke;

/* Paints the stroke's velocity and dye. */
void paint_stroke(MacGrid *mac, const GridStroke *stroke);
/* The same where the dye is pigment with this coat. */
void paint_pigment_stroke(MacGrid *mac, const GridStroke *stroke, PaintTarget pigment, PaintTarget coat);
/* Paints a solver's own scalar along a stroke. */
void paint_stroke_scalar(MacGrid *mac, PaintTarget target, const GridStroke *stroke, float value);
