/* Making worlds and solvers in tests, and reaching into their fields. */
#pragma once

#include "support/solvers.h"
#include "support/support.h"

/* One device for each width, kept until the program ends. 0 is the device's own width. */
Compute *shared_compute(int lanes);

/* `source` is a scene's text if it starts with '[', a file of tests/scenes if it ends with ".ini", else a preset.
 * `settings` holds overrides parted by ';', or is NULL. The caller frees the scene. */
Scene *load_scene(const char *source, const char *settings);
World *open_world(const char *source, const char *settings, int lanes);
void run_steps(World *world, int steps);
void run_seconds(World *world, double seconds);
Field read_field(World *world, FieldName name);
/* Writes a world to one scratch file, or reads it from there. */
void pass_checkpoint(World *world, const Scene *origin, bool reads);

static inline float field_at(const Field *field, int x, int y, int channel)
{
    return field->values[((size_t)y * field->cells[0] + x) * field->channels + channel];
}

static inline float field_in(const Field *field, int x, int y, int z, int channel)
{
    return field_at(field, x, z * field->cells[1] + y, channel);
}

/* The centroid of a channel, in cells from the low corner. */
void field_centre(const Field *field, int channel, double centre[3]);
/* The sum of a field's channel. */
double world_sum(World *world, FieldName name, int channel);
double world_speed(World *world);

/* Interpolates bilinearly; x and y run from 0 to 1 across the domain. */
double field_between(const Field *field, double x, double y, int channel);
double field_sum(const Field *field, int channel);
double largest_difference(const Field *a, const Field *b);
/* True if the fields are identical bit for bit. Frees both. */
bool same_bits(Field a, Field b);

/* A velocity component in m/s at a position in metres. */
typedef float (*VelocityAt)(const double position[3], int axis);
void set_velocity(MacGrid *mac, VelocityAt velocity);

/* The RMS divergence in 1/s, over the cells that fluid can reach. */
double rms_divergence(MacGrid *mac);
