/* Condensation nuclei. Water condenses only on water, so each connected part of a target that does not reach into the
 * pool is seeded with a drop. */
#pragma once

#include "core/compute/grid.h"
#include "core/compute/readback.h"
#include "kernels/sim/control/nodes.h"

/* All zeros is a valid start. It serves one grid of nodes. */
typedef struct {
    cl_mem list, front, runs;
    Readback readback;
    float level; /* of the last search */
} Nuclei;

/* Queues the search. `coverage` is the fraction of each node that the target fills, and `level` is the pool's height in
 * nodes. Parts are told apart in their projection along z. */
void nuclei_search(Nuclei *nuclei, Compute *compute, cl_mem coverage, Grid nodes, float level);
/* The last search's result, which is waited for once. NULL before a search, and after a failure. */
const NucleusList *nuclei_found(Nuclei *nuclei);
void nuclei_release(Nuclei *nuclei, Compute *compute);
