/* What a click, a finger and a raindrop do to the sea: each is one impulse, which spreads by itself. */
#include "core/base/hash.h"
#include "sim/sea/sea.h"

static const double least_radius = 4;      /* cells */
static const double max_dent = 0.2;        /* of the depth */
static const double dent_wavenumber = 4.7; /* k times the radius, at which a dent's spectrum peaks */

/* Shallow water is dented at once. A dispersive sea gets a pressure of the dent's shape on its surface, for one step.
 * That moves no water from one side of a shore to the other, so it keeps the mean level exactly. An impulse I, in head
 * times steps, gives a wave of frequency ω the amplitude I ω. */
void sea_dent(Sea *sea, const double position[2], double radius, double depth)
{
    const double reach = fmax(radius / sea->position.cell_size, least_radius);
    double at[2];
    SeaWindow window;
    for (int k = 0; k < 2; k++) {
        at[k] = (position[k] - sea->position.low[k]) / sea->position.cell_size - 0.5;
        window.low[k] = (int)clamp(at[k] - reach, 0, sea->grid.cells[k]);
        window.high[k] = (int)clamp(at[k] + reach + 1, 0, sea->grid.cells[k]);
    }
    double amount = clamp(depth / sea->position.depth, -max_dent, max_dent);
    if (sea->disperses) {
        const double kh = dent_wavenumber * sea->position.depth / (reach * sea->position.cell_size);
        amount /= -sea->wave_speed * sea->time_step / sea->position.depth * sqrt(kh * tanh(kh));
    }
    LAUNCH(sea_program(sea, "kernels/sim/sea/interaction.cl"), "dent_sea", sea_window_extent(window),
           sea->disperses ? sea->heads : sea->newer, sea->grid, window.low[0], window.low[1],
           window.high[0] - window.low[0], (float)at[0], (float)at[1], (float)reach, (float)amount);
}

static void add_raindrop(Sea *sea, uint32_t rng_seed)
{
    double position[2];
    for (int k = 0; k < 2; k++)
        position[k] = sea->position.low[k] +
                      (double)hash_unit(hash_pair(rng_seed, k)) * sea->grid.cells[k] * sea->position.cell_size;
    const double radius = sea->settings->drop_radius * (0.5 + 0.4 * hash_unit(hash_pair(rng_seed, 2)));
    sea_dent(sea, position, radius, 0.4 * radius);
}

/* The count of drops in a step is its expected value, rounded up or down at random. */
int sea_rain(Sea *sea)
{
    const uint32_t rng_seed = hash_pair((uint32_t)sea->scene->domain.seed, (uint32_t)sea->steps);
    const int count = (int)ceil(sea->settings->rain * sea->time_step - hash_unit(rng_seed));
    for (int i = 0; i < count; i++) add_raindrop(sea, i == 0 ? rng_seed : hash_pair(rng_seed, 2 + (uint32_t)i));
    return count;
}
