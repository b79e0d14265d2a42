#include "sim/lbm/refinement.h"

#include <string.h>

#include "sim/lbm/setting.h"
#include "sim/shapes/probe.h"

static bool pin_shape(Water *water, Shape shape, Error *error)
{
    Shape box = {0};
    int low[3], high[3];
    memcpy(box.centre, shape.centre, sizeof box.centre);
    shape_reach(&shape, box.half_sides);
    if (!setting_cells_of(water->scene, &water->tiles.bounds, box, 0, low, high)) return true;
    /* Only where there may be deep water: a floor without end has too many tiles to count. */
    for (int axis = 0; axis < 3; axis++) {
        low[axis] = max_int(low[axis], water->survey.liquid_low[axis] - 1);
        high[axis] = min_int(high[axis], water->survey.liquid_high[axis] + 1);
        if (low[axis] > high[axis]) return true;
    }
    return plan_pin(&water->plan, &water->tiles, low, high, error);
}

bool pin_parts(Water *water, bool are_cells_known, Error *error)
{
    const Scene *scene = water->scene;
    const Parts *const lists[] = {&scene->emitters, &scene->sinks, &scene->pumps};
    const double soon = water->time + 2 * TILE_UPDATE_INTERVAL * water->time_step;
    bool good = true;
    for (int list = 0; list < COUNT_OF(lists); list++)
        for (const Part *part = lists[list]->at; good && part < lists[list]->at + lists[list]->count; part++)
            if (soon >= part->start && !(water->time >= part->stop))
                good = pin_shape(water, shapes_find(water->shapes, part), error);
    for (int i = 0; good && i < scene->obstacles.count; i++)
        if (!are_cells_known || water->shapes->obstacles[i].has_moved)
            good = pin_shape(water, water->shapes->obstacles[i], error);
    for (int i = 0; good && i < scene->control_count; i++)
        if (water->fine_cells[i][1][0] > 0)
            good = plan_pin(&water->plan, &water->tiles, water->fine_cells[i][0], water->fine_cells[i][1], error);
    return good;
}
