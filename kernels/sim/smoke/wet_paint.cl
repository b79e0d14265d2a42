/* What paint does beside flowing. Water wicks through the paper's grain and takes pigment along. It dries fastest at
 * the rim of a wash, so water from within keeps bringing pigment there, and leaves a dark edge (Deegan et al. 1997;
 * Curtis et al. 1997). Paints that do not mix separate again. Flakes turn into the flow. */
#include "kernels/core/compute/sample.cl"
#include "kernels/core/scene/pigment.cl"
#include "kernels/sim/smoke/detail.h"
#include "kernels/sim/smoke/wet_paint.h"

#define DAMP 0.02f    /* paper with less water than this counts as dry */
#define PINNING 0.42f /* the water that it takes to wet average paper; hollows take less */
#define MIXING 0.25f  /* of pigment in standing water, as a share of the conductance */

/* Value noise from -1 to 1. */
INLINE lanes value_noise(lanes x, lanes y, uint seed)
{
    const lanes column = round_down(x), row = round_down(y);
    lanes corners[4];
    UNROLLED_FOR (int i = 0; i < 4; i++)
        corners[i] =
            hash_unit(hash_mix(as_uint_lanes(to_int(column) + i % 2) + seed) + as_uint_lanes(to_int(row) + i / 2));
    const lanes across = ease(x - column);
    return 2.0f * blend(blend(corners[0], corners[1], across), blend(corners[2], corners[3], across), ease(y - row)) -
           1.0f;
}

/* A triangle wave, eased, from -1 to 1. */
INLINE lanes thread(lanes at)
{
    return 2.0f * ease(magnitude(2.0f * (at - round_down(at)) - 1.0f)) - 1.0f;
}

/* Cold-pressed paper with fibres, or a plain weave. `scale` is the grain's units in a cell. */
__kernel void make_paper(__global float *paper, Grid grid, float scale, int is_canvas)
{
    FOR_EACH_SPAN (column, grid.cells[0]) {
        const Span span = own_span(grid, column);
        const lanes x = scale * to_float(coordinate(span, 0)), y = scale * to_float(coordinate(span, 1));
        /* Each octave is turned, so that the noise's own lattice does not show. */
        const lanes tooth = 0.55f * value_noise(0.17f * x + 0.11f * y, 0.17f * y - 0.11f * x, 1) +
                            0.4f * value_noise(0.14f * x - 0.37f * y, 0.14f * y + 0.37f * x, 2);
        const lanes clouds = 0.3f * value_noise(0.05f * x + 0.03f * y, 0.05f * y - 0.03f * x, 3) +
                             0.25f * value_noise(0.017f * x, 0.017f * y, 4);
        const lanes fibres = 0.15f * (value_noise(0.6f * x + 0.4f * y, 0.06f * y - 0.04f * x, 5) +
                                      value_noise(0.6f * y - 0.3f * x, 0.06f * x + 0.03f * y, 6));
        const lanes weave = 0.42f * (thread(0.21f * x + 0.2f * clouds) + thread(0.21f * y + 0.2f * fibres)) +
                            0.25f * (value_noise(0.21f * x, 0.02f * y, 7) + value_noise(0.02f * x, 0.21f * y, 8));
        store(paper + span.index, within(is_canvas ? weave + 0.2f * tooth : tooth + clouds + fibres, -1.0f, 1.0f));
    }
}

/* Turns dye into paint that is as thick as the dye is bright, or back. */
__kernel void convert_dye(__global float *dye, __global float *coat, Grid grid, int to_paint)
{
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const int index = own_span(grid, x).index;
        lanes channels[3];
        UNROLLED_FOR (int k = 0; k < 3; k++) channels[k] = load(dye + k * grid.plane + index);
        const lanes thickness =
            to_paint ? greater(greater(channels[0], channels[1]), greater(channels[2], 0.0f)) : load(coat + index);
        UNROLLED_FOR (int k = 0; k < 3; k++) channels[k] /= thickness + 1e-9f;
        if (to_paint)
            to_pigment(channels);
        else
            from_pigment(channels);
        UNROLLED_FOR (int k = 0; k < 3; k++) store(dye + k * grid.plane + index, thickness * channels[k]);
        store(coat + index, thickness);
    }
}

/* K/S times the thickness, the thickness, and the water. */
typedef struct {
    lanes solids[4], water;
} Wash;

INLINE Wash load_wash(__global const float *dye, __global const float *coat, Grid grid, int index)
{
    return (Wash){{load(dye + index), load(dye + grid.plane + index), load(dye + 2 * grid.plane + index),
                   load(coat + COAT_THICKNESS * grid.plane + index)},
                  load(coat + COAT_WATER * grid.plane + index)};
}

/* The water that flows from one cell to another. Both cells find the same, so water and pigment are conserved. */
INLINE lanes wicking(lanes from, lanes to, lanes to_height, lanes mean_height, float conductance)
{
    const lanes pinning = PINNING * (1.0f + 0.9f * to_height) * saturate(1.0f - to * (1.0f / DAMP));
    return conductance * (0.7f - 0.3f * mean_height) * greater(from - to - pinning, 0.0f);
}

