/* Voxelisation: turns a model's triangles into a signed distance field (SDF) on a regular grid. This is for a mesh
 * that holds still; kernels/sim/shapes/voxelise.cl does the same for one that deforms. */
#pragma once

#include "sim/meshes/model.h"

/* Positions are in texels, and texel centres lie at whole numbers. */
typedef struct {
    const Model *model;
    vec3 *positions;
    int sides[3];
    float band;        /* the narrow band: distances up to this are exact, the rest within a texel */
    bool is_flattened; /* a silhouette: the model is projected along z on to a single layer */
    bool widens_fins;  /* parts that are thinner than 2.4 texels become about 3.5 thick; on the host only */
} VoxelGrid;

/* Gives the signed distances, negative inside. */
bool voxelise(const VoxelGrid *grid, float *planes, Error *error);
