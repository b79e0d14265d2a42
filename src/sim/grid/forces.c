#include "sim/grid/forces.h"

#include <math.h>

#include "core/scene/resolve.h"

void forces_apply(MacGrid *mac, BodyForces forces)
{
    const float retained = (float)exp(-mac->scene->smoke.drag * mac_grid_time_step(mac));
    LAUNCH(mac->kernels, "add_forces", grid_extent(mac->grid, 1), mac->velocity, forces.temperature, mac->grid,
           retained, forces.buoyancy, forces.gravity);
}

/* Clamped advection can hold a flow that has blown up just short of NaN, so a speed counts as blown up at 1000 times
 * what the scene could reach, with a hand that crosses the domain 60 times a second. */
static double runaway_speed(const Scene *scene)
{
    return 1000 * (scene_usual_speed(scene) + 60 * scene_longest_side(scene));
}

double mac_grid_max_speed(const MacGrid *mac, cl_mem scalar)
{
    const Extent rows = {1, mac->grid.cells[1], mac->grid.cells[2]};
    LAUNCH(mac->kernels, "max_speed_in_rows", rows, mac->row_speeds, mac->velocity, scalar, mac->grid);
    const float *squares = compute_map(mac->compute, mac->row_speeds);
    double fastest = 0;
    for (int row = 0; squares && row < rows.y * rows.z && !isnan(fastest); row++)
        fastest = isnan(squares[row]) ? NAN : fmax(fastest, squares[row]);
    compute_unmap(mac->compute, mac->row_speeds, squares);
    return sqrt(fastest) < runaway_speed(mac->scene) ? sqrt(fastest) : NAN;
}
