#include "sim/control/grid.h"

bool control_grid(Control *control, const ControlSettings *settings, MacGrid *mac, cl_mem phi, Error *error)
{
    const double step = mac_grid_time_step(mac);
    if (!control_update_target(control, settings, mac->shapes, mac_grid_time(mac), error)) return false;
    if (control->is_idle) return true;
    Program *program = mac_grid_program(mac, "kernels/sim/control/grid.cl");
    LAUNCH(program, "sample_grid", grid_extent(control->nodes, 0), control->sampled, control->nodes, control->block,
           mac->velocity, mac->grid, phi, mac->dye, mac->dye_grid);
    control_find_forces(control, settings, mac->shapes, step, phi == NULL);
    LAUNCH(program, "apply_force_to_grid", grid_extent(mac->grid, 0), mac->velocity, mac->grid, control->force_field,
           control->nodes, control->block, (float)step);
    return true;
}
