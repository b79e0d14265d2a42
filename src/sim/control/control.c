#include "sim/control/control.h"

#include <stdlib.h>
#include <string.h>

#include "core/base/assert.h"
#include "core/base/numbers.h"
#include "sim/control/shape_target.h"

/* Nodes are made coarser until there are at most MOST_NODES, or each has LARGEST_BLOCK cells along an axis. */
enum { LARGEST_BLOCK = 4, MOST_NODES = 300000 };

void control_reset(Control *control, Compute *compute)
{
    cl_mem *const buffers[] = {&control->target_field, &control->sampled, &control->scratch, &control->force_field};
    for (int i = 0; i < COUNT_OF(buffers); i++) compute_release(compute, buffers[i]);
    nuclei_release(&control->nuclei, compute);
    free(control->host_target_field);
    free(control->target.particles.at);
    *control = (Control){.recording = control->recording};
}

void control_release(Control *control, Compute *compute)
{
    control_reset(control, compute);
    free(control->recording.all.at);
    free(control->recording.starts);
}

static bool allocate_nodes(Control *control, const ControlSettings *settings, const Shapes *shapes, Error *error)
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
    if (!compute_fits(shapes->compute, plane * (TARGET_PLANES + 2 * SAMPLED_PLANES + FORCE_PLANES),
                      plane * SAMPLED_PLANES, "the domain of [control]", error))
        return false;
    control->block = block;
    control->nodes = grid_make(nodes, NULL, scene->dimensions);
    control->target_field = grid_buffer(shapes->compute, control->nodes, TARGET_PLANES);
    control->sampled = grid_buffer(shapes->compute, control->nodes, SAMPLED_PLANES);
    control->scratch = grid_buffer(shapes->compute, control->nodes, SAMPLED_PLANES);
    control->force_field = grid_buffer(shapes->compute, control->nodes, FORCE_PLANES);
    control->cells = scene->domain.cells;
    return true;
}

/* Splats a particle: each node gets the fraction of it that the particle's cube covers. `half` is half of the cube's
 * side, in nodes. */
static void splat_particle(Control *control, const ControlParticle *particle, int dimensions, float per_spacing,
                           float half)
{
    const Grid *nodes = &control->nodes;
    const float inset = (1 - SPLAT_SIDE) / 2;
    float from[3] = {0}, to[3] = {1, 1, 1};
    for (int axis = 0; axis < min_int(dimensions, 3); axis++) {
        from[axis] = glm_clamp(particle->position[axis] * per_spacing - half + inset, 0, (float)nodes->cells[axis]);
        to[axis] = glm_clamp(particle->position[axis] * per_spacing + half - inset, 0, (float)nodes->cells[axis]);
    }
    for (int axis = 0; axis < 3; axis++) {
        control->bounds.low[axis] = glm_min(control->bounds.low[axis], from[axis]);
        control->bounds.high[axis] = glm_max(control->bounds.high[axis], to[axis]);
    }
    for (int z = (int)from[2]; (float)z < to[2]; z++)
        for (int y = (int)from[1]; (float)y < to[1]; y++)
            for (int x = (int)from[0]; (float)x < to[0]; x++) {
                const float at[3] = {(float)x, (float)y, (float)z};
                float share = particle->coverage, *node = control->host_target_field + grid_index(nodes, x, y, z);
                for (int axis = 0; axis < 3; axis++)
                    share *= glm_min(to[axis], at[axis] + 1) - glm_max(from[axis], at[axis]);
                node[0] += share;
                for (int k = 0; k < 3; k++) node[(TARGET_VELOCITY + k) * nodes->plane] += share * particle->velocity[k];
            }
}

