#include "sim/grid/forces.h"

#include <math.h>

#include "core/scene/resolve.h"

enum { CHECK_ITEMS = 64 };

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

/* Fills `row_speeds`, and returns the count of rows. */
static int measure_rows(const MacGrid *mac, cl_mem scalar)
{
    const Extent rows = {1, mac->grid.cells[1], mac->grid.cells[2]};
    LAUNCH(mac->kernels, "max_speed_in_rows", rows, mac->row_speeds, mac->velocity, scalar, mac->grid);
    return rows.y * rows.z;
}

void mac_grid_flag_faults(const MacGrid *mac, cl_mem scalar, cl_mem faults)
{
    const int rows = measure_rows(mac, scalar);
    const float most_squared = (float)pow(runaway_speed(mac->scene), 2);
    program_launch_items(mac->kernels, "flag_runaway", CHECK_ITEMS, CHECK_ITEMS,
                         (const Argument[]){ARGUMENTS(faults, mac->row_speeds, rows, most_squared)}, 4);
}

double mac_grid_max_speed(const MacGrid *mac, cl_mem scalar)
{
    const int rows = measure_rows(mac, scalar);
    const float *squares = compute_map(mac->compute, mac->row_speeds);
    double fastest = 0;
    for (int row = 0; squares && row < rows && !isnan(fastest); row++)
        fastest = isnan(squares[row]) ? NAN : fmax(fastest, squares[row]);
    compute_unmap(mac->compute, mac->row_speeds, squares);
    return sqrt(fastest) < runaway_speed(mac->scene) ? sqrt(fastest) : NAN;
}
