#include "sim/control/nuclei.h"

#include <stdlib.h>

#include "core/compute/grid.h"
#include "sim/vision/connected_components.h"

/* Water cannot grow through a neck of less coverage, whose interface cells never fill; see condense.cl. */
static const float least_coverage = 0.75F;

enum { LEAST_AREA = 4 };           /* nodes; a smaller part would hardly hold the drop */
enum { LONGEST_CHORD, CHORD_RUN }; /* a region's sums */

static void project_along_z(uint32_t *front, const float *coverage, const Grid *nodes)
{
    for (int z = 0; z < nodes->cells[2]; z++)
        for (int y = 0; y < nodes->cells[1]; y++) {
            const float *row = coverage + grid_index(nodes, 0, y, z);
            for (int x = 0; x < nodes->cells[0]; x++) front[y * nodes->cells[0] + x] |= row[x] >= least_coverage;
        }
}

static float middle_of_deepest_chord(const float *coverage, const Grid *nodes, int x, int y)
{
    float middle = 0;
    for (int z = 0, length = 0, longest = 0; z < nodes->cells[2]; z++) {
        length = coverage[grid_index(nodes, x, y, z)] >= least_coverage ? length + 1 : 0;
        if (length <= longest) continue;
        longest = length;
        middle = (float)(z + 1) - 0.5F * (float)length;
    }
    return middle;
}

/* The middle of a chord is inside a part of any shape, which its centroid need not be. */
static void place_nuclei(Nuclei *nuclei, ConnectedComponents *regions, const float *coverage, const Grid *nodes,
                         float level)
{
    for (int i = 0; i < regions->count; i++) {
        const int length = regions->runs[i].end - regions->runs[i].start;
        int *sums = region_of(regions, i)->sums;
        if (length <= sums[LONGEST_CHORD]) continue;
        sums[LONGEST_CHORD] = length;
        sums[CHORD_RUN] = i;
    }
    for (int i = 0; i < regions->count; i++) {
        const PixelRun *region = &regions->runs[i];
        if (region->parent != i || !region->kind || region->area < LEAST_AREA || (float)region->low[1] < level)
            continue;
        const PixelRun *chord = &regions->runs[region->sums[CHORD_RUN]];
        const int middle = (chord->start + chord->end) / 2, x = middle % nodes->cells[0], y = middle / nodes->cells[0];
        glm_vec3_copy((vec3){(float)x + 0.5F, (float)y + 0.5F, middle_of_deepest_chord(coverage, nodes, x, y)},
                      nuclei->positions[nuclei->count++]);
    }
}

bool nuclei_find(Nuclei *nuclei, const float *coverage, const Grid *nodes, float level, Error *error)
{
    const int width = nodes->cells[0], height = nodes->cells[1];
    uint32_t *front = calloc((size_t)width * (size_t)height, sizeof *front);
    ConnectedComponents *regions = components_create((RegionLayout){width, height, width, 0});
    bool good = (front && regions) || OUT_OF_MEMORY(error);
    *nuclei = (Nuclei){0};
    if (good) {
        project_along_z(front, coverage, nodes);
        components_label(regions, front, 1);
        nuclei->positions = calloc((size_t)regions->count + 1, sizeof *nuclei->positions);
        good = nuclei->positions || OUT_OF_MEMORY(error);
    }
    if (good) place_nuclei(nuclei, regions, coverage, nodes, level);
    free(front);
    free(regions);
    return good;
}
