#include "sim/lbm/sources.h"

#include <stdlib.h>

#include "core/base/assert.h"
#include "core/base/hash.h"
#include "core/base/numbers.h"
#include "sim/lbm/inlet.h"
#include "sim/lbm/parameters.h"

enum { MAX_TRAIL_DABS = 64 }; /* in one step; an emitter that would need more leaves no trail */

static const char sink_source[] = "kernels/sim/lbm/sink.cl";
static const float fastest_brush = 0.25F; /* cells in a step; a faster brush is slowed until the next tile update */

void lbm_add_brush(LbmSolver *lbm, LbmBrush brush)
{
    ASSERT(brush.kind == BRUSH_POUR || brush.kind == BRUSH_DRAIN || brush.kind == BRUSH_PUSH);
    if (lbm->brush_count == lbm->brush_room) {
        const int room = 2 * lbm->brush_room + 64;
        LbmBrush *grown = realloc(lbm->brushes, (size_t)room * sizeof *grown);
        if (!grown) {
            compute_note(lbm->compute, CL_OUT_OF_HOST_MEMORY, "queuing a brush");
            return;
        }
        lbm->brushes = grown;
        lbm->brush_room = room;
    }
    lbm->brushes[lbm->brush_count++] = brush;
    const float *velocity = brush.velocity;
    lbm->brush_speed = fmax(lbm->brush_speed, hypotf(hypotf(velocity[0], velocity[1]), velocity[2]));
}

LbmBrush brush_in_lattice_units(const LbmSolver *lbm, LbmBrush brush)
{
    const float unit = fmaxf((float)lbm_speed_unit(lbm), glm_vec3_norm(brush.velocity) / fastest_brush);
    for (int axis = 0; axis < 3; axis++) brush.velocity[axis] /= unit;
    return brush;
}

/* Widens a shape that is so small that it could lie between the cells' centres, and do nothing. */
static Shape widened(const LbmSolver *lbm, Shape shape)
{
    const float half_cell = 0.5F * (float)lbm->cell_size;
    for (int axis = shape.sdf ? 2 : 0; axis < lbm->dimensions && shape.radius == 0; axis++) {
        const bool is_round = shape.cylinder && shape.cylinder != axis + 1;
        shape.half_sides[axis] = fmaxf(shape.half_sides[axis], (is_round ? 1.42F : 1.001F) * half_cell);
    }
    if (shape.radius > 0) shape.radius = fmaxf(shape.radius, 1.75F * half_cell);
    return shape;
}

/* Fills the shape at even steps from `from` to where it is. Neighbouring dabs overlap by half their least width. */
static void queue_trail(LbmSolver *lbm, LbmBrush brush, const float from[3])
{
    const Shape end = widened(lbm, brush.shape);
    double dabs = 1;
    for (int axis = 0; axis < min_int(lbm->dimensions, 3); axis++) {
        const double stride = end.sdf ? lbm->cell_size : end.half_sides[axis] + end.radius;
        dabs = fmax(dabs, ceil(fabsf(end.centre[axis] - from[axis]) / stride));
    }
    const int count = dabs <= MAX_TRAIL_DABS ? (int)dabs : 1;
    for (int dab = 0; dab < count; dab++) {
        glm_vec3_lerp((float *)end.centre, (float *)from, (float)dab / (float)count, brush.shape.centre);
        lbm_add_brush(lbm, brush);
    }
}

void sources_queue_fills(LbmSolver *lbm)
{
    const Parts *emitters = &lbm->scene->emitters;
    for (int i = 0; i < emitters->count; i++) {
        EmitterState *state = &lbm->sources.emitters[i];
        const bool had_acted = state->has_acted;
        if (!(state->has_acted = part_acts(&emitters->at[i], lbm->time))) continue;
        LbmBrush brush = lbm_brush_of_part(lbm->shapes, &emitters->at[i], BRUSH_POUR);
        brush.fills_only_air = 1;
        /* The scene has already moved on to the step's end, so even the first step may have a trail. */
        const float travel = had_acted || lbm->steps == 0 ? glm_vec3_distance(brush.shape.centre, state->centre) : 0;
        const bool has_jumped =
            shapes_emitter_jumped(lbm->shapes, &emitters->at[i], travel, lbm->time + lbm->time_step, lbm->time_step);
        if (travel > glm_vec3_norm(brush.velocity) * lbm->time_step && !has_jumped)
            queue_trail(lbm, brush, state->centre);
        else if (!had_acted || has_jumped)
            lbm_add_brush(lbm, brush);
        glm_vec3_copy(brush.shape.centre, state->centre);
    }
}

static void apply_brush(LbmSolver *lbm, LbmBrush brush, int stamp)
{
    /* Nothing is poured while memory is short. The owner reads `at_budget`, and tells the user. */
    if (brush.kind == BRUSH_POUR && lbm->at_budget) return;
    brush.shape = widened(lbm, brush.shape);
    for (int level = 0; level < (brush.kind == BRUSH_PUSH ? lbm->tiles.levels : 1); level++)
        TILES_LAUNCH_CLASS(&lbm->tiles, level, lbm_program(lbm, "kernels/sim/lbm/brush.cl"), "brush_tiles",
                           lbm->shapes->store, brush_in_lattice_units(lbm, brush), (float)ldexp(lbm->cell_size, level),
                           (float)lbm_sealed_delta_rho(lbm), stamp);
}