INLINE Wash soak(Wash own, __global const float *dye, __global const float *coat, __global const float *paper,
                 Grid grid, Span span, PaintStep step)
{
    const lanes height = load(paper + span.index);
    Wash next = own;
    lanes dry_sides = 0.0f;
    UNROLLED_FOR (int side = 0; side < 4; side++) {
        const int sign = side % 2 * 2 - 1, across = sign * step.offsets[side / 2][0],
                  up = sign * step.offsets[side / 2][1];
        if (span.at[1] + up < 0 || span.at[1] + up >= grid.cells[1]) continue;
        const int index = span.index + across + up * grid.stride[1];
        const int_lanes exists = (coordinate(span, 0) + across >= 0) & (coordinate(span, 0) + across < grid.cells[0]);
        const Wash other = load_wash(dye, coat, grid, index);
        const lanes other_height = load(paper + index), mean_height = 0.5f * (height + other_height);
        const lanes given = wicking(own.water, other.water, other_height, mean_height, step.conductance);
        const lanes taken = wicking(other.water, own.water, height, mean_height, step.conductance);
        const lanes stirred = MIXING * step.conductance * saturate(lesser(own.water, other.water));
        const lanes leaving = given / (own.water + DAMP) + stirred, arriving = taken / (other.water + DAMP) + stirred;
        UNROLLED_FOR (int k = 0; k < 4; k++)
            next.solids[k] += exists ? arriving * other.solids[k] - leaving * own.solids[k] : 0.0f;
        next.water += exists ? taken - given : 0.0f;
        dry_sides += exists & (other.water < DAMP) ? (lanes)0.25f : (lanes)0.0f;
    }
    next.water = greater(next.water - step.evaporation * (1.0f + step.edge_drying * dry_sides), 0.0f);
    return next;
}

/* Phase separation, as by Allen and Cahn (1979): each cell is drawn to the nearest pure paint. The pull is zero halfway
 * between two, so edges stay smooth. */
INLINE Wash separate(Wash wash, __global const Palette *palette, PaintStep step)
{
    lanes nearest[4], least = 1e30f, second = 1e30f;
    UNROLLED_FOR (int k = 0; k < 4; k++) nearest[k] = wash.solids[k];
    for (int i = 0; i < step.palette_size; i++) {
        lanes squares = 0.0f;
        UNROLLED_FOR (int k = 0; k < 4; k++)
            squares += (wash.solids[k] - palette->paints[i][k]) * (wash.solids[k] - palette->paints[i][k]);
        UNROLLED_FOR (int k = 0; k < 4; k++) nearest[k] = squares < least ? (lanes)palette->paints[i][k] : nearest[k];
        second = lesser(greater(squares, least), second);
        least = lesser(squares, least);
    }
    const lanes pull = step.separation * (second - least) / (second + least + 1e-9f);
    UNROLLED_FOR (int k = 0; k < 4; k++) wash.solids[k] = blend(wash.solids[k], nearest[k], pull);
    return wash;
}

/* Flakes lie along the flow, and shine most when that runs across the light from the upper left: cos 2(θ - 45°). */
INLINE lanes turn_flakes(lanes sheen, __global const float *displacements, Grid flow_grid, Point point, float turning)
{
    Sample moved[2];
    sample(displacements, flow_grid, point, LINEAR_TAPS, 2, SAMPLE_IN_LINE, moved);
    const lanes square = moved[0].value * moved[0].value + moved[1].value * moved[1].value + 1e-12f;
    return blend(sheen, 2.0f * moved[0].value * moved[1].value / square, saturate(turning * root(square)));
}

__kernel ANY_GROUP void step_paint(__global float *to_dye, __global float *to_coat, __global const float *dye,
                                   __global const float *coat, __global const float *paper, Grid grid, PaintStep step,
                                   __global const Palette *palette, __global const float *displacements, Grid flow_grid,
                                   Triple ratio)
{
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const Span span = own_span(grid, x);
        Wash wash = load_wash(dye, coat, grid, span.index);
        lanes sheen = load(coat + COAT_SHEEN * grid.plane + span.index);
        if (step.conductance + step.evaporation > 0.0f) wash = soak(wash, dye, coat, paper, grid, span, step);
        if (step.separation > 0.0f) wash = separate(wash, palette, step);
        if (step.flake_turning > 0.0f)
            sheen = turn_flakes(sheen, displacements, flow_grid, rescaled(grid, span, ratio), step.flake_turning);
        UNROLLED_FOR (int k = 0; k < 3; k++) store(to_dye + k * grid.plane + span.index, wash.solids[k]);
        store(to_coat + COAT_THICKNESS * grid.plane + span.index, wash.solids[3]);
        store(to_coat + COAT_WATER * grid.plane + span.index, wash.water);
        store(to_coat + COAT_SHEEN * grid.plane + span.index, sheen);
    }
}
