/* The solver's start, and the phases of a step. */
#include "sim/lbm/water.h"

#include <stdlib.h>
#include <string.h>

#include "core/base/numbers.h"
#include "sim/lbm/levels.h"
#include "sim/lbm/setting.h"
#include "sim/lbm/share.h"
#include "sim/lbm/tile_update.h"
#include "sim/lbm/time_step.h"
#include "sim/lbm/wanted.h"

enum { STEPS_FOR_COLOUR = 2 };

static const float fastest_brush = 0.25F; /* cells in a step, until the next survey has shortened it */

Water *water_create(const Shapes *shapes, Error *error)
{
    Compute *compute = shapes->compute;
    const Scene *scene = shapes->scene;
    Water *water = calloc(1, sizeof *water);
    if (!water) {
        OUT_OF_MEMORY(error);
        return NULL;
    }
    water->compute = compute;
    water->scene = scene;
    water->shapes = shapes;
    water->dimensions = scene->dimensions;
    water->cell_size = scene_cell_size(scene);
    scene_cells(scene, scene->domain.cells, water->cells);
    water->first_gravity = scene->domain.gravity;

    water->fills = compute_buffer(compute, sizeof(WaterBrush[MAX_FILLS]));
    if (water_reset(water, error)) return water;
    water_destroy(water);
    return NULL;
}

void water_destroy(Water *water)
{
    if (!water) return;
    tiles_close(&water->tiles);
    tile_map_free(&water->wanted);
    plan_free(&water->plan);
    compute_release(water->compute, &water->fills);
    compute_release(water->compute, &water->window);
    movers_release(water);
    spray_release(&water->spray, water->compute);
    free(water);
}

static WaterBrush in_lattice_units(const Water *water, WaterBrush brush)
{
    const float *velocity = brush.velocity;
    const float speed = sqrtf(velocity[0] * velocity[0] + velocity[1] * velocity[1] + velocity[2] * velocity[2]);
    const float unit = fmaxf((float)water_speed_unit(water), speed / fastest_brush);
    for (int axis = 0; axis < 3; axis++) brush.velocity[axis] /= unit;
    return brush;
}

bool water_reset(Water *water, Error *error)
{
    const Scene *scene = water->scene;
    const Bounds bounds = setting_bounds(scene, &water->first_gravity);
    tiles_close(&water->tiles);
    tiles_open(&water->tiles, water->compute, water->dimensions, bounds, setting_layout(scene), setting_levels(scene),
               scene->water.memory * 1e6);
    water->tiles.communicator = scene->communicator;
    water->tiles.links_all = setting_walls_move(scene);
    water->time_step = water->least_time_step =
        fmin(pace_first_step(scene), pace_longest_step(scene, shapes_fastest(water->shapes), 0));
    water->time = water->mass_entered = water->mass_left = water->visitor_speed = 0;
    water->steps = water->liquid_updates = water->visitor_count = 0;
    water->survey = (Survey){0};
    water->down_before = -1;
    water->regrid_step = -1;
    memset(water->fine_cells, 0, sizeof water->fine_cells);
    water->awaits_outline = true;
    movers_forget(water);
    spray_release(&water->spray, water->compute);

    WaterBrush fills[MAX_FILLS] = {0};
    const int count = setting_fills(water->shapes, fills);
    for (int i = 0; i < count; i++) fills[i] = in_lattice_units(water, fills[i]);
    compute_write(water->compute, water->fills, 0, sizeof fills, fills);
    return survey_start(water, fills, count, error);
}

void water_brush(Water *water, WaterBrush brush)
{
    if (water->visitor_count == MAX_VISITOR_BRUSHES) return;
    water->visitors[water->visitor_count++] = brush;
    const float *velocity = brush.velocity;
    water->visitor_speed = fmax(water->visitor_speed, hypotf(hypotf(velocity[0], velocity[1]), velocity[2]));
}

static void pour_outline_once(Water *water)
{
    if (!water->awaits_outline || !water->shapes->sees_visitor) return;
    water->awaits_outline = false;
    const Parts *fills = &water->scene->fills;
    for (const Part *part = fills->at; part < fills->at + fills->count; part++)
        if (part->outline) water_brush(water, setting_brush(water->shapes, part, BRUSH_POUR));
}

/* Surveys come at fixed steps, and at once when a visitor pours where there are no tiles. */
static bool survey_is_due(const Water *water)
{
    if (water->steps % TILE_UPDATE_INTERVAL == 0)
        return water->steps > 0 || water->scene->emitters.count || water->visitor_count;
    for (int i = 0; i < water->visitor_count && !water->at_budget; i++)
        if (water->visitors[i].kind == BRUSH_POUR && !tiles_cover_shape(water, water->visitors[i].shape)) return true;
    return false;
}

