#include "vision/flow.h"

#include <stdio.h>
#include <stdlib.h>

#include "base/numbers.h"
#include "compute/program.h"
#include "kernels/vision/grid.h"

/* Levels are halved until a side would fall below SHORTEST_SIDE cells. */
enum { MAX_LEVELS = 12, SHORTEST_SIDE = 8, MAX_ROUNDS = 3 };

/* The kernels write two of the widest spans at a time. */
enum { ROW_MULTIPLE = 32 };

enum { EARLIER, LATER };

/* The work done on a level. */
typedef struct {
    int reaches[MAX_ROUNDS]; /* cells to the neighbours whose motion is tried, for each round; 0 ends the list */
    int warps, sweeps;
} Effort;

static Effort efforts[] = {{{5}, 1, 6}, {{6, 2}, 1, 8}, {{6, 2}, 1, 8}};
static float overshoot = 0.6F;

typedef struct {
    Grid grid;
    cl_mem grey[2], detail[2], texture[2]; /* of the EARLIER and the LATER picture */
    cl_mem motion, spare;                  /* a pass reads one and writes the other, and they swap */
    cl_mem warped, terms, system;
} Level;

struct Flow {
    Compute *compute;
    Program *program;
    Grid grid; /* of the result */
    cl_mem result, tallies, damping;
    int picture_count, level_count;
    Level levels[MAX_LEVELS]; /* the first is half the picture's size */
};

typedef struct {
    cl_mem *buffer;
    size_t bytes;
} Allotment;

enum { LEVEL_BUFFERS = 11, MAX_BUFFERS = 3 + MAX_LEVELS * LEVEL_BUFFERS };

static int list_buffers(Flow *flow, Allotment list[MAX_BUFFERS])
{
    int count = 0;
    list[count++] = (Allotment){&flow->result, 2 * sizeof(float) * flow->grid.plane};
    list[count++] = (Allotment){&flow->tallies, 2 * sizeof(int) * flow->levels[0].grid.pitch};
    list[count++] = (Allotment){&flow->damping, sizeof(float)};
    for (Level *level = flow->levels; level < flow->levels + flow->level_count; level++) {
        const size_t cells = level->grid.plane, plane = cells * sizeof(float);
        for (int picture = EARLIER; picture <= LATER; picture++) {
            list[count++] = (Allotment){&level->grey[picture], plane};
            list[count++] = (Allotment){&level->detail[picture], plane};
            list[count++] = (Allotment){&level->texture[picture], cells};
        }
        list[count++] = (Allotment){&level->motion, 2 * plane};
        list[count++] = (Allotment){&level->spare, 2 * plane};
        list[count++] = (Allotment){&level->warped, plane};
        list[count++] = (Allotment){&level->terms, 3 * plane};
        list[count++] = (Allotment){&level->system, SYSTEM_PLANES * plane};
    }
    return count;
}

static Grid halved(Grid finer)
{
    Grid grid = {.width = divide_up(finer.width, 2), .height = divide_up(finer.height, 2)};
    grid.pitch = round_up(grid.width, ROW_MULTIPLE) + MARGIN_COLUMNS;
    grid.origin = MARGIN_ROWS * grid.pitch + MARGIN_COLUMNS;
    grid.plane = (grid.height + 2 * MARGIN_ROWS) * grid.pitch + MARGIN_COLUMNS;
    return grid;
}

static void plan_levels(Flow *flow, int width, int height)
{
    const int pitch = round_up(width, ROW_MULTIPLE);
    flow->grid = (Grid){.width = width, .height = height, .pitch = pitch, .plane = pitch * height};
    Grid grid = halved(flow->grid);
    do {
        flow->levels[flow->level_count++].grid = grid;
        grid = halved(grid);
    } while (flow->level_count < MAX_LEVELS && min_int(grid.width, grid.height) >= SHORTEST_SIDE);
}

static bool allocate(Flow *flow, Error *error)
{
    Allotment list[MAX_BUFFERS];
    const int count = list_buffers(flow, list);
    double total = 0, largest = 0;
    for (int i = 0; i < count; i++) {
        total += (double)list[i].bytes;
        largest = fmax(largest, (double)list[i].bytes);
    }
    char what[64];
    snprintf(what, sizeof what, "motion between pictures of %dx%d", flow->grid.width, flow->grid.height);
    if (!compute_fits(flow->compute, total, largest, what, error)) return false;
    flow->program = program_get(flow->compute, "kernels/vision/flow.cl", 2);
    for (int i = 0; i < count; i++) *list[i].buffer = compute_buffer(flow->compute, list[i].bytes);
    return compute_check(flow->compute, error);
}

Flow *flow_create(Compute *compute, int width, int height, Error *error)
{
    if (min_int(width, height) < 1 || max_int(width, height) > FLOW_LONGEST_SIDE) {
        REFUSE(error, "cannot measure motion in pictures of %dx%d: each side must be 1 to %d pixels", width, height,
               FLOW_LONGEST_SIDE);
        return NULL;
    }
    Flow *flow = calloc(1, sizeof *flow);
    if (!flow) {
        OUT_OF_MEMORY(error);
        return NULL;
    }
    flow->compute = compute;
    plan_levels(flow, width, height);
    if (allocate(flow, error)) return flow;
    flow_destroy(flow);
    return NULL;
}

