#include "sim/grid/diffuse.h"

#include "core/base/numbers.h"
#include "sim/grid/boundary.h"

/* Bounds the cost of a step. Past ν Δt / h² of about 1400 in 2D, diffusion acts more slowly than it should. */
enum { MOST_SWEEPS = 400 };

static cl_mem stencil_of(MacGrid *mac, Quantity quantity, int channel, Grid grid)
{
    const int index = quantity == QUANTITY_TEMPERATURE ? TEMPERATURE_STENCIL : channel;
    cl_mem *stencil = &mac->stencils[index];
    if (!*stencil) *stencil = grid_buffer(mac->compute, mac->grid, 2);
    if (!mac->stencil_is_fresh[index])
        LAUNCH(mac->kernels, "build_diffusion_stencil", grid_extent(grid, 0), *stencil, grid,
               boundary_conditions(mac, quantity), channel, mac->shapes->store, mac_grid_solids(mac));
    mac->stencil_is_fresh[index] = true;
    return *stencil;
}

static void diffuse_plane(MacGrid *mac, Quantity quantity, int channel, cl_mem field, cl_mem phi, double diffusivity)
{
    const double rate = diffusivity * mac_grid_time_step(mac) / (mac->cell_size * mac->cell_size);
    /* Jacobi's iteration has this spectral radius ρ. With Chebyshev acceleration, n sweeps divide the error by cosh(n
     * acosh(1/ρ)), and n is chosen to make that 1000. */
    const double spectral_radius = 1 - 1 / (1 + 2 * mac->dimensions * rate);
    const int sweeps = (int)clamp(ceil(acosh(1e3) / acosh(1 / spectral_radius)), 1, MOST_SWEEPS);

    Program *program = mac_grid_program(mac, "kernels/sim/grid/diffuse.cl");
    Grid grid = mac->grid;
    if (quantity == QUANTITY_VELOCITY && !grid.periodic[channel]) grid.cells[channel]++; /* the face on the high wall */
    const Extent cells = grid_extent(grid, 0);
    cl_mem stencil = stencil_of(mac, quantity, channel, grid), guess = mac->scratch;
    const int offset = channel * grid.plane;
    LAUNCH(program, "begin_diffusion", cells, guess, field, offset, grid, stencil, phi, phi ? channel : -1);
    double omega = 1;
    for (int sweep = 0; sweep < sweeps; sweep++) {
        LAUNCH(program, "diffusion_sweep", cells, guess, sweep % 2, field, offset, grid, stencil, (float)rate,
               (float)omega, sweep == sweeps - 1);
        omega = 1 / (1 - spectral_radius * spectral_radius * (sweep == 0 ? 0.5 : omega / 4));
    }
}

void diffuse_velocity(MacGrid *mac, cl_mem phi)
{
    const double viscosity = mac->scene->smoke.viscosity;
    for (int axis = 0; axis < mac->dimensions && viscosity > 0; axis++)
        diffuse_plane(mac, QUANTITY_VELOCITY, axis, mac->velocity, phi, viscosity);
}

void diffuse_temperature(MacGrid *mac, cl_mem temperature)
{
    const double diffusivity = mac->scene->smoke.diffusivity;
    if (diffusivity > 0) diffuse_plane(mac, QUANTITY_TEMPERATURE, 0, temperature, NULL, diffusivity);
}
