/* The dispersive sea's step, and its vertical modes' upkeep. The scheme is described in kernels/sim/sea/modes.cl. */
#include "sim/sea/sea.h"

enum { NOISY_STEPS = 128 };
enum {
    MAX_SETTLING_ITERATIONS = 1 << 14
}; /* enough for a depth of 1,200 cells; any deeper sea starts with some sound */

static const char source[] = "kernels/sim/sea/modes.cl";

static const double settling_times = 10; /* how often sound crosses the longest mode's length while the heads settle */
static const double shear_leak = 0.1;    /* times √(g / h): a tenth of the frequency of a wave with k h = 1.2 */

void sea_step_modes(Sea *sea, const Region *region)
{
    Program *program = sea_program(sea, source);
    const SeaParameters parameters = sea_parameters(sea);
    const Extent extent = grid_extent(sea->grid, 0);
    LAUNCH(program, "accelerate_sea", extent, sea->newer, sea->older, sea->heads, sea->land, sea->grid, parameters,
           sea->modes);
    LAUNCH(program, "advect_discharge", extent, sea->newer, sea->older, sea->land, sea->grid, parameters, sea->limited);
    /* Before the pressure has acted, the same relaxation would be unstable. */
    if (region) sea_blend_toward_liquid(sea, *region);
    LAUNCH(program, "move_surface", extent, sea->newer, sea->heads, sea->land, sea->grid, parameters, sea->modes,
           sea->limited);
    sea->noisy_steps -= sea->noisy_steps > 0;
    if (sea->shear_potential)
        LAUNCH(program, "track_shear", extent, sea->shear_potential, sea->heads, sea->grid, parameters, sea->modes,
               (float)(shear_leak * sea->time_step * sea->wave_speed / sea->position.depth));
}

void sea_damp_sound(Sea *sea)
{
    sea->noisy_steps = NOISY_STEPS;
}

void sea_settle_heads(Sea *sea)
{
    if (!sea->disperses) return;
    const double crossing = sea->modes.count ? 1 / sqrt((double)SOUND_SPEED_SQUARED * sea->modes.stiffness[0]) : 1;
    const int iterations = 2 * (int)ceil(fmin(settling_times * crossing, MAX_SETTLING_ITERATIONS) / 2);
    const SeaParameters parameters = sea_parameters(sea);
    for (int i = 0; i < iterations; i++)
        LAUNCH(sea_program(sea, source), "settle_heads", grid_extent(sea->grid, 0), sea->heads, sea->newer, sea->land,
               sea->grid, parameters, sea->modes, i % 2);
    LAUNCH(sea_program(sea, source), "clear_rates", grid_extent(sea->grid, 0), sea->heads, sea->grid, sea->modes.count);
}