void flow_destroy(Flow *flow)
{
    if (!flow) return;
    Allotment list[MAX_BUFFERS];
    const int count = list_buffers(flow, list);
    for (int i = 0; i < count; i++) compute_release(flow->compute, list[i].buffer);
    free(flow);
}

static Extent cells_of(Grid grid, int planes)
{
    return (Extent){grid.width, grid.height, planes};
}

void flow_add_picture(Flow *flow, cl_mem rgba, int pitch)
{
    const Grid picture = {.width = flow->grid.width, .height = flow->grid.height, .pitch = pitch};
    for (Level *level = flow->levels; level < flow->levels + flow->level_count; level++) {
        swap_buffers(&level->grey[EARLIER], &level->grey[LATER]);
        swap_buffers(&level->detail[EARLIER], &level->detail[LATER]);
        swap_buffers(&level->texture[EARLIER], &level->texture[LATER]);
        const Grid grid = level->grid;
        const Extent cells = cells_of(grid, 1);
        if (level == flow->levels)
            LAUNCH(flow->program, "halve_picture", cells, level->grey[LATER], grid, rgba, picture);
        else
            LAUNCH(flow->program, "halve_grey", cells, level->grey[LATER], grid, level[-1].grey[LATER], level[-1].grid);
        LAUNCH(flow->program, "find_detail", cells, level->detail[LATER], level->grey[LATER], grid);
        LAUNCH(flow->program, "find_texture", cells, level->texture[LATER], level->detail[LATER], grid);
    }
    flow->picture_count = min_int(flow->picture_count + 1, 2);
}

void flow_forget(Flow *flow)
{
    flow->picture_count = 0;
}

static void try_neighbours(Program *program, Level *level, int reach)
{
    const Grid grid = level->grid;
    const Extent cells = cells_of(grid, 1);
    cl_mem mismatches = level->terms;
    LAUNCH(program, "try_candidates", cells, mismatches, level->motion, level->texture[EARLIER], level->texture[LATER],
           grid, reach);
    LAUNCH(program, "keep_best", cells, level->spare, level->motion, mismatches, grid, reach);
    swap_buffers(&level->motion, &level->spare);
}

static void refine(Program *program, Level *level, int sweeps)
{
    const Grid grid = level->grid;
    const Extent cells = cells_of(grid, 1);
    LAUNCH(program, "warp_texture", cells, level->warped, level->motion, level->texture[LATER], grid);
    LAUNCH(program, "linearise", cells, level->terms, level->motion, level->texture[EARLIER], level->warped, grid);
    LAUNCH(program, "assemble", cells, level->system, level->motion, level->terms, level->grey[EARLIER], grid);
    for (int sweep = 0; sweep < sweeps; sweep++) {
        LAUNCH(program, "relax", cells, level->spare, level->motion, level->system, grid, sweep ? overshoot : 0.0F);
        swap_buffers(&level->motion, &level->spare);
    }
    LAUNCH(program, "filter_median", cells_of(grid, 2), level->spare, level->motion, grid);
    swap_buffers(&level->motion, &level->spare);
}

static void descend_pyramid(Flow *flow)
{
    for (int index = flow->level_count - 1; index >= 0; index--) {
        Level *level = &flow->levels[index];
        const Effort *effort = &efforts[min_int(index, COUNT_OF(efforts) - 1)];
        if (index == flow->level_count - 1) {
            compute_clear(flow->compute, level->motion);
        } else {
            const Level *coarser = level + 1;
            LAUNCH(flow->program, "enlarge", cells_of(coarser->grid, 2), level->motion, level->grid, coarser->motion,
                   coarser->grid);
            for (int round = 0; round < MAX_ROUNDS && effort->reaches[round]; round++)
                try_neighbours(flow->program, level, effort->reaches[round]);
        }
        for (int warp = 0; warp < effort->warps; warp++) refine(flow->program, level, effort->sweeps);
    }
}

static void keep_moving(Flow *flow)
{
    Level *level = &flow->levels[0];
    Program *program = flow->program;
    const Grid grid = level->grid;
    const Extent cells = cells_of(grid, 1), columns = {grid.width, 1, 1}, once = {1, 1, 1};
    cl_mem products = level->system;
    LAUNCH(program, "warp_detail", cells, level->warped, level->motion, level->detail[LATER], grid);
    LAUNCH(program, "sum_products", cells, products, level->detail[EARLIER], level->detail[LATER], level->warped, grid);
    LAUNCH(program, "tally_noise", columns, flow->tallies, products, grid);
    LAUNCH(program, "find_damping", once, flow->damping, flow->tallies, grid);
    LAUNCH(program, "gate_motion", cells, level->spare, level->motion, products, flow->damping, grid);
    swap_buffers(&level->motion, &level->spare);
}

static FlowField measure(Flow *flow, bool only_moving)
{
    const Grid grid = flow->grid;
    if (flow->picture_count < 2) {
        compute_clear(flow->compute, flow->result);
    } else {
        descend_pyramid(flow);
        if (only_moving) keep_moving(flow);
        const Level *finest = &flow->levels[0];
        LAUNCH(flow->program, "enlarge", cells_of(finest->grid, 2), flow->result, grid, finest->motion, finest->grid);
    }
    return (FlowField){flow->result, grid.width, grid.height, grid.pitch, grid.plane};
}

FlowField flow_measure(Flow *flow)
{
    return measure(flow, false);
}

FlowField flow_measure_moving(Flow *flow)
{
    return measure(flow, true);
}