static bool splat_particles(Control *control, const Shapes *shapes, double spacing, Error *error)
{
    const ControlParticles *particles = &control->target.particles;
    const size_t bytes = (size_t)control->nodes.plane * TARGET_PLANES * sizeof(float);
    if (!control->host_target_field && !(control->host_target_field = malloc(bytes))) return OUT_OF_MEMORY(error);
    memset(control->host_target_field, 0, bytes);
    control->bounds = (SampleBounds){{1e9F, 1e9F, 1e9F}, {0, 0, 0}};
    for (int i = 0; i < particles->count; i++) {
        splat_particle(control, &particles->at[i], shapes->scene->dimensions, (float)(1 / spacing),
                       (float)(particles->spacing / spacing / 2));
    }
    compute_write(shapes->compute, control->target_field, 0, bytes, control->host_target_field);
    return true;
}

static void fill_shape(Control *control, const ControlSettings *settings, const Shapes *shapes, double spacing)
{
    const ShapeTarget target = {control->target.shape, (float)spacing, (float)settings->inflate};
    const NodeBox box = shape_target_box(&target, &control->nodes, shapes->scene->dimensions);
    for (int axis = 0; axis < 3; axis++) {
        control->bounds.low[axis] = (float)box.low[axis];
        control->bounds.high[axis] = (float)box.high[axis];
    }
    shape_target_fill(&target, shapes, control->nodes, control->target_field, control->scratch);
}

static bool has_target(const Control *control, const ControlSettings *settings, const Shapes *shapes)
{
    if (!target_is_shape(settings)) return control->target.particles.count > 0;
    bool has_room = true;
    for (int axis = 0; axis < 3; axis++) has_room &= control->bounds.low[axis] < control->bounds.high[axis];
    return has_room && (!settings->target.outline || shapes->sees_visitor);
}

int control_particle_count(const Control *control, Compute *compute)
{
    if (control->host_target_field || !control->target_field) return control->target.particles.count;
    const float *coverage = compute_map(compute, control->target_field);
    int count = 0;
    for (int i = 0; coverage && i < control->nodes.plane; i++) count += coverage[i] > 0;
    compute_unmap(compute, control->target_field, coverage);
    return count;
}

bool control_update_target(Control *control, const ControlSettings *settings, const Shapes *shapes, double time,
                           Error *error)
{
    control->is_idle = true;
    if (!part_acts(&settings->target, time)) return true;
    compute_stage(shapes->compute, "control");
    if (!allocate_nodes(control, settings, shapes, error)) return false;
    const double spacing = control->block * scene_cell_size(shapes->scene);
    bool changed;
    if (!target_update(&control->target, settings, shapes, &control->recording, spacing, time, &changed, error))
        return false;
    if (changed && target_is_shape(settings))
        fill_shape(control, settings, shapes, spacing);
    else if (changed && !splat_particles(control, shapes, spacing, error))
        return false;
    control->nuclei_are_stale |= changed;
    /* A first step runs even without a target, to compile the kernels. */
    control->is_idle = !has_target(control, settings, shapes) && time > 0;
    return true;
}

/* The number of blur passes. Two of Thürey's kernels of radius h have a variance of 2h²/11, and a pass adds 1/2. */
static int blurs_of(const ControlSettings *settings)
{
    return max_int((int)lround(4 * settings->reach * settings->reach / 11), 1);
}

NodeBox control_box(const Control *control, const ControlSettings *settings, int lanes)
{
    NodeBox box;
    const int margin = blurs_of(settings) + 2;
    for (int axis = 0; axis < 3; axis++) {
        const bool to_floor = axis == 1 && settings->updraught > 0;
        box.high[axis] = min_int((int)ceilf(control->bounds.high[axis]) + margin, control->nodes.cells[axis]);
        box.low[axis] = to_floor ? 0 : (int)clamp((int)control->bounds.low[axis] - margin, 0, box.high[axis] - 1);
    }
    box.low[0] -= box.low[0] % lanes;
    return box;
}

static Program *nodes_program(const Shapes *shapes)
{
    return program_get(shapes->compute, "kernels/sim/control/nodes.cl", shapes->scene->dimensions);
}

