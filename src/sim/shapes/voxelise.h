/* Voxelisation: turns a model's triangles into a signed distance field (SDF) on a regular grid. */
#pragma once

#include "sim/meshes/model.h"

/* Positions are in texels, and texel centres lie at whole numbers. */
typedef struct {
    const Model *model;
    vec3 *positions, *velocities; /* `velocities` is NULL for a model that does not move */
    int sides[3];
    float band;        /* the narrow band: distances up to this are exact, the rest within a texel */
    bool is_flattened; /* a silhouette: the model is projected along z on to a single layer */
} VoxelGrid;

/* Fills the first plane with the signed distances, negative inside. For a model that moves, three more planes get
 * the components of its velocity. */
bool voxelise(const VoxelGrid *grid, float *planes, Error *error);
