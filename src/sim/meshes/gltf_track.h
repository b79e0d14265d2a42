/* Turns a glTF animation sampler, whatever its interpolation, into linear keyframes. */
#pragma once

#include "sim/meshes/gltf_file.h"

typedef struct {
    float *times, *values; /* the caller frees both */
    size_t count, width;   /* keyframes, and the numbers in each */
} GltfTrack;

/* `width` is 3 or 4 for a node's motion, and 1 for morph weights. Assimp clamps those at 0, so a keyframe of n weights
 * becomes their n positive parts and then their n negative parts, which morphs.c subtracts. */
bool gltf_linear_track(GltfFile *file, const json_t *sampler, size_t width, GltfTrack *track, Error *error);
