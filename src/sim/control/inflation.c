/* Solves Poisson's equation -∇²u = 2 inside the shape, with u = 0 on its edge. Across a strip of half width w this
 * gives u = w² - x², so √u is the half depth of a round limb. Unlike the distance to the edge, it has no ridges. */
#include "sim/control/inflation.h"

#include <stdlib.h>

#include "core/base/numbers.h"

enum { SWEEPS = 40 };

static const float over_relaxation = 1.7F; /* the best for a body about 18 nodes wide */
static const float least_depth = 1;        /* half depth in spacings, so that a thin limb fills its nodes */
static const float least_share = 0.05F;    /* of the way to a neighbour, at which the edge is taken to lie */

/* One step of successive over-relaxation (SOR), in units of the spacing. A Dirichlet edge that lies a fraction θ of the
 * way to a neighbour has the weight 1 / θ. Walls are Neumann, so a body that is cut off by one stays thick. */
static void relax(const Inflation *inflation, float *u, int x, int y)
{
    static const int steps[4][2] = {{-1, 0}, {1, 0}, {0, -1}, {0, 1}};
    const int at = y * inflation->width + x;
    const float edge = inflation->edge[at];
    float sum = 2, weight = 0;
    for (int side = 0; side < COUNT_OF(steps); side++) {
        const int next_x = x + steps[side][0], next_y = y + steps[side][1];
        if (next_x < 0 || next_x >= inflation->width || next_y < 0 || next_y >= inflation->height) continue;
        const int next = next_y * inflation->width + next_x;
        const float beyond = inflation->edge[next];
        sum += u[next];
        weight += beyond < 0 ? 1 : 1 / glm_max(edge / (edge - beyond), least_share);
    }
    u[at] += over_relaxation * (sum / glm_max(weight, 1) - u[at]);
}

bool inflation_make(Inflation *inflation, const ShapeProbe *probe, const int nodes[2], float spacing, float roundness,
                    Error *error)
{
    const int count = nodes[0] * nodes[1];
    float *planes = calloc(2 * (size_t)count, sizeof *planes);
    if (!planes) return OUT_OF_MEMORY(error);
    *inflation = (Inflation){nodes[0], nodes[1], planes, planes + count};
    ShapeProbe flat = *probe;
    flat.dimensions = 2;
    for (int y = 0; y < nodes[1]; y++)
        for (int x = 0; x < nodes[0]; x++)
            inflation->edge[y * nodes[0] + x] =
                probe_distance(&flat, (vec3){spacing * ((float)x + 0.5F), spacing * ((float)y + 0.5F), 0});

    float *u = inflation->half_depth;
    for (int sweep = 0; sweep < SWEEPS; sweep++)
        for (int y = 0; y < nodes[1]; y++)
            for (int x = 0; x < nodes[0]; x++)
                if (inflation->edge[y * nodes[0] + x] < 0) relax(inflation, u, x, y);

    /* The hyperbolic tangent leaves limbs as they are, and flattens a trunk gently into the box. */
    const float deepest = fmaxf(probe->shape.half_sides[2], 1e-9F);
    for (int i = 0; i < count; i++)
        u[i] =
            fmaxf(u[i] > 0 ? deepest * tanhf(roundness * spacing * sqrtf(u[i]) / deepest) : 0, least_depth * spacing);
    return true;
}

float inflation_distance(const Inflation *inflation, int x, int y, float off_middle)
{
    const int at = y * inflation->width + x;
    return glm_max(inflation->edge[at], fabsf(off_middle) - inflation->half_depth[at]);
}

void inflation_free(Inflation *inflation)
{
    free(inflation->edge);
    *inflation = (Inflation){0};
}
