/* A source, a sink or a push that acts on the liquid inside a shape. Shared by host and kernels. */
#pragma once

#include "kernels/core/scene/shape.h"

enum { BRUSH_POUR, BRUSH_DRAIN, BRUSH_PUSH };

typedef struct {
    int kind;
    Shape shape;
    float axis[3]; /* zero, or a unit vector along which a sphere is extruded into a cylinder */
    float velocity[3], dye[3];
    float grip;         /* the fraction by which the liquid's velocity is blended toward `velocity` */
    int is_soft;        /* the grip falls off toward a sphere's edge */
    int own_colours;    /* the colours of the shape's SDF multiply the dye */
    int rests;          /* a fill that starts in hydrostatic balance */
    int fills_only_air; /* a pour that leaves wet cells as they are */
} LbmBrush;
