/* From a model's triangles to a box of signed distances. */
#pragma once

#include "sim/meshes/model.h"

/* Places count in texels, and a texel's value lies at a whole number. */
typedef struct {
    const Model *model;
    vec3 *positions, *velocities; /* the second is NULL for a still model */
    int sides[3];
    float band;        /* distances up to this are exact, and the rest within a texel */
    bool is_flattened; /* all that lies before or behind the one layer is inside */
} Voxels;

/* `planes` gets the distances, negative inside, and for a model that moves the three components of its velocity. */
bool voxels_measure(const Voxels *voxels, float *planes, Error *error);
