/* Condensation nuclei. Water condenses only on water, so each part of a target that is clear of the pool gets a drop.
 */
#pragma once

#include <cglm/cglm.h>

#include "core/base/error.h"
#include "kernels/core/compute/grid.h"

enum { MOST_NUCLEI = 16 };

typedef struct {
    vec3 positions[MOST_NUCLEI]; /* in nodes */
    int count;
} Nuclei;

/* `cover` is the share of each node that the target fills, and `level` the pool's height in nodes. Parts are told apart
 * from the front. */
bool nuclei_find(Nuclei *nuclei, const float *cover, const Grid *nodes, float level, Error *error);
