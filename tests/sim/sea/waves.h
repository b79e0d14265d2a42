/* Setting and measuring the sea's waves in tests. */
#pragma once

#include <stdlib.h>

#include "support/pool.h"

static const double gravity = 9.81;

static inline double airy_frequency(double k, double depth)
{
    return sqrt(gravity * k * tanh(k * depth));
}

/* The height above rest, in m. The caller frees the values. */
static inline Field read_elevation(World *world)
{
    const Field field = read_field(world, FIELD_HEIGHT);
    for (size_t i = 0; i < field_cell_count(&field); i++) field.values[i] -= sea_of(world)->position.depth;
    return field;
}

static inline double highest_rise(World *world)
{
    const Field field = read_elevation(world);
    double most = 0;
    for (size_t i = 0; i < field_cell_count(&field); i++) most = fmax(most, fabsf(field.values[i]));
    free(field.values);
    return most;
}

/* Starts a sea from rest with this elevation in m, and frees it. */
static inline void set_elevation(World *world, Field elevation)
{
    Sea *sea = sea_of(world);
    for (size_t i = 0; i < field_cell_count(&elevation); i++) elevation.values[i] /= sea->position.depth;
    for (int z = 0; z < elevation.cells[1]; z++)
        compute_write(sea->compute, sea->newer, sizeof(float) * grid_index(&sea->grid, 0, z, 0),
                      sizeof(float) * elevation.cells[0], elevation.values + (size_t)z * elevation.cells[0]);
    sea_settle_heads(sea);
    free(elevation.values);
}

/* Returns the half angle in degrees of the wake of something that runs along x, and is now at `source` in m. It is
 * the slope of a line through the wake's highest waves, from `first` to `last` wavelengths behind. Their height is
 * the root mean square over one wavelength along x. */
static inline double wake_half_angle(World *world, const double source[2], double wavelength, int first, int last)
{
    const SeaPlace place = sea_of(world)->position;
    const Field field = read_elevation(world);
    const int length = (int)lround(wavelength / place.cell_size);
    const int start = (int)((source[0] - place.low[0]) / place.cell_size);
    const int track = (int)((source[1] - place.low[1]) / place.cell_size);
    assert_true(start >= last * length + length / 2);
    double count = 0, sum_x = 0, sum_z = 0, sum_xx = 0, sum_xz = 0;
    for (int behind = first * length; behind <= last * length; behind++) {
        double most = 0, aside = 0;
        for (int z = track; z < field.cells[1]; z++) {
            double squares = 0;
            for (int i = 0; i < length; i++) squares += pow(field_at(&field, start - behind - length / 2 + i, z, 0), 2);
            if (squares <= most) continue;
            most = squares;
            aside = z - track;
        }
        count++;
        sum_x += behind;
        sum_z += aside;
        sum_xx += behind * behind;
        sum_xz += behind * aside;
    }
    free(field.values);
    return atan2(count * sum_xz - sum_x * sum_z, count * sum_xx - sum_x * sum_x) * 180 / M_PI;
}
