#include "sim/control/nuclei.h"

#include <stddef.h>

#include "core/base/numbers.h"
#include "core/compute/work_group.h"
#include "kernels/sim/shapes/connected_components.h"

void nuclei_search(Nuclei *nuclei, Compute *compute, cl_mem coverage, Grid nodes, float level)
{
    const int columns = nodes.cells[0] * nodes.cells[1];
    const int capacity = min_int(columns / 4, MAX_NUCLEI); /* a part has four columns or more */
    if (!nuclei->list) {
        nuclei->list = compute_buffer(compute, sizeof(NucleusList));
        nuclei->front = compute_raw_buffer(compute, (size_t)columns * sizeof(float));
        nuclei->runs = compute_raw_buffer(compute, (size_t)columns * sizeof(PixelRun));
    }
    nuclei->level = level;
    LAUNCH_GROUP(compute, program_get(compute, "kernels/sim/control/nuclei.cl", 3), "find_nuclei", nuclei->list,
                 capacity, coverage, nodes, level, nuclei->front, nuclei->runs);
    readback_start(&nuclei->readback, compute, nuclei->list,
                   offsetof(NucleusList, positions) + (size_t)capacity * sizeof(float[3]));
}

const NucleusList *nuclei_found(Nuclei *nuclei)
{
    return readback_peek(&nuclei->readback);
}

void nuclei_release(Nuclei *nuclei, Compute *compute)
{
    readback_cancel(&nuclei->readback);
    compute_release(compute, &nuclei->list);
    compute_release(compute, &nuclei->front);
    compute_release(compute, &nuclei->runs);
}
