#include "sim/ripples/ripples.h"

#include "core/base/hash.h"
#include "core/compute/launch_each.h"
#include "kernels/sim/ripples/ripples.h"
#include "sim/spray/spray.h"

static const char source[] = "kernels/sim/ripples/step.cl";

static const double texels_per_cell = 3, most_texels = 1 << 20, most_columns = 1 << 22;
/* Waves cross 0.4 texels in a tick, and as fast as gravity waves that are seven texels long. */
static const double texels_per_tick = 0.4, typical_wavelength = 7;
static const double full_breeze = 12; /* m/s */

enum { MOST_TICKS = 4 /* in one step */, FADING_TICKS = 700 /* in which a ripple falls to a hundredth */ };

void ripple_field_release(RippleField *ripples, Compute *compute)
{
    cl_mem *const buffers[] = {&ripples->planes, &ripples->advected, &ripples->impulses, &ripples->columns,
                               &ripples->flow};
    for (int i = 0; i < COUNT_OF(buffers); i++) compute_release(compute, buffers[i]);
    *ripples = (RippleField){0};
}

/* A domain too large for ripples, or a device too full, gets none. */
static void open_field(RippleField *ripples, const Fluid *fluid, double time)
{
    const Scene *scene = fluid->scene;
    Compute *compute = fluid->shapes->compute;
    ripple_field_release(ripples, compute);
    ripples->cell_size = scene_cell_size(scene);
    ripples->time = time;
    ripples->calm_ticks = FADING_TICKS - 2; /* it is flat, but one tick has its kernels compiled */
    int cells[3];
    scene_cells(scene, scene->domain.cells, cells);
    const double columns = (double)cells[0] * cells[2];
    const double ratio =
        fmin(texels_per_cell / clamp(scene->look.ripple_scale, 1, texels_per_cell), sqrt(most_texels / columns));
    const int texels[3] = {(int)ceil(ratio * cells[0]), (int)ceil(ratio * cells[2]), 1};
    const double bytes = RIPPLE_PLANES * grid_plane_bytes(texels, 2) + 2 * sizeof(float) * columns;
    Error refusal;
    if (columns > most_columns || !compute_fits(compute, 3 * bytes, bytes, "ripples", &refusal)) return;
    ripples->texel = ripples->cell_size / ratio;
    ripples->tick =
        texels_per_tick * ripples->texel / spray_unit_speed(scene, typical_wavelength * ripples->texel / (2 * M_PI));
    ripples->grid = grid_make(texels, NULL, 2);
    ripples->flow_grid = grid_make((const int[3]){cells[0], cells[2], 1}, NULL, 2);
    ripples->planes = grid_buffer(compute, ripples->grid, RIPPLE_PLANES);
    ripples->advected = grid_buffer(compute, ripples->grid, RIPPLE_PLANES);
    ripples->impulses = grid_buffer(compute, ripples->grid, 1);
    ripples->flow = grid_buffer(compute, ripples->flow_grid, 3);
    ripples->columns = compute_buffer(compute, (size_t)columns * sizeof(cl_int));
}

static void add_drops(RippleField *ripples, const Fluid *fluid, Program *program, double time)
{
    const SprayPoints spray = fluid->type->outputs(fluid).spray;
    const bool are_new = spray.slots > 0 && time - spray.age > ripples->spray_time + 1e-9;
    if (!are_new && ripples->ticks > 0) return;
    ripples->spray_time = time - spray.age;
    LAUNCH_EACH(program, "add_drops", spray.slots, ripples->impulses, ripples->grid, spray.pool, spray.slots,
                (float)(1 / ripples->texel), (float)(1 / ripples->cell_size));
}

static void advance(RippleField *ripples, Fluid *fluid, double time)
{
    const Scene *scene = fluid->scene;
    const double unit_speed = spray_unit_speed(scene, ripples->cell_size), *wind = scene->spray.wind.at;
    const RippleTick tick = {{ripples->flow_grid.cells[0], ripples->flow_grid.cells[1]},
                             (float)(ripples->texel / ripples->cell_size),
                             (float)(unit_speed * ripples->tick / ripples->texel),
                             (float)fmin(hypot(wind[0], wind[2]) / full_breeze, 1),
                             hash_pair((uint32_t)scene->domain.seed, (uint32_t)ripples->ticks)};
    const bool is_calm = fluid->type->is_calm && fluid->type->is_calm(fluid) && tick.breeze == 0;
    ripples->calm_ticks = is_calm ? ripples->calm_ticks + 1 : 0;
    if (ripples->calm_ticks == FADING_TICKS) compute_clear(fluid->shapes->compute, ripples->planes);
    if (ripples->calm_ticks >= FADING_TICKS) return;

    compute_stage(fluid->shapes->compute, "ripples");
    Program *program = program_get(fluid->shapes->compute, source, 2);
    fluid->type->read_columns(fluid, ripples->columns, unit_speed);
    LAUNCH(program, "unpack_columns", grid_extent(ripples->flow_grid, 0), ripples->flow, ripples->flow_grid,
           ripples->columns, tick);
    add_drops(ripples, fluid, program, time);
    LAUNCH(program, "advect_ripples", grid_extent(ripples->grid, 0), ripples->advected, ripples->planes,
           ripples->impulses, ripples->grid, ripples->flow, ripples->flow_grid, tick);
    LAUNCH(program, "propagate_ripples", grid_extent(ripples->grid, 0), ripples->planes, ripples->advected,
           ripples->grid);
    compute_stage(fluid->shapes->compute, NULL);
    ripples->ticks++;
}

void ripple_field_step(RippleField *ripples, Fluid *fluid)
{
    const Scene *scene = fluid->scene;
    if (!fluid->type->read_columns || scene->dimensions != 3 || scene->look.ripples == 0) return;
    const FluidClock clock = fluid->type->clock(fluid);
    /* A reset or a checkpoint may have set the time back, or far ahead. */
    if (ripples->cell_size != scene_cell_size(scene) || clock.time < ripples->time - 2 * ripples->tick)
        open_field(ripples, fluid, clock.time);
    if (!ripples->planes) return;
    ripples->time = fmax(ripples->time, clock.time - MOST_TICKS * ripples->tick);
    for (; ripples->time <= clock.time; ripples->time += ripples->tick) advance(ripples, fluid, clock.time);
}

RippleMap ripple_field_map(const RippleField *ripples, double time)
{
    if (!ripples->planes || ripples->calm_ticks >= FADING_TICKS) return (RippleMap){0};
    return (RippleMap){
        {ripples->planes, ripples->grid}, ripples->texel, clamp((time - ripples->time) / ripples->tick, -1, 0)};
}