static void emit(LbmSolver *lbm, Inlet *inlet, LbmBrush brush, int stamp)
{
    if (lbm->at_budget || !inlet_update(inlet, lbm, &brush)) return;
    TILES_LAUNCH(&lbm->tiles, lbm_program(lbm, "kernels/sim/lbm/emitter.cl"), "emit_tiles", lbm->shapes->store,
                 brush_in_lattice_units(lbm, brush), inlet->areas.buffer, inlet->box, (float)lbm->cell_size,
                 (float)lbm_sealed_delta_rho(lbm), stamp);
}

static void apply_emitter(LbmSolver *lbm, int index, int stamp)
{
    LbmBrush brush = lbm_brush_of_part(lbm->shapes, &lbm->scene->emitters.at[index], BRUSH_POUR);
    if (glm_vec3_norm(brush.velocity) > 0) {
        emit(lbm, &lbm->sources.emitters[index].inlet, brush, stamp);
        return;
    }
    /* It is kept full. One layer of cells would have no weight above it to make it overflow. */
    const int down = lbm_parameters(lbm).down;
    if (down >= 0 && SHAPE_IS_BOX(brush.shape))
        brush.shape.half_sides[down / 2] = fmaxf(brush.shape.half_sides[down / 2], 1.001F * (float)lbm->cell_size);
    apply_brush(lbm, brush, stamp);
}

static void open_sink(LbmSolver *lbm, Shape shape, int stamp)
{
    const LbmBrush brush = {.kind = BRUSH_DRAIN, .shape = widened(lbm, shape)};
    TILES_LAUNCH(&lbm->tiles, lbm_program(lbm, sink_source), "open_sink", lbm->shapes->store, brush,
                 (float)lbm->cell_size, stamp);
}

static void apply_sinks(LbmSolver *lbm, int stamp)
{
    const Parts *sinks = &lbm->scene->sinks;
    if (!sinks->count) return;
    uint64_t digest = HASH_START;
    for (const Part *part = sinks->at; part < sinks->at + sinks->count; part++) {
        const Shape shape = shapes_find(lbm->shapes, part);
        if (part_acts(part, lbm->time)) digest = hash_bytes(digest, &shape, sizeof shape);
    }
    if (digest != lbm->sources.sinks_digest)
        TILES_LAUNCH(&lbm->tiles, lbm_program(lbm, sink_source), "close_sinks", lbm_domain(lbm), stamp);
    lbm->sources.sinks_digest = digest;
    for (const Part *part = sinks->at; part < sinks->at + sinks->count; part++)
        if (part_acts(part, lbm->time)) open_sink(lbm, shapes_find(lbm->shapes, part), stamp);
}

void sources_apply(LbmSolver *lbm, int stamp)
{
    const Scene *scene = lbm->scene;
    for (int i = 0; i < lbm->brush_count; i++) apply_brush(lbm, lbm->brushes[i], stamp);
    lbm->brush_count = 0;
    for (int i = 0; i < scene->emitters.count; i++)
        if (part_acts(&scene->emitters.at[i], lbm->time)) apply_emitter(lbm, i, stamp);
    apply_sinks(lbm, stamp);
    for (const Part *part = scene->pumps.at; part < scene->pumps.at + scene->pumps.count; part++)
        if (part_acts(part, lbm->time)) apply_brush(lbm, lbm_brush_of_part(lbm->shapes, part, BRUSH_PUSH), stamp);
}

void sources_warm_up(LbmSolver *lbm)
{
    const float size = (float)lbm->cell_size;
    const LbmBrush brush = {.shape = {{size, size, size}, .radius = size}, .velocity = {1}};
    if (lbm->scene->emitters.count) emit(lbm, &lbm->sources.emitters[0].inlet, brush, 1);
    if (lbm->scene->sinks.count) open_sink(lbm, brush.shape, 1);
}

void sources_release(LbmSolver *lbm)
{
    for (int i = 0; i < MAX_PARTS; i++) compute_release(lbm->compute, &lbm->sources.emitters[i].inlet.areas.buffer);
}

void sources_reset(LbmSolver *lbm)
{
    sources_release(lbm);
    lbm->sources = (Sources){0};
    for (int i = 0; i < lbm->scene->emitters.count; i++) {
        Shape shape = shapes_find(lbm->shapes, &lbm->scene->emitters.at[i]);
        glm_vec3_copy(shape.centre, lbm->sources.emitters[i].centre);
    }
}

/* In an older checkpoint every emitter is filled once more, as it then was in each step. */
void sources_serialize(LbmSolver *lbm, Archive *archive)
{
    if (archive_reads(archive)) sources_reset(lbm);
    for (int i = 0; i < lbm->scene->emitters.count && archive_version(archive) >= 4; i++) {
        archive_serialize_flag(archive, "emitter_has_acted", &lbm->sources.emitters[i].has_acted);
        SERIALIZE(archive, "emitter_centre", lbm->sources.emitters[i].centre);
    }
}
