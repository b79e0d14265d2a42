/* Filters the connected components of two masks, the segmentation network's and the background model's, and decides
 * region by region which of them to believe. A mask is the alpha of a picture of RGBA bytes. */
#include "kernels/core/compute/pixels.cl"
#include "kernels/io/finder/mask.h"
#include "kernels/sim/shapes/connected_components.cl"
#include "kernels/sim/vision/background_model.h"

#define GUESS 70            /* a probability, of 255, that shows only where the background has clearly changed too */
#define COVERED_BIT INT_MIN /* alpha's highest */
/* The least mean probability of a new region, and of one where people just were. The network's false positives are
 * soft all over, but so is somebody who hurries past in dim light. */
#define LEAST_PROBABILITY 0.93f
#define LEAST_PROBABILITY_AGAIN 0.78f
/* Fractions of the picture; a person reaches one or the other. */
#define LEAST_HEIGHT 0.25f
#define LEAST_AREA 0.02f
#define LEAST_AGREEMENT 0.55f /* the overlap at which a changed region is a person whom the network found */
#define MOST_CHANGE 0.6f      /* of the picture; more is a hand over the lens, or another room */
#define NEAR_HEIGHT 0.4f      /* of the picture; for a taller person, the network is surer than the background model */
#define SHADING_SECONDS 3.0f  /* for which somebody who has left the picture may still shade the room */
#define LONGEST_COVER 10.0f   /* s, for which a blank picture counts as a covered lens */
#define SHAKEN_PIXELS 0.3f    /* how far the whole picture moves in a bump, in pixels of the flow */
#define FLOW_PROBES 16        /* on a side of the grid on which the flow is sampled to detect a shake */

/* A region's sums: the network's probability, of 255, and the count of cells where that is above one half. */
enum { SUM_PROBABILITY, SUM_PEOPLE };

INLINE bool is_empty(CellBox box)
{
    return box.high[0] <= box.low[0];
}

INLINE bool overlaps(CellBox box, CellBox other)
{
    return box.low[0] < other.high[0] && other.low[0] < box.high[0] && box.low[1] < other.high[1] &&
           other.low[1] < box.high[1];
}

INLINE int side_of(__global const PixelRun *region, int axis)
{
    return region->box.high[axis] - region->box.low[axis];
}

/* An empty box that `enclose` can grow. */
INLINE void begin_box(__global CellBox *box)
{
    box->low[0] = box->low[1] = INT_MAX;
    box->high[0] = box->high[1] = 0;
}

INLINE void enclose(__global CellBox *box, __global const CellBox *other)
{
    for (int axis = 0; axis < 2; axis++) {
        group_min(&box->low[axis], other->low[axis]);
        group_max(&box->high[axis], other->high[axis]);
    }
}

/* Labels the mask's regions and fills in their sums. */
INLINE void find_figures(__global PixelRun *runs, __global const float *mask, __global const float *probabilities,
                         RegionLayout layout)
{
    label_components(runs, mask, layout, COVERED_BIT);
    FOR_EACH_RUN (run, runs, layout) {
        if (!run->kind) continue;
        __global const float *row = probabilities + row_index(layout, run->y);
        int probability = 0, people = 0;
        for (int x = run->start, end = run->end; x < end; x++) {
            probability += as_uint(row[x]) >> 24;
            people += as_uint(row[x]) >> 31;
        }
        group_add(&runs[run->root].sums[SUM_PROBABILITY], probability);
        group_add(&runs[run->root].sums[SUM_PEOPLE], people);
    }
    GROUP_BARRIER();
}

INLINE void set_alpha(__global float *row, int start, int end, int level)
{
    for (int x = start; x < end; x++) row[x] = as_float((as_int(row[x]) & 0xffffff) | level << 24);
}

INLINE bool is_person(__global const PixelRun *region, RegionLayout layout, CellBox expected)
{
    const bool is_large =
        side_of(region, 1) >= LEAST_HEIGHT * layout.height || region->area >= LEAST_AREA * layout.width * layout.height;
    const float least = overlaps(region->box, expected) ? LEAST_PROBABILITY_AGAIN : LEAST_PROBABILITY;
    return is_large && region->sums[SUM_PROBABILITY] >= least * 255 * region->area;
}

