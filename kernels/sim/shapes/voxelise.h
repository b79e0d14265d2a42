/* What the voxeliser's kernels and its host code share. */
#pragma once

/* As VoxelGrid in src/sim/shapes/voxelise.h. */
typedef struct {
    int sides[3];
    float band;
    int is_flattened;
    int vertex_count, triangle_count, first_closed;
    float units[2]; /* of the vertices' positions and of their velocities, which travel as 16-bit integers */
} VoxelVolume;

/* A texel's key is 0, or else how far within the band it lies, above the index of its nearest triangle. */
enum { TRIANGLE_BITS = 21, DISTANCE_STEPS = 1023 };
