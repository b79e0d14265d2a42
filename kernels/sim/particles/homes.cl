/* Gives each particle its rest position, or home. A work item has one particle, whose home does not depend on how many
 * there are. */
#include "kernels/core/compute/lanes.cl"
#include "kernels/sim/particles/cloud.h"

#define LAST_BELOW_ONE 0x1.fffffep-1f

INLINE float random_unit(uint rng_seed, int purpose)
{
    uint bits = ((uint)get_global_id(0) + rng_seed) * 0x9e3779b1U + (uint)purpose * 0x7feb352dU;
    for (int round = 0; round < 2; round++) bits = (bits ^ bits >> 15) * 0x846ca68bU;
    return (float)(bits >> 8) * 0x1p-24f;
}

/* In [0, 1). Roberts's R2 sequence covers a square more evenly than random numbers; jitter hides its lattice. */
INLINE float low_discrepancy(uint rng_seed, int axis)
{
    if (axis == 2) return random_unit(rng_seed, axis);
    const uint number = get_global_id(0);
    const float jitter = (random_unit(rng_seed, axis) - 0.5f) * 0.7f * rsqrt(number + 1.0f);
    const uint turns = number * (axis ? 0x91e10da5U : 0xc13fa9a9U) + rng_seed + (uint)(int)(jitter * 0x1p32f);
    return (float)(turns >> 8) * 0x1p-24f;
}

INLINE __global float *own_plane(__global float *state, int plane)
{
    const size_t number = get_global_id(0);
    return state + (number / CLOUD_ROW * CLOUD_PLANES + plane) * CLOUD_ROW + number % CLOUD_ROW;
}

INLINE void store_home(__global float *state, const float home[3], float along, float firmness)
{
    for (int axis = 0; axis < DIMENSIONS; axis++) *own_plane(state, PLANE_HOME + axis) = home[axis];
    *own_plane(state, PLANE_ALONG) = along;
    *own_plane(state, PLANE_FIRMNESS) = firmness;
}

INLINE void in_ball(float share, float turn, float height, float position[3])
{
    const float radius = DIMENSIONS == 3 ? cbrt(share) : sqrt(share), z = DIMENSIONS == 3 ? 2.0f * height - 1.0f : 0.0f;
    const float across = radius * sqrt(1.0f - z * z);
    position[0] = across * cospi(2.0f * turn);
    position[1] = across * sinpi(2.0f * turn);
    position[2] = radius * z;
}

__kernel void homes_in_solid(__global float *state, uint rng_seed, int is_round, int cylinder)
{
    float home[3];
    for (int axis = 0; axis < 3; axis++) home[axis] = 2.0f * low_discrepancy(rng_seed, axis) - 1.0f;
    if (is_round)
        in_ball(low_discrepancy(rng_seed, 0), low_discrepancy(rng_seed, 1), low_discrepancy(rng_seed, 2), home);
    if (cylinder) { /* uniform in a disc across the axis */
        const float radius = sqrt(0.5f + 0.5f * home[cylinder % 3]), half_turns = home[(cylinder + 1) % 3];
        home[cylinder % 3] = radius * cospi(half_turns);
        home[(cylinder + 1) % 3] = radius * sinpi(half_turns);
    }
    store_home(state, home, 0.5f + 0.5f * home[0], 1.0f);
}

/* One number picks a column by its share of the sites, and another a site in it. So neighbours stay neighbours when
 * the picture changes. Sites are listed by columns, and `starts` has the first of each. */
__kernel void homes_in_sdf(__global float *state, uint rng_seed, __global const Site *sites, __global const int *starts,
                           __global const float *to_linear, int width, int height)
{
    const float across = low_discrepancy(rng_seed, 0), count = starts[width];
    const int column = sites[(int)(across * (count * LAST_BELOW_ONE))].x, first = starts[column];
    const float in_column = starts[column + 1] - first,
                up = low_discrepancy(rng_seed, 1) * (in_column * LAST_BELOW_ONE);
    const Site site = sites[first + (int)up];
    const float home[3] = {2.0f * (column + (across * count - first) / in_column) / width - 1.0f,
                           2.0f * (site.y + up - (int)up) / height - 1.0f, 2.0f * low_discrepancy(rng_seed, 2) - 1.0f};
    store_home(state, home, across, 1.0f);
    for (int channel = 0; channel < 3; channel++)
        *own_plane(state, PLANE_COLOUR + channel) = to_linear[site.colour[channel]];
}

__kernel void homes_on_plant(__global float *state, uint rng_seed, __global const Stem *stems, int count)
{
    const float share = low_discrepancy(rng_seed, 0), along_stem = low_discrepancy(rng_seed, 1);
    int low = 0;
    for (int high = count; high - low > 1;) {
        const int middle = (low + high) / 2;
        if (stems[middle].shares_before <= share)
            low = middle;
        else
            high = middle;
    }
    const Stem stem = stems[low];
    float home[3];
    in_ball(random_unit(rng_seed, 3), random_unit(rng_seed, 4), random_unit(rng_seed, 5), home);
    for (int axis = 0; axis < 3; axis++)
        home[axis] = stem.radius * home[axis] + stem.from[axis] + along_stem * (stem.to[axis] - stem.from[axis]);
    store_home(state, home, stem.along[0] + along_stem * (stem.along[1] - stem.along[0]), stem.firmness);
}

/* `sites` lists the texels inside a mesh, x before y before z. */
__kernel void homes_in_mesh(__global float *state, uint rng_seed, __global const int *sites, int count, int width,
                            int height, int depth)
{
    const int site = sites[(int)(low_discrepancy(rng_seed, 0) * (count * LAST_BELOW_ONE))];
    const float home[3] = {2.0f * (site % width + random_unit(rng_seed, 3)) / width - 1.0f,
                           2.0f * (site / width % height + random_unit(rng_seed, 4)) / height - 1.0f,
                           2.0f * (site / width / height + random_unit(rng_seed, 5)) / depth - 1.0f};
    store_home(state, home, 0.5f + 0.5f * home[0], 1.0f);
}
