#include "sim/control/control.h"

#include <stdlib.h>
#include <string.h>

#include "core/base/hash.h"
#include "core/base/numbers.h"
#include "core/compute/merge.h"
#include "sim/control/nuclei.h"

enum { STEPS_FOR_PUSH = 4, LARGEST_BLOCK = 4, MOST_NODES = 300000 };

static const double most_condensed = 0.6; /* cells in a step; the surface itself moves a cell at most */
static const double nucleus_radius = 1.5; /* cells; less would have no liquid cell, and be removed as a lone drop */

void control_reset(Control *control, Compute *compute)
{
    cl_mem *const buffers[] = {&control->wish, &control->seen, &control->spare, &control->push};
    for (int i = 0; i < COUNT_OF(buffers); i++) compute_release(compute, buffers[i]);
    free(control->wished);
    free(control->target.guides.at);
    *control = (Control){.recording = control->recording};
}

void control_release(Control *control, Compute *compute)
{
    control_reset(control, compute);
    free(control->recording.all.at);
    free(control->recording.starts);
}

static bool lay_nodes(Control *control, const ControlSettings *settings, const Shapes *shapes, Error *error)
{
    const Scene *scene = shapes->scene;
    if (control->cells == scene->domain.cells) return true;
    control_reset(control, shapes->compute);
    int cells[3], nodes[3], block = 1;
    scene_cells(scene, scene->domain.cells, cells);
    for (;; block *= 2) {
        for (int axis = 0; axis < 3; axis++) nodes[axis] = divide_up(cells[axis], block);
        const bool is_coarse = (double)nodes[0] * nodes[1] * nodes[2] <= MOST_NODES;
        if (block == LARGEST_BLOCK || (is_coarse && M_SQRT2 * block * scene_cell_size(scene) > settings->spacing))
            break;
    }
    const double plane = grid_plane_bytes(nodes, scene->dimensions);
    if (!compute_fits(shapes->compute, plane * (WISH_PLANES + 2 * SEEN_PLANES + PUSH_PLANES), plane * SEEN_PLANES,
                      "the domain of [control]", error))
        return false;
    control->block = block;
    control->nodes = grid_make(nodes, NULL, scene->dimensions);
    control->wish = grid_buffer(shapes->compute, control->nodes, WISH_PLANES);
    control->seen = grid_buffer(shapes->compute, control->nodes, SEEN_PLANES);
    control->spare = grid_buffer(shapes->compute, control->nodes, SEEN_PLANES);
    control->push = grid_buffer(shapes->compute, control->nodes, PUSH_PLANES);
    if (!(control->wished = malloc((size_t)control->nodes.plane * WISH_PLANES * sizeof(float))))
        return OUT_OF_MEMORY(error);
    control->cells = scene->domain.cells;
    return true;
}

/* Each node gets the share of it that the guide's cube covers. `half` is half the cube's side, in nodes. */
static void spread(Control *control, const Guide *guide, int dimensions, float per_spacing, float half)
{
    const Grid *nodes = &control->nodes;
    float from[3] = {0}, to[3] = {1, 1, 1};
    for (int axis = 0; axis < min_int(dimensions, 3); axis++) {
        from[axis] = glm_clamp(guide->position[axis] * per_spacing - half + 1e-3F, 0, (float)nodes->cells[axis]);
        to[axis] = glm_clamp(guide->position[axis] * per_spacing + half - 1e-3F, 0, (float)nodes->cells[axis]);
    }
    for (int axis = 0; axis < 3; axis++) {
        control->reach.low[axis] = glm_min(control->reach.low[axis], from[axis]);
        control->reach.high[axis] = glm_max(control->reach.high[axis], to[axis]);
    }
    for (int z = (int)from[2]; (float)z < to[2]; z++)
        for (int y = (int)from[1]; (float)y < to[1]; y++)
            for (int x = (int)from[0]; (float)x < to[0]; x++) {
                const float at[3] = {(float)x, (float)y, (float)z};
                float share = guide->cover, *node = control->wished + grid_index(nodes, x, y, z);
                for (int axis = 0; axis < 3; axis++)
                    share *= glm_min(to[axis], at[axis] + 1) - glm_max(from[axis], at[axis]);
                node[0] += share;
                for (int k = 0; k < 3; k++) node[(WISH_FLOW + k) * nodes->plane] += share * guide->velocity[k];
            }
}

static void spread_guides(Control *control, const Shapes *shapes, double spacing)
{
    const Guides *guides = &control->target.guides;
    const size_t bytes = (size_t)control->nodes.plane * WISH_PLANES * sizeof(float);
    memset(control->wished, 0, bytes);
    control->reach = (Reach){{1e9F, 1e9F, 1e9F}, {0, 0, 0}};
    for (int i = 0; i < guides->count; i++) {
        spread(control, &guides->at[i], shapes->scene->dimensions, (float)(1 / spacing),
               (float)(guides->spacing / spacing / 2));
    }
    compute_write(shapes->compute, control->wish, 0, bytes, control->wished);
}