static void press_by_tension(Water *water)
{
    const WaterSettings *settings = &water->scene->water;
    const int plane = water->tiles.layout.tension;
    if (!plane) return;
    Program *program = water_program(water, "kernels/sim/lbm/surface_tension.cl");
    const double tension =
        settings->surface_tension * pow(water->time_step, 2) / (settings->density * pow(water->cell_size, 3));
    HALO_LAUNCH(&water->tiles, 0, planes_from(PLANE_STATE, 1), program, "smooth_fill", PLANE_STATE, plane);
    HALO_LAUNCH(&water->tiles, 0, planes_from(plane, 1), program, "smooth_fill", plane, plane + 1);
    HALO_LAUNCH(&water->tiles, 0, planes_from(plane + 1, 1), program, "laplace_pressure", plane + 1, plane,
                (float)tension);
}

static void apply_brush(Water *water, WaterBrush brush, int stamp)
{
    if (brush.kind == BRUSH_POUR && water->at_budget) return;
    /* A shape that lay between the cells' centres would do nothing. */
    const float half_cell = 0.5F * (float)water->cell_size;
    for (int axis = brush.shape.sdf ? 2 : 0; axis < water->dimensions && brush.shape.radius == 0; axis++)
        brush.shape.half_sides[axis] = fmaxf(brush.shape.half_sides[axis], 1.001F * half_cell);
    if (brush.shape.radius > 0) brush.shape.radius = fmaxf(brush.shape.radius, 1.75F * half_cell);
    for (int level = 0; level < (brush.kind == BRUSH_PUSH ? water->tiles.levels : 1); level++)
        TILES_LAUNCH_SORT(&water->tiles, level, water_program(water, "kernels/sim/lbm/brush.cl"), "brush_tiles",
                          water->shapes->store, in_lattice_units(water, brush), (float)ldexp(water->cell_size, level),
                          stamp);
}

static void apply_brushes(Water *water, int stamp)
{
    const Scene *scene = water->scene;
    const Parts *const lists[] = {
        [BRUSH_POUR] = &scene->emitters, [BRUSH_DRAIN] = &scene->sinks, [BRUSH_PUSH] = &scene->pumps};
    for (int i = 0; i < water->visitor_count; i++) apply_brush(water, water->visitors[i], stamp);
    water->visitor_count = 0;
    for (int kind = 0; kind < COUNT_OF(lists); kind++)
        for (const Part *part = lists[kind]->at; part < lists[kind]->at + lists[kind]->count; part++)
            if (part_acts(part, water->time)) apply_brush(water, setting_brush(water->shapes, part, kind), stamp);
}

uint32_t water_streamed_planes(Water *water, int level)
{
    const TileLayout *layout = tiles_layout(&water->tiles, level);
    return planes_from(PLANE_STATE, 1) | planes_from(PLANE_EXCESS, 1) |
           planes_from(layout->moments, MOMENT_COUNT(water->dimensions)) | colour_planes(layout);
}

/* Each phase only gathers from the tiles round it, and is complete before the next begins. */
bool water_begin_step(Water *water, Error *error)
{
    Compute *compute = water->compute;
    Tiles *tiles = &water->tiles;
    compute_stage(compute, "survey");
    pour_outline_once(water);
    if (survey_is_due(water) && !survey_water(water, error)) return false;

    if (tiles->levels > 1) levels_step(water);
    compute_stage(compute, "stream");
    press_by_tension(water);
    HALO_LAUNCH(tiles, 0, water_streamed_planes(water, 0), water_program(water, "kernels/sim/lbm/stream.cl"),
                "stream_and_collide", setting_physics(water));
    swap_planes(&tiles->layout.moments, &tiles->layout.next_moments);
    return true;
}

bool water_end_step(Water *water, Error *error)
{
    Compute *compute = water->compute;
    Tiles *tiles = &water->tiles;
    const LbmParameters physics = setting_physics(water);
    movers_move(water, physics.stamp);
    if (!spray_step(water, physics.stamp, error)) return false;
    compute_stage(compute, "convert");
    apply_brushes(water, physics.stamp);
    if (water->between_passes.run) water->between_passes.run(water->between_passes.context, water);
    compute_stage(compute, "convert");
    const uint32_t colours = colour_planes(&tiles->layout),
                   flows = planes_from(tiles->layout.moments + 1, water->dimensions);
    HALO_LAUNCH(tiles, 0, planes_from(PLANE_PENDING, 1) | flows | colours,
                water_program(water, "kernels/sim/lbm/convert.cl"), "convert_cells", physics);

    if (tiles->layout.colour && water->steps % STEPS_FOR_COLOUR == 0) {
        compute_stage(compute, "colour");
        HALO_LAUNCH(tiles, 0, planes_from(PLANE_STATE, 1) | colours, water_program(water, "kernels/sim/lbm/advect_dye.cl"),
                    "advect_dye", (float)STEPS_FOR_COLOUR);
        swap_planes(&tiles->layout.colour, &tiles->layout.next_colour);
    }
    compute_stage(compute, NULL);
    water->down_before = physics.down;
    water->time += water->time_step;
    water->steps++;
    return compute_check(compute, error);
}