/* The alpha of `cells` is the network's probability of a person. Lowers it below one half in regions that are small or
 * uncertain, and leaves the box round the rest in `found`. */
__kernel void screen_people(__global float *cells, PictureSize sides, __global PixelRun *runs,
                            __global SegmenterState *state)
{
    const RegionLayout layout = {sides.width, sides.height, sides.width, 0};
    if (IS_LEADER) begin_box(&state->found);
    find_figures(runs, cells, cells, layout);
    FOR_EACH_RUN (run, runs, layout) {
        if (!run->kind) continue;
        if (!is_person(runs + run->root, layout, state->people))
            set_alpha(cells + row_index(layout, run->y), run->start, run->end, GUESS);
        else if (run == runs + run->root)
            enclose(&state->found, &run->box);
    }
}

/* A shadow is about as long as its person is tall. */
INLINE void update_shadow_box(__global SegmenterState *state, int picture_height, float interval)
{
    const int height = is_empty(state->people) ? 0 : state->people.high[1] - state->people.low[1];
    const bool is_near = height >= NEAR_HEIGHT * picture_height;
    state->since_near = is_near ? 0.0f : state->since_near + interval;
    for (int axis = 0; axis < 2 && is_near; axis++) {
        state->shaded.low[axis] = state->people.low[axis] - height;
        state->shaded.high[axis] = state->people.high[axis] + height;
    }
    if (state->since_near > SHADING_SECONDS) begin_box(&state->shaded);
}

/* Whether most of the background moved in one direction, which only a moving camera causes. */
INLINE bool is_shaken(__global const float *flow, FlowLayout layout, __global const float *cells, PictureSize sides)
{
    float right = 0.0f, down = 0.0f, length = 0.0f;
    int open = 0, moving = 0;
    for (int probe = 0; probe < FLOW_PROBES * FLOW_PROBES; probe++) {
        const float x = (probe % FLOW_PROBES + 0.5f) / FLOW_PROBES, y = (probe / FLOW_PROBES + 0.5f) / FLOW_PROBES;
        const int at = (int)(y * layout.sides.height) * layout.pitch + (int)(x * layout.sides.width);
        const float u = flow[at], v = flow[at + layout.plane], step = sqrt(u * u + v * v);
        const bool is_open = as_int(cells[(int)(y * sides.height) * sides.width + (int)(x * sides.width)]) >= 0;
        open += is_open;
        if (!is_open || !(step > SHAKEN_PIXELS)) continue;
        moving++;
        length += step;
        right += u;
        down += v;
    }
    return 2 * moving > open && sqrt(right * right + down * down) > 0.7f * length;
}

/* One work item takes the people that were found, and tells the background model what to do with this picture. */
__kernel void judge_picture(__global SegmenterState *state, __global ModelState *model, __global const int *is_blank,
                            __global const float *flow, FlowLayout layout, __global const float *cells,
                            PictureSize sides, float interval)
{
    state->people = state->found;
    update_shadow_box(state, sides.height, interval);
    /* A network that finds nobody may not suit the view, as from far off or from above. */
    state->distrusts_network = is_empty(state->people) && is_empty(state->shaded);
    state->shakes = is_shaken(flow, layout, cells, sides);
    if (state->shakes) model->pictures = 0;
    /* A blank picture is a covered lens if the empty room had edges. A bare wall must be learnt as background, and so
     * must darkness that lasts. */
    state->blank_seconds = *is_blank ? state->blank_seconds + interval : 0.0f;
    if (state->blank_seconds > LONGEST_COVER) state->background_has_edges = 0;
    model->is_paused = *is_blank && state->background_has_edges;
}

