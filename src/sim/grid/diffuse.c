/* Implicit viscosity and conduction. */
#include "core/base/numbers.h"
#include "sim/grid/phases.h"

enum { MOST_SWEEPS = 400, HEAT_LINKS = 3 };

static cl_mem links_of(Smoke *smoke, Quantity quantity, int channel, Grid grid)
{
    const int index = quantity == QUANTITY_HEAT ? HEAT_LINKS : channel;
    cl_mem *links = &smoke->links[index];
    if (!*links) *links = grid_buffer(smoke->compute, smoke->grid, 2);
    if (!smoke->links_are_fresh[index])
        LAUNCH(smoke_kernels(smoke), "build_diffusion_stencil", grid_extent(grid, 0), *links, grid,
               walls_rules(smoke, quantity), channel, smoke->shapes->store, smoke_solids(smoke));
    smoke->links_are_fresh[index] = true;
    return *links;
}

static void diffuse_plane(Smoke *smoke, Quantity quantity, int channel, cl_mem field, double diffusivity)
{
    const double rate = diffusivity * smoke->scene->smoke.time_step / (smoke->cell_size * smoke->cell_size);
    /* Jacobi's error shrinks by `radius` in a sweep. Enough sweeps leave a thousandth of the change undone. */
    const double radius = 1 - 1 / (1 + 2 * smoke->dimensions * rate);
    const int sweeps = (int)clamp(ceil(acosh(1e3) / acosh(1 / radius)), 1, MOST_SWEEPS);

    Program *program = smoke_program(smoke, "kernels/sim/grid/diffuse.cl");
    Grid grid = smoke->grid;
    if (quantity == QUANTITY_VELOCITY && !grid.periodic[channel]) grid.cells[channel]++; /* the face on the high wall */
    const Extent cells = grid_extent(grid, 0);
    cl_mem links = links_of(smoke, quantity, channel, grid), guess = smoke->spare;
    const int offset = channel * grid.plane;
    LAUNCH(program, "begin_diffusion", cells, guess, field, offset, grid, links);
    double boost = 1;
    for (int sweep = 0; sweep < sweeps; sweep++) {
        LAUNCH(program, "diffusion_sweep", cells, guess, sweep % 2, field, offset, grid, links, (float)rate,
               (float)boost, sweep == sweeps - 1);
        boost = 1 / (1 - radius * radius * (sweep == 0 ? 0.5 : boost / 4));
    }
}

void diffuse_velocity(Smoke *smoke)
{
    const double viscosity = smoke->scene->smoke.viscosity;
    for (int axis = 0; axis < smoke->dimensions && viscosity > 0; axis++)
        diffuse_plane(smoke, QUANTITY_VELOCITY, axis, smoke->velocity, viscosity);
}

void diffuse_heat(Smoke *smoke)
{
    const double diffusivity = smoke->scene->smoke.diffusivity;
    if (diffusivity > 0) diffuse_plane(smoke, QUANTITY_HEAT, 0, smoke->heat, diffusivity);
}
