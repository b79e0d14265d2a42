/* From a scene's walls to the rules for each field. */
#include <math.h>

#include "sim/grid/phases.h"

static double speed_inward(const Scene *scene, int wall)
{
    return (wall % 2 ? -1 : 1) * scene->walls[wall].velocity.at[wall / 2];
}

static bool wall_is_open(const Scene *scene, int wall)
{
    return scene->walls[wall].type == WALL_OPEN && speed_inward(scene, wall) == 0;
}

int walls_open(const Scene *scene)
{
    int bits = 0;
    for (int wall = 0; wall < scene->wall_count; wall++) bits |= wall_is_open(scene, wall) << wall;
    return bits;
}

static BoundaryCondition velocity_side(const Scene *scene, int wall, int channel)
{
    const Wall *settings = &scene->walls[wall];
    const BoundaryCondition held = {BOUNDARY_DIRICHLET, settings->profile == PROFILE_PARABOLIC && channel == wall / 2,
                                    (float)settings->velocity.at[channel]};
    if (channel == wall / 2) return wall_is_open(scene, wall) ? (BoundaryCondition){.kind = BOUNDARY_OPEN} : held;
    const double inward = speed_inward(scene, wall);
    return inward > 0 || (inward == 0 && settings->type == WALL_NO_SLIP)
               ? held
               : (BoundaryCondition){.kind = BOUNDARY_NEUMANN};
}

static BoundaryCondition carried_side(const Scene *scene, int wall, Quantity quantity)
{
    const double temperature = quantity == QUANTITY_HEAT ? scene->walls[wall].temperature : NAN;
    const float value = isnan(temperature) ? 0 : (float)(temperature - scene->smoke.ambient);
    const bool open = wall_is_open(scene, wall);
    if (speed_inward(scene, wall) > 0 || (open && !isnan(temperature)))
        return (BoundaryCondition){BOUNDARY_INFLOW, 0, value};
    if (open) return (BoundaryCondition){.kind = BOUNDARY_OPEN};
    return !isnan(temperature) && scene->smoke.diffusivity > 0 ? (BoundaryCondition){BOUNDARY_DIRICHLET, 0, value}
                                                               : (BoundaryCondition){.kind = BOUNDARY_NEUMANN};
}

static BoundaryCondition side_of(const Scene *scene, Quantity quantity, int channel, int wall)
{
    if (scene->walls[wall].type == WALL_PERIODIC) return (BoundaryCondition){.kind = BOUNDARY_PERIODIC};
    if (quantity == QUANTITY_PLAIN) return (BoundaryCondition){.kind = BOUNDARY_NEUMANN};
    return quantity == QUANTITY_VELOCITY ? velocity_side(scene, wall, channel) : carried_side(scene, wall, quantity);
}

BoundaryConditions walls_rules(const Smoke *smoke, Quantity quantity)
{
    BoundaryConditions conditions = {.staggered = quantity == QUANTITY_VELOCITY};
    conditions.channels = conditions.staggered ? smoke->dimensions : quantity == QUANTITY_DYE ? 3 : 1;
    for (int channel = 0; channel < conditions.channels; channel++)
        for (int wall = 0; wall < 2 * smoke->dimensions; wall++)
            conditions.sides[channel][wall] = side_of(smoke->scene, quantity, channel, wall);
    return conditions;
}

/* A look-up stops on the wall, or at the first ghost where something comes in from beyond. */
Reach walls_reach(const Smoke *smoke, Quantity quantity, int channel)
{
    const Grid *grid = quantity == QUANTITY_DYE ? &smoke->dye_grid : &smoke->grid;
    Reach reach = {0};
    for (int wall = 0; wall < 2 * smoke->dimensions; wall++) {
        const int axis = wall / 2, kind = side_of(smoke->scene, quantity, channel, wall).kind;
        const bool passes = kind == BOUNDARY_PERIODIC || kind == BOUNDARY_INFLOW || kind == BOUNDARY_OPEN;
        const bool on_faces = quantity == QUANTITY_VELOCITY && channel == axis;
        /* On the high side a cubic's last tap would pass the ghosts at a whole cell beyond the last face. */
        const float high = on_faces ? (kind == BOUNDARY_OPEN ? 0.875F : 0) : passes ? 0 : -0.5F;
        if (wall % 2)
            reach.high[axis] = (float)grid->cells[axis] + high;
        else
            reach.low[axis] = passes ? -1 : on_faces ? 0 : -0.5F;
    }
    return reach;
}

void walls_apply(const Smoke *smoke, Quantity quantity, cl_mem field)
{
    const Grid grid = quantity == QUANTITY_DYE ? smoke->dye_grid : smoke->grid;
    Extent extent = grid_extent(grid, LOW_GHOSTS + HIGH_GHOSTS);
    if (smoke->compute->lanes > 1) extent.y = smoke->dimensions == 3 ? 1 : 4; /* rows share most of their work */
    LAUNCH(smoke_kernels(smoke), "fill_ghosts", extent, field, grid, walls_rules(smoke, quantity));
}