void control_clear_samples(Control *control, const Shapes *shapes, NodeBox box)
{
    LAUNCH(nodes_program(shapes), "clear_samples", node_box_extent(box), control->sampled, control->nodes, box);
}

void control_find_forces(Control *control, const ControlSettings *settings, const Shapes *shapes, double seconds,
                         bool is_gas)
{
    ASSERT(!control->is_idle && seconds > 0);
    const Scene *scene = shapes->scene;
    Program *program = nodes_program(shapes);
    const Grid nodes = control->nodes;
    const int blurs = blurs_of(settings);
    const NodeBox box = control_box(control, settings, shapes->compute->lanes);
    const Extent extent = node_box_extent(box);
    if (memcmp(&box, &control->force_box, sizeof box) != 0) compute_clear(shapes->compute, control->force_field);
    control->force_box = box;
    LAUNCH(program, "compute_potential", extent, control->sampled, control->target_field, nodes, box);
    for (int pass = 0; pass < blurs * scene->dimensions; pass++) {
        LAUNCH(program, "blur_nodes", extent, control->scratch, control->sampled, nodes, box, pass % scene->dimensions);
        swap_buffers(&control->sampled, &control->scratch);
    }
    /* A blurred step has a slope of at most 1 / √(π blurs), so this scale makes `attraction` the greatest pull. */
    ControlForces forces = {(float)(settings->attraction * sqrt(M_PI * blurs)), .updraught = (float)settings->updraught,
                            .steering = (float)(-expm1(-settings->steering * seconds) / seconds),
                            .detail = (float)settings->detail, .scales_by_fill = is_gas};
    /* Weightless water in the pool would be pressed up through the target, and the pool would evaporate from there. */
    forces.level =
        settings->evaporation > 0 ? (float)(settings->level / (control->block * scene_cell_size(scene))) : -1e9F;
    for (int axis = 0; axis < 3 && !is_gas; axis++)
        forces.lift[axis] = (float)(-settings->lift * scene->domain.gravity.at[axis]);
    LAUNCH(program, "compute_forces", ((Extent){extent.x, 1, extent.z}), control->force_field, control->sampled,
           control->target_field, nodes, box, forces);
}

void control_serialize(Control *control, const ControlSettings *settings, const Shapes *shapes, Archive *archive)
{
    Error error;
    bool has_begun = control->cells > 0;
    archive_serialize_flag(archive, "has_begun", &has_begun);
    if (archive_reads(archive)) control_reset(control, shapes->compute);
    if (!has_begun) return;
    if (!allocate_nodes(control, settings, shapes, &error)) archive_fail(archive, &error);
    archive_serialize_flag(archive, "is_idle", &control->is_idle);
    SERIALIZE(archive, "target.centre", control->target.centre);
    SERIALIZE(archive, "target.time", control->target.time);
    SERIALIZE(archive, "reach.low", control->bounds.low);
    SERIALIZE(archive, "reach.high", control->bounds.high);
    SERIALIZE(archive, "pushed.low", control->force_box.low);
    SERIALIZE(archive, "pushed.high", control->force_box.high);
    compute_serialize(shapes->compute, archive, "push", &control->force_field, 0);
    bool is_within = control->force_field != NULL;
    /* Only condensation reads the target field between two updates of the target. */
    if (settings->condensation + settings->evaporation > 0) {
        compute_serialize(shapes->compute, archive, "wish", &control->target_field, 0);
        is_within &= control->target_field != NULL;
    }
    for (int axis = 0; axis < 3; axis++)
        is_within &= control->bounds.low[axis] >= 0 && control->bounds.low[axis] <= 1e9F &&
                     control->bounds.high[axis] >= 0 && control->bounds.high[axis] <= (float)control->nodes.cells[axis];
    if (archive_require(archive, is_within, "reach") && archive_reads(archive)) control->target.fingerprint = 1;
}
