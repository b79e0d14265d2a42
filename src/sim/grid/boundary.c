#include "sim/grid/boundary.h"

#include <math.h>

static double speed_inward(const Scene *scene, int wall)
{
    return (wall % 2 ? -1 : 1) * scene->walls[wall].velocity.at[wall / 2];
}

static bool wall_is_open(const Scene *scene, int wall)
{
    return scene->walls[wall].type == WALL_OPEN && speed_inward(scene, wall) == 0;
}

int boundary_open_walls(const MacGrid *mac)
{
    const Scene *scene = mac->scene;
    int bits = 0;
    for (int wall = 0; wall < scene->wall_count; wall++) bits |= wall_is_open(scene, wall) << wall;
    return bits;
}

/* The normal component is given unless the wall is open. The tangential ones are given on an inlet or a no-slip
 * wall. */
static BoundaryCondition velocity_condition(const Scene *scene, int wall, int channel)
{
    const Wall *settings = &scene->walls[wall];
    const BoundaryCondition given = {BOUNDARY_DIRICHLET, settings->profile == PROFILE_PARABOLIC && channel == wall / 2,
                                     (float)settings->velocity.at[channel]};
    if (channel == wall / 2) return wall_is_open(scene, wall) ? (BoundaryCondition){.kind = BOUNDARY_OPEN} : given;
    const double inward = speed_inward(scene, wall);
    return inward > 0 || (inward == 0 && settings->type == WALL_NO_SLIP)
               ? given
               : (BoundaryCondition){.kind = BOUNDARY_NEUMANN};
}

/* Dye, fuel and temperature. A wall's temperature is a Dirichlet condition only if heat is conducted. */
static BoundaryCondition scalar_condition(const Scene *scene, int wall, Quantity quantity)
{
    const double temperature = quantity == QUANTITY_TEMPERATURE ? scene->walls[wall].temperature : NAN;
    const float value = isnan(temperature) ? 0 : (float)(temperature - scene->smoke.ambient);
    const bool open = wall_is_open(scene, wall);
    if (speed_inward(scene, wall) > 0 || (open && !isnan(temperature)))
        return (BoundaryCondition){BOUNDARY_INFLOW, 0, value};
    if (open) return (BoundaryCondition){.kind = BOUNDARY_OPEN};
    return !isnan(temperature) && scene->smoke.diffusivity > 0 ? (BoundaryCondition){BOUNDARY_DIRICHLET, 0, value}
                                                               : (BoundaryCondition){.kind = BOUNDARY_NEUMANN};
}

static BoundaryCondition condition_at(const Scene *scene, Quantity quantity, int channel, int wall)
{
    if (scene->walls[wall].type == WALL_PERIODIC) return (BoundaryCondition){.kind = BOUNDARY_PERIODIC};
    if (quantity == QUANTITY_NEUMANN) return (BoundaryCondition){.kind = BOUNDARY_NEUMANN};
    return quantity == QUANTITY_VELOCITY ? velocity_condition(scene, wall, channel)
                                         : scalar_condition(scene, wall, quantity);
}

BoundaryConditions boundary_conditions(const MacGrid *mac, Quantity quantity)
{
    BoundaryConditions conditions = {.staggered = quantity == QUANTITY_VELOCITY};
    conditions.channels = mac_grid_channels(mac, quantity);
    for (int channel = 0; channel < conditions.channels; channel++)
        for (int wall = 0; wall < 2 * mac->dimensions; wall++)
            conditions.sides[channel][wall] = condition_at(mac->scene, quantity, channel, wall);
    return conditions;
}

SampleBounds boundary_sample_bounds(const MacGrid *mac, Quantity quantity, int channel)
{
    const Grid grid = mac_grid_layout(mac, quantity);
    SampleBounds reach = {0};
    for (int wall = 0; wall < 2 * mac->dimensions; wall++) {
        const int axis = wall / 2, kind = condition_at(mac->scene, quantity, channel, wall).kind;
        const bool passes = kind == BOUNDARY_PERIODIC || kind == BOUNDARY_INFLOW || kind == BOUNDARY_OPEN;
        const bool on_faces = quantity == QUANTITY_VELOCITY && channel == axis;
        /* At a whole cell beyond the last face, a cubic's last tap would lie outside the ghost cells. */
        const float high = on_faces ? (kind == BOUNDARY_OPEN ? 0.875F : 0) : passes ? 0 : -0.5F;
        if (wall % 2)
            reach.high[axis] = (float)grid.cells[axis] + high;
        else
            reach.low[axis] = passes ? -1 : on_faces ? 0 : -0.5F;
    }
    return reach;
}

void boundary_apply(const MacGrid *mac, Quantity quantity, cl_mem field)
{
    const Grid grid = mac_grid_layout(mac, quantity);
    Extent extent = grid_extent(grid, LOW_GHOSTS + HIGH_GHOSTS);
    if (mac->compute->lanes > 1) extent.y = mac->dimensions == 3 ? 1 : 4; /* rows share most of their work */
    LAUNCH(mac->kernels, "fill_ghosts", extent, field, grid, boundary_conditions(mac, quantity));
}
