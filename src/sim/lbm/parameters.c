#include "sim/lbm/parameters.h"

#include "core/base/assert.h"
#include "core/base/numbers.h"
#include "core/base/vector.h"

/* How far liquid may go from the domain, in cells. Floats still resolve a sixteenth of a cell there. */
enum { FARTHEST = 1 << 19 };

Bounds lbm_bounds(const Scene *scene, const Numbers *gravity)
{
    Bounds bounds = {0};
    scene_cells(scene, scene->domain.cells, bounds.high);
    const int fall = (int)fmin(ceil(scene->water.fall_limit / scene_cell_size(scene)), FARTHEST);
    for (int wall = 0; wall < scene->wall_count; wall++) {
        const int axis = wall / 2, outward = wall % 2 ? 1 : -1;
        bounds.periodic[axis] = scene->walls[wall].type == WALL_PERIODIC;
        if (scene->walls[wall].type != WALL_NONE) continue;
        (wall % 2 ? bounds.high : bounds.low)[axis] += outward * (outward * gravity->at[axis] > 0 ? fall : FARTHEST);
    }
    return bounds;
}

TileLayout lbm_layout(const Scene *scene)
{
    const int moments = MOMENT_COUNT(scene->dimensions);
    TileLayout layout = {.moments = PLANE_MOMENTS, .next_moments = PLANE_MOMENTS + moments};
    int planes = PLANE_MOMENTS + 2 * moments;
    if (scene->water.colour) {
        layout.colour = planes;
        layout.next_colour = planes + 3;
        planes += 6;
    }
    if (scene->water.surface_tension > 0 || scene->water.air) {
        layout.tension = planes;
        planes += 2;
    }
    /* A halo exchange names planes by the bits of a 32-bit mask. */
    ASSERT(planes <= 32);
    layout.row_floats = planes * TILE_X;
    layout.tile_floats = TILE_HEADER + layout.row_floats * TILE_Y(scene->dimensions) * TILE_Z(scene->dimensions);
    return layout;
}

static float slip_of(const Wall *wall)
{
    return wall->type == WALL_FREE_SLIP ? 1 : wall->type == WALL_PART_SLIP ? (float)wall->slip : 0;
}

bool lbm_walls_move(const Scene *scene)
{
    bool any = false;
    for (int wall = 0; wall < scene->wall_count; wall++) any |= vector_length(scene->walls[wall].velocity.at) > 0;
    return any;
}

int lbm_level_count(const LbmSolver *lbm)
{
    const Scene *scene = lbm->scene;
    int cells[3], levels = lbm->options.is_single_level ? 1 : scene->water.levels;
    scene_cells(scene, scene->domain.cells, cells);
    const int shape[3] = {TILE_X, TILE_Y(scene->dimensions), TILE_Z(scene->dimensions)};
    for (int axis = 0; axis < min_int(scene->dimensions, 3); axis++) {
        const int type = scene->walls[2 * axis].type;
        while (levels > 1 && type != WALL_NONE &&
               (type == WALL_PERIODIC ? cells[axis] % (shape[axis] << (levels - 1)) : cells[axis] < 4 << levels))
            levels--;
    }
    return levels;
}

LbmParameters lbm_parameters(const LbmSolver *lbm)
{
    return lbm_parameters_at(lbm, 0);
}

/* With the level's cell Δx and step Δt: τ0 = 1/2 + 3 ν Δt / Δx², and gravity is g Δt² / Δx. */
LbmParameters lbm_parameters_at(const LbmSolver *lbm, int level)
{
    const Scene *scene = lbm->scene;
    const double step = ldexp(lbm->time_step, level), cell = ldexp(lbm->cell_size, level),
                 *gravity = scene->domain.gravity.at;
    LbmParameters parameters = {.relaxation_time = (float)(0.5 + 3 * scene->water.viscosity * step / (cell * cell)),
                                .smagorinsky_factor =
                                    (float)(18 * M_SQRT2 * scene->water.smagorinsky * scene->water.smagorinsky),
                                .down = -1,
                                .down_before = lbm->down_before,
                                .has_air = scene->water.air,
                                .sheds_thin_water = scene->spray.thin_water,
                                .counts_work = lbm->tiles.communicator != NULL,
                                .stamp = (int)(lbm->steps % (1 << 30)) + 1};
    for (int axis = 0; axis < lbm->dimensions; axis++) {
        parameters.gravity[axis] = (float)(gravity[axis] * step * step / cell);
        const double strongest = parameters.down < 0 ? 1e-20 : fabsf(parameters.gravity[parameters.down / 2]);
        if (fabsf(parameters.gravity[axis]) > strongest) parameters.down = 2 * axis + (gravity[axis] > 0);
    }
    for (int wall = 0; wall < scene->wall_count; wall++) parameters.has_slip |= slip_of(&scene->walls[wall]) > 0;
    for (int i = 0; i < scene->obstacles.count; i++) parameters.has_slip |= scene->obstacles.at[i].slip > 0;
    return parameters;
}

Triple lbm_lattice_gravity(const LbmSolver *lbm, int level)
{
    const LbmParameters parameters = lbm_parameters_at(lbm, level);
    return (Triple){{parameters.gravity[0], parameters.gravity[1], parameters.gravity[2]}};
}

LbmDomain lbm_domain(const LbmSolver *lbm)
{
    return lbm_domain_at(lbm, 0);
}

