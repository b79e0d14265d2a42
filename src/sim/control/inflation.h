/* Inflates a flat shape into a rounded body, whose limbs are as deep as they are wide. */
#pragma once

#include "sim/shapes/probe.h"

/* A plane of nodes, x before y. The first lies half a spacing from the domain's low corner. */
typedef struct {
    int width, height;
    float *edge;       /* the distance to the flat shape, in m and negative inside */
    float *half_depth; /* of the body, in m */
} Inflation;

/* `roundness` is a limb's depth over its width. No part grows deeper than the probe's box. */
bool inflation_make(Inflation *inflation, const ShapeProbe *probe, const int nodes[2], float spacing, float roundness,
                    Error *error);

/* The approximate signed distance to the body in m, at node (x, y) and `off_middle` metres from the shape's plane. */
float inflation_distance(const Inflation *inflation, int x, int y, float off_middle);
void inflation_free(Inflation *inflation);