static bool follow_target(Control *control, const ControlSettings *settings, const Shapes *shapes, double time,
                          Error *error)
{
    control->is_idle = true;
    if (!part_acts(&settings->target, time)) return true;
    compute_stage(shapes->compute, "control");
    if (!lay_nodes(control, settings, shapes, error)) return false;
    const double spacing = control->block * scene_cell_size(shapes->scene);
    bool changed;
    if (!target_update(&control->target, settings, shapes, &control->recording, spacing, time, &changed, error))
        return false;
    if (changed) spread_guides(control, shapes, spacing);
    control->is_idle = control->target.guides.count == 0 && time > 0; /* a first step compiles the kernels */
    return true;
}

/* Two of Thürey's kernels, of reach h, have a variance of 2h²/11; a blur adds 1/2. */
static int blurs_of(const ControlSettings *settings)
{
    return max_int((int)lround(4 * settings->reach * settings->reach / 11), 1);
}

static NodeBox box_of(const Control *control, const ControlSettings *settings, int lanes)
{
    NodeBox box;
    const int margin = blurs_of(settings) + 2;
    for (int axis = 0; axis < 3; axis++) {
        const bool to_floor = axis == 1 && settings->updraught > 0;
        box.high[axis] = min_int((int)ceilf(control->reach.high[axis]) + margin, control->nodes.cells[axis]);
        box.low[axis] = to_floor ? 0 : (int)clamp((int)control->reach.low[axis] - margin, 0, box.high[axis] - 1);
    }
    box.low[0] -= box.low[0] % lanes;
    return box;
}

static Extent extent_of(NodeBox box)
{
    return (Extent){box.high[0] - box.low[0], box.high[1] - box.low[1], box.high[2] - box.low[2]};
}

static Program *nodes_program(const Shapes *shapes)
{
    return program_get(shapes->compute, "kernels/sim/control/nodes.cl", shapes->scene->dimensions);
}

/* The forces are to hold for these seconds. */
static void find_forces(Control *control, const ControlSettings *settings, const Shapes *shapes, double seconds)
{
    const Scene *scene = shapes->scene;
    Program *program = nodes_program(shapes);
    const Grid nodes = control->nodes;
    const int blurs = blurs_of(settings);
    const NodeBox box = box_of(control, settings, shapes->compute->lanes);
    const Extent extent = extent_of(box);
    if (memcmp(&box, &control->pushed, sizeof box) != 0) compute_clear(shapes->compute, control->push);
    control->pushed = box;
    LAUNCH(program, "find_want", extent, control->seen, control->wish, nodes, box);
    for (int pass = 0; pass < blurs * scene->dimensions; pass++) {
        LAUNCH(program, "blur_nodes", extent, control->spare, control->seen, nodes, box, pass % scene->dimensions);
        swap_buffers(&control->seen, &control->spare);
    }
    /* A blurred edge is at most 1 / √(π blurs) steep. */
    Forces forces = {(float)(settings->attraction * sqrt(M_PI * blurs)), .updraught = (float)settings->updraught,
                     .steering = (float)(-expm1(-settings->steering * seconds) / seconds),
                     .detail = (float)settings->detail, .is_smoke = !scene_has_liquid(scene)};
    for (int axis = 0; axis < 3 && !forces.is_smoke; axis++)
        forces.lift[axis] = (float)(-settings->lift * scene->domain.gravity.at[axis]);
    LAUNCH(program, "find_forces", ((Extent){extent.x, 1, extent.z}), control->push, control->seen, control->wish,
           nodes, box, forces);
}

static bool pour_nuclei(const Control *control, const ControlSettings *settings, Water *water, Error *error)
{
    const float spacing = (float)(control->block * water->cell_size);
    Nuclei nuclei;
    if (!nuclei_find(&nuclei, control->wished, &control->nodes, (float)settings->level / spacing, error)) return false;
    for (int i = 0; i < nuclei.count; i++) {
        WaterBrush brush = {BRUSH_POUR, {.radius = (float)(nucleus_radius * water->cell_size)}, .fills_only_air = 1};
        for (int axis = 0; axis < water->dimensions; axis++)
            brush.shape.centre[axis] = spacing * nuclei.positions[i][axis];
        water_brush(water, brush);
    }
    return true;
}