LbmDomain lbm_domain_at(const LbmSolver *lbm, int level)
{
    const Scene *scene = lbm->scene;
    const Bounds on_level = tiles_bounds(&lbm->tiles, level), *bounds = &on_level;
    const LbmParameters parameters = lbm_parameters_at(lbm, level);
    LbmDomain domain = {.cell_size = (float)ldexp(lbm->cell_size, level), .obstacle_count = scene->obstacles.count};
    for (int axis = 0; axis < 3; axis++) {
        domain.low[axis] = bounds->low[axis];
        domain.high[axis] = bounds->high[axis];
        domain.periodic[axis] = bounds->periodic[axis];
        domain.gravity[axis] = parameters.gravity[axis];
    }
    for (int i = 0; i < scene->wall_count; i++) {
        const Wall *wall = &scene->walls[i];
        domain.walls[i] =
            (LbmWall){.is_outflow = wall->type == WALL_OPEN || wall->type == WALL_NONE, .slip = slip_of(wall)};
        for (int axis = 0; axis < 3; axis++)
            domain.walls[i].velocity[axis] = (float)(wall->velocity.at[axis] / lbm_speed_unit(lbm));
    }
    return domain;
}

LbmBrush lbm_brush_of_part(const Shapes *shapes, const Part *part, int kind)
{
    LbmBrush brush = {.kind = kind, .shape = shapes_find(shapes, part), .grip = part->velocity.count ? 1 : 0};
    const Sdf *sdf = shapes_sdf(shapes, part);
    brush.own_colours = part->own_colours == 1 && sdf && sdf->has_colours;
    for (int k = 0; k < 3; k++) {
        brush.velocity[k] = k < part->velocity.count ? (float)part->velocity.at[k] : 0;
        brush.dye[k] = brush.own_colours && !part->dye.count ? 1 : (float)part->dye.at[k];
    }
    return brush;
}

static bool boxes_touch(Shape a, Shape b, double margin)
{
    for (int axis = 0; axis < 3; axis++)
        if (fabsf(a.centre[axis] - b.centre[axis]) >
            a.half_sides[axis] + a.radius + b.half_sides[axis] + b.radius + margin)
            return false;
    return true;
}

static bool stands_on_something(const Shapes *shapes, Shape shape)
{
    const Scene *scene = shapes->scene;
    const double *gravity = scene->domain.gravity.at, margin = 0.5 * scene_cell_size(scene);
    double sides[3];
    scene_sides(scene, sides);
    for (int wall = 0; wall < scene->wall_count; wall++) {
        const int axis = wall / 2, outward = wall % 2 ? 1 : -1, type = scene->walls[wall].type;
        const double edge = (double)outward * shape.centre[axis] + shape.half_sides[axis] + shape.radius;
        const bool is_floor = outward * gravity[axis] > 0.5 * vector_length(gravity) && type != WALL_OPEN &&
                              type != WALL_NONE && type != WALL_PERIODIC;
        if (is_floor && edge > (wall % 2 ? sides[axis] : 0) - margin) return true;
    }
    for (int i = 0; i < scene->obstacles.count; i++)
        if (shape.radius == 0 && boxes_touch(shape, shapes->obstacles[i], margin)) return true;
    return false;
}

/* A fill starts in hydrostatic balance if it neither rises nor falls, and stands on the floor, on an obstacle or on
 * another such fill. Any other fill starts in free fall, without pressure. */
int lbm_initial_fills(const Shapes *shapes, double base_depth, LbmBrush fills[MAX_FILLS])
{
    const Scene *scene = shapes->scene;
    const Parts *parts = &scene->fills;
    const int count = parts->count + (base_depth > 0);
    double sides[3];
    scene_sides(scene, sides);
    if (count > parts->count) {
        LbmBrush *base = &fills[parts->count];
        sides[1] = base_depth;
        for (int axis = 0; axis < 3; axis++)
            base->shape.centre[axis] = base->shape.half_sides[axis] = (float)sides[axis] / 2;
        base->rests = true;
    }
    for (int i = 0; i < parts->count; i++)
        fills[i] = parts->at[i].outline ? (LbmBrush){0} : lbm_brush_of_part(shapes, &parts->at[i], BRUSH_POUR);
    for (bool grew = true; grew;) {
        grew = false;
        for (int i = 0; i < parts->count; i++) {
            if (fills[i].rests || parts->at[i].outline ||
                vector_dot(parts->at[i].velocity.at, scene->domain.gravity.at) != 0)
                continue;
            bool rests = stands_on_something(shapes, fills[i].shape);
            for (int other = 0; other < count; other++)
                rests = rests || (fills[other].rests &&
                                  boxes_touch(fills[i].shape, fills[other].shape, 0.01 * scene_cell_size(scene)));
            grew |= fills[i].rests = rests;
        }
    }
    return count;
}

bool lbm_cells_of_shape(const Scene *scene, const Bounds *bounds, Shape shape, int margin, int low[3], int high[3])
{
    const double cell = scene_cell_size(scene);
    bool any = true;
    for (int axis = 0; axis < 3; axis++) {
        const double reach = (shape.half_sides[axis] + shape.radius) / cell + margin,
                     centre = shape.centre[axis] / cell;
        const int beyond = bounds->periodic[axis] ? margin : 0;
        const bool exists = axis < scene->dimensions;
        low[axis] = exists ? (int)clamp(floor(centre - reach), bounds->low[axis] - beyond, bounds->high[axis]) : 0;
        high[axis] = exists ? (int)clamp(ceil(centre + reach), bounds->low[axis], bounds->high[axis] + beyond) : 1;
        any = any && low[axis] < high[axis];
    }
    return any;
}
