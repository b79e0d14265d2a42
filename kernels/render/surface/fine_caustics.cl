/* Sharp caustics. Between the rays that caustics.cl has traced, 4x4 photons are placed by cubic interpolation, and are
 * counted in a map with twice the texels along each side. Each photon takes light from its own texel and gives it to
 * others, so the sum is kept. */
#include "kernels/core/compute/sample_layer.cl"
#include "kernels/render/surface/caustics.cl"

enum { PHOTON_STEPS = 256 }; /* a sum has 16 bits, and four photons make full sunlight, so it holds 64 times that */

INLINE void interpolate(__global const float *planes, SunMap map, Point at, int count, int channels, lanes *values)
{
    const Taps taps = interpolation_taps(at, count);
    UNROLLED_FOR (int channel = 0; channel < channels; channel++)
        values[channel] = sample_layer(planes + channel * map.plane + map.origin, map.pitch, &taps, count);
}

INLINE void splat(__global uint *sums, SunMap fine, lanes x, lanes z, const lanes colour[3])
{
    x = within(x, 0.0f, fine.size[0] - 1.001f);
    z = within(z, 0.0f, fine.size[1] - 1.001f);
    const lanes right = x - to_float(to_int(x)), front = z - to_float(to_int(z));
    union {
        int_lanes all;
        int at[LANES];
    } first = {fine.origin + to_int(z) * fine.pitch + to_int(x)}, amounts[4][2];
    UNROLLED_FOR (int corner = 0; corner < 4; corner++) {
        const lanes share = PHOTON_STEPS * (corner & 1 ? right : 1.0f - right) * (corner & 2 ? front : 1.0f - front);
        amounts[corner][FINE_RED_GREEN].all = to_int(share * colour[0] + 0.5f) | to_int(share * colour[1] + 0.5f) << 16;
        amounts[corner][FINE_BLUE].all = to_int(share * colour[2] + 0.5f);
    }
    for (int lane = 0; lane < LANES; lane++)
        UNROLLED_FOR (int corner = 0; corner < 4; corner++)
            UNROLLED_FOR (int plane = 0; plane < 2; plane++)
                scatter_add(sums + plane * fine.plane + first.at[lane] + corner % 2 + corner / 2 * fine.pitch,
                            amounts[corner][plane].at[lane]);
}

__kernel void splat_photons(__global uint *sums, SunMap fine, __global const float *landings, SunMap map,
                            __global const SunBounds *bounds)
{
    const int4 wet = texels_of(&bounds->mesh, map);
    for (int row = 4 * GREATER_OF(wet.y, 0) + get_global_id(1); row < 4 * wet.w; row += get_global_size(1))
        FOR_EACH_SPAN (column, 4 * wet.z) {
            if (column + LANES <= 4 * wet.x) continue;
            const int_lanes columns = column + LANE_NUMBERS;
            const lanes is_wet =
                gather_near(landings + LANDING_IS_WET * map.plane + map.origin + row / 4 * map.pitch, columns >> 2);
            if (!any_lane(is_wet > 0.0f)) continue;
            const Point at = {{(to_float(columns) + 0.5f) / 4 - 0.5f, (lanes)((row + 0.5f) / 4 - 0.5f), (lanes)0.0f}};
            lanes shift[2], colour[3];
            interpolate(landings + LANDING_SHIFT * map.plane, map, at, CUBIC_TAPS, 2, shift);
            interpolate(landings + LANDING_LOSS * map.plane, map, at, LINEAR_TAPS, 3, colour);
            UNROLLED_FOR (int k = 0; k < 3; k++) colour[k] = is_wet * saturate(1.0f - colour[k]);
            splat(sums, fine, 2.0f * (at.at[0] + shift[0]) + 0.5f, 2.0f * (at.at[1] + shift[1]) + 0.5f, colour);
        }
}

/* Along one axis, the photons of a texel that stay in place give it 3/4 of their light, and 1/8 to each neighbour. */
INLINE lanes light_taken(__global const float *landings, SunMap map, int x, int z)
{
    const int_lanes columns = x + LANE_NUMBERS, other = (columns >> 1) + 2 * (columns & 1) - 1;
    __global const float *own_row = landings + LANDING_IS_WET * map.plane + map.origin + z / 2 * map.pitch;
    __global const float *other_row = own_row + (z % 2 ? map.pitch : -map.pitch);
    return blend(blend(gather_near(own_row, columns >> 1), gather_near(own_row, other), 0.125f),
                 blend(gather_near(other_row, columns >> 1), gather_near(other_row, other), 0.125f), 0.125f);
}

/* Texels as shaders/scene3d/environment.glsl reads them. The border stays in full sun. */
__kernel void pack_fine_caustics(__global uint *texels, SunMap fine, __global const float *sums,
                                 __global const float *landings, SunMap map)
{
    const int z = get_global_id(1);
    FOR_EACH_SPAN (x, fine.size[0]) {
        const int index = fine.origin + z * fine.pitch + x;
        const int_lanes column = x + LANE_NUMBERS;
        const int_lanes is_border =
            (column == 0) | (column >= fine.size[0] - 1) | ((int_lanes)z == 0) | ((int_lanes)z == fine.size[1] - 1);
        const int_lanes red_green = as_int_lanes(load(sums + FINE_RED_GREEN * fine.plane + index));
        const int_lanes counts[3] = {red_green & 0xffff, red_green >> 16 & 0xffff,
                                     as_int_lanes(load(sums + FINE_BLUE * fine.plane + index))};
        const lanes kept = 1.0f - light_taken(landings, map, x, z);
        const Point at = {{0.5f * to_float(column) - 0.25f, (lanes)(0.5f * z - 0.25f), (lanes)0.0f}};
        lanes wet_first;
        interpolate(landings + LANDING_IS_WET_FIRST * map.plane, map, at, LINEAR_TAPS, 1, &wet_first);
        int_lanes bytes = is_border ? (int_lanes)0 : to_int(255.0f * saturate(wet_first) + 0.5f) << 24;
        UNROLLED_FOR (int channel = 0; channel < 3; channel++) {
            const lanes light = is_border ? 1.0f : kept + to_float(counts[channel]) * (0.25f / PHOTON_STEPS);
            bytes |= to_int(255.0f * root(saturate(light * (1.0f / MAX_CAUSTIC))) + 0.5f) << 8 * channel;
        }
        *(__global int_lanes *)(texels + z * fine.pitch + x) = bytes;
    }
}