static bool push_water(Control *control, const ControlSettings *settings, Water *water, Error *error)
{
    const bool looks = water->steps % TILE_UPDATE_INTERVAL == 0 || control->cells != water->scene->domain.cells;
    if (looks && !follow_target(control, settings, water->shapes, water->time, error)) return false;
    const NodeBox box = control->is_idle ? (NodeBox){0} : box_of(control, settings, water->compute->lanes);
    int(*fine)[3] = water->fine_cells[settings - water->scene->controls];
    for (int i = 0; i < 6; i++) fine[i / 3][i % 3] = (i < 3 ? box.low : box.high)[i % 3] * control->block;
    if (control->is_idle) return true;
    compute_stage(water->compute, "control");
    Program *program = water_program(water, "kernels/sim/control/water.cl");
    const float unit = (float)water_speed_unit(water);
    if (looks) {
        if (settings->condensation > 0 && !pour_nuclei(control, settings, water, error)) return false;
        LAUNCH(nodes_program(water->shapes), "clear_seen", extent_of(box), control->seen, control->nodes, box);
        const Changes seen = changes_begin(water->tiles.communicator, water->compute, control->seen,
                                           sizeof(float[SEEN_WANT]) * control->nodes.plane);
        TILES_LAUNCH(&water->tiles, program, "see_water", control->seen, control->nodes, control->block, box, unit);
        changes_merge(seen);
        find_forces(control, settings, water->shapes, TILE_UPDATE_INTERVAL * water->time_step);
    }
    TILES_LAUNCH(&water->tiles, program, "push_water", control->push, control->nodes, control->block, box,
                 (float)(STEPS_FOR_PUSH * water->time_step), unit);
    return true;
}

static void condense(const Control *control, const ControlSettings *settings, Water *water)
{
    const double unit = water_speed_unit(water);
    const Condensing condensing = {.condensation = (float)fmin(settings->condensation / unit, most_condensed),
                                   .evaporation = (float)fmin(settings->evaporation / unit, most_condensed),
                                   .scatter = (float)fmin(settings->scatter / unit, water->scene->water.lattice_speed),
                                   .level = (float)(settings->level / water->cell_size),
                                   .seed = hash_pair((uint32_t)water->scene->domain.seed, (uint32_t)water->steps)};
    compute_stage(water->compute, "control");
    TILES_LAUNCH(&water->tiles, water_program(water, "kernels/sim/control/condense.cl"), "condense_water",
                 control->wish, control->nodes, control->block, condensing);
}

bool control_water(Control *control, const ControlSettings *settings, Water *water, Error *error)
{
    if (water->steps % STEPS_FOR_PUSH == 0 && !push_water(control, settings, water, error)) return false;
    const bool has_target = !control->is_idle && control->cells == water->scene->domain.cells;
    if (has_target && settings->condensation + settings->evaporation > 0) condense(control, settings, water);
    return true;
}

bool control_grid(Control *control, const ControlSettings *settings, Smoke *smoke, Error *error)
{
    const double step = smoke->scene->smoke.time_step;
    if (!follow_target(control, settings, smoke->shapes, (double)smoke->steps * step, error)) return false;
    if (control->is_idle) return true;
    Program *program = smoke_program(smoke, "kernels/sim/control/grid.cl");
    LAUNCH(program, "see_grid", grid_extent(control->nodes, 0), control->seen, control->nodes, control->block,
           smoke->velocity, smoke->grid, smoke->level, smoke->dye, smoke->dye_grid);
    find_forces(control, settings, smoke->shapes, step);
    LAUNCH(program, "push_grid", grid_extent(smoke->grid, 0), smoke->velocity, smoke->grid, control->push,
           control->nodes, control->block, (float)step);
    return true;
}

void control_serialize(Control *control, const ControlSettings *settings, const Shapes *shapes, Archive *archive)
{
    Error error;
    bool has_begun = control->cells > 0;
    archive_serialize_flag(archive, "has_begun", &has_begun);
    if (archive_reads(archive)) control_reset(control, shapes->compute);
    if (!has_begun) return;
    if (!lay_nodes(control, settings, shapes, &error)) archive_fail(archive, &error);
    archive_serialize_flag(archive, "is_idle", &control->is_idle);
    SERIALIZE(archive, "target.centre", control->target.centre);
    SERIALIZE(archive, "target.time", control->target.time);
    SERIALIZE(archive, "reach.low", control->reach.low);
    SERIALIZE(archive, "reach.high", control->reach.high);
    SERIALIZE(archive, "pushed.low", control->pushed.low);
    SERIALIZE(archive, "pushed.high", control->pushed.high);
    compute_serialize(shapes->compute, archive, "push", &control->push, 0);
    bool is_within = control->push != NULL;
    /* Only condensation reads the target between two looks. */
    if (settings->condensation + settings->evaporation > 0) {
        compute_serialize(shapes->compute, archive, "wish", &control->wish, 0);
        is_within &= control->wish != NULL;
    }
    for (int axis = 0; axis < 3; axis++)
        is_within &= control->reach.low[axis] >= 0 && control->reach.low[axis] <= 1e9F &&
                     control->reach.high[axis] >= 0 && control->reach.high[axis] <= (float)control->nodes.cells[axis];
    if (archive_require(archive, is_within, "reach") && archive_reads(archive)) control->target.fingerprint = 1;
}
