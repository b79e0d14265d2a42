#include "sim/lbm/refinement.h"

#include <string.h>

#include "sim/lbm/parameters.h"
#include "sim/shapes/probe.h"

enum { ESTIMATE_MARGIN = 1 }; /* cells, for the error of the host's estimate of a floating body's pose */

static bool flag_shape(LbmSolver *lbm, Shape shape, int margin, Error *error)
{
    Shape box = {0};
    int low[3], high[3];
    memcpy(box.centre, shape.centre, sizeof box.centre);
    shape_half_extents(&shape, box.half_sides);
    if (!lbm_cells_of_shape(lbm->scene, &lbm->tiles.bounds, box, margin, low, high)) return true;
    /* Flag only where there may be liquid: an endless floor would have too many tiles to list. */
    for (int axis = 0; axis < 3; axis++) {
        low[axis] = max_int(low[axis], lbm->summary.liquid_low[axis] - 1);
        high[axis] = min_int(high[axis], lbm->summary.liquid_high[axis] + 1);
        if (low[axis] > high[axis]) return true;
    }
    return amr_plan_flag_cells(&lbm->plan, &lbm->tiles, low, high, error);
}

bool refinement_flag_parts(LbmSolver *lbm, bool are_cells_known, Error *error)
{
    const Scene *scene = lbm->scene;
    const Parts *const lists[] = {&scene->emitters, &scene->sinks, &scene->pumps};
    const double soon = lbm->time + 2 * TILE_UPDATE_INTERVAL * lbm->time_step;
    bool good = true;
    for (int list = 0; list < COUNT_OF(lists); list++)
        for (const Part *part = lists[list]->at; good && part < lists[list]->at + lists[list]->count; part++)
            if (soon >= part->start && !(lbm->time >= part->stop))
                good = flag_shape(lbm, shapes_find(lbm->shapes, part), 0, error);
    for (int i = 0; good && i < scene->obstacles.count; i++)
        if (!are_cells_known || lbm->shapes->obstacles[i].has_moved)
            good = flag_shape(lbm, lbm->shapes->obstacles[i],
                              part_floats(&scene->obstacles.at[i]) ? ESTIMATE_MARGIN : 0, error);
    for (int i = 0; good && i < scene->control_count; i++)
        if (lbm->fine_cells[i][1][0] > 0)
            good = amr_plan_flag_cells(&lbm->plan, &lbm->tiles, lbm->fine_cells[i][0], lbm->fine_cells[i][1], error);
    return good;
}
