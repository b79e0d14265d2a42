/* Condensation nuclei. Water condenses only on water, so each connected part of a target that does not reach into the
 * pool is seeded with a drop. */
#pragma once

#include <cglm/cglm.h>

#include "core/base/error.h"
#include "kernels/core/compute/grid.h"

typedef struct {
    vec3 *positions; /* in nodes; the caller frees them */
    int count;
} Nuclei;

/* `coverage` is the fraction of each node that the target fills, and `level` is the pool's height in nodes. Parts are
 * told apart in their projection along z. */
bool nuclei_find(Nuclei *nuclei, const float *coverage, const Grid *nodes, float level, Error *error);
