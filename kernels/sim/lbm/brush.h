/* What acts on water inside a shape, shared by host and kernels. */
#pragma once

#include "kernels/core/scene/shape.h"

enum { BRUSH_POUR, BRUSH_DRAIN, BRUSH_PUSH };

typedef struct {
    int kind;
    Shape shape;
    float axis[3]; /* unless zero, a unit vector along which a sphere is drawn out without end */
    float velocity[3], dye[3];
    float grip;         /* the share of the way to `velocity` that the water goes; 0 leaves it alone */
    int is_soft;        /* the grip falls off toward a sphere's edge */
    int own_colours;    /* the stencil's colours multiply the dye */
    int rests;          /* a fill that starts in hydrostatic balance */
    int fills_only_air; /* a pour that leaves wet cells as they are */
} WaterBrush;