/* The guesses of a network that is not trusted count for nothing. */
__kernel void drop_guesses(__global float *cells, PictureSize sides, __global const SegmenterState *state)
{
    if (!state->distrusts_network) return;
    FOR_EACH_SPAN (x, sides.width) store_alpha(cells + get_global_id(1) * sides.width, x, sides.width, 0.0f);
}

/* Whether a region is shaped like somebody who stands further back: upright, solid, no speck, and too small for the
 * network. */
INLINE bool is_distant_person(__global const PixelRun *region, RegionLayout layout)
{
    const int width = side_of(region, 0), height = side_of(region, 1);
    const float least = LEAST_HEIGHT * layout.height;
    const bool is_upright = height >= 2 * width && height <= 5 * width && 2 * region->area >= width * height;
    return region->sums[SUM_PEOPLE] == 0 && is_upright && height > 0.5f * least && height < 1.5f * least &&
           !reaches_side(region, layout);
}

/* Whether a region is a near person whom the network has lost for a moment. It must be tall, since a shadow lies
 * flat. */
INLINE bool is_lost_person(__global const PixelRun *region, RegionLayout layout)
{
    return 2 * side_of(region, 1) >= layout.height && 10 * region->sums[SUM_PEOPLE] < region->area &&
           region->sums[SUM_PROBABILITY] > GUESS / 4 * region->area;
}

INLINE bool is_new_figure(__global const PixelRun *region, RegionLayout layout, __global const SegmenterState *state)
{
    const bool is_known = region->sums[SUM_PEOPLE] >= LEAST_AGREEMENT * region->area;
    const bool is_shadow =
        overlaps(region->box, state->shaded) && !is_distant_person(region, layout) && !is_lost_person(region, layout);
    /* A long low strip is an edge in the room that has changed its light. */
    const bool is_strip = 20 * side_of(region, 1) < layout.height && side_of(region, 0) >= 3 * side_of(region, 1);
    return !is_known && !is_shadow && !is_strip && state->changed_cells <= MOST_CHANGE * layout.width * layout.height;
}

/* Erases the faint cells in the row `down` from each erased run, since they belong to no region. */
INLINE void erase_fringes(__global float *changes, __global PixelRun *runs, RegionLayout layout, int down)
{
    FOR_EACH_RUN (run, runs, layout) {
        const int y = run->y + down, end = LESSER_OF(run->end + 1, layout.width);
        if (run->parent >= 0 || y < 0 || y >= layout.height) continue;
        __global float *row = changes + row_index(layout, y);
        for (int x = GREATER_OF(run->start - 1, 0); x < end; x++) {
            const int pixel = as_int(row[x]);
            row[x] = as_float(pixel < 0 ? pixel : pixel & 0xffffff);
        }
    }
    GROUP_BARRIER();
}

/* The alpha of `changes` is the background model's foreground. Erases the regions that the network has found too, and
 * likely shadows, and widens `found` round the rest. */
__kernel void screen_foreground(__global float *changes, __global const float *probabilities, PictureSize sides,
                                __global PixelRun *runs, __global SegmenterState *state, __global const int *is_blank)
{
    const RegionLayout layout = {sides.width, sides.height, sides.width, 0};
    if (IS_LEADER) state->changed_cells = 0;
    find_figures(runs, changes, probabilities, layout);
    FOR_EACH_RUN (run, runs, layout)
        if (run->kind && run == runs + run->root) group_add(&state->changed_cells, run->area);
    GROUP_BARRIER();
    FOR_EACH_RUN (run, runs, layout) {
        if (!run->kind) continue;
        if (!is_new_figure(runs + run->root, layout, state)) {
            set_alpha(changes + row_index(layout, run->y), run->start, run->end, 0);
            run->parent = -1; /* marks it as erased */
        } else if (run == runs + run->root) {
            enclose(&state->found, &run->box);
        }
    }
    GROUP_BARRIER();
    erase_fringes(changes, runs, layout, -1);
    erase_fringes(changes, runs, layout, 0);
    erase_fringes(changes, runs, layout, 1);
    if (IS_LEADER && !*is_blank && is_empty(state->found)) state->background_has_edges = 1;
}
