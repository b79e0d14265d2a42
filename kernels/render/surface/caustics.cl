/* Traces the sun's rays through the liquid, and counts their light where it lands. `light` has a plane for each
 * channel, of what the liquid adds to full sunlight. Those are ints, so their sums do not depend on their order. */
#pragma once

#include "kernels/render/surface/sun_raster.cl"
#include "kernels/render/texels.h"

enum { LIGHT_STEPS = 4096 }; /* in full sunlight; half a million rays may meet in one texel */

/* A photon counts only if it lands within this height of the surface under its texel. Otherwise it has strayed from
 * the floor to an obstacle, or back. */
#define SAME_GROUND 0.12f

typedef struct {
    float3 position, direction, light;
} Photon;

INLINE float2 ripple_texel(__global const uint *ripples, RippleLayout layout, int x, int z)
{
    x = layout.is_pattern ? x & (RIPPLE_TEXELS - 1) : LESSER_OF(GREATER_OF(x, 0), layout.size[0] - 1);
    z = layout.is_pattern ? z & (RIPPLE_TEXELS - 1) : LESSER_OF(GREATER_OF(z, 0), layout.size[1] - 1);
    const uint texel = ripples[z * layout.pitch + x];
    return (float2)(texel & 255, texel >> 8);
}

/* The slopes along x and z for `look.ripples` of 1, filtered as the shaders do. */
INLINE float2 ripple_slope(__global const uint *ripples, RippleLayout layout, float3 position)
{
    const float2 at = (position.xz + layout.shear * position.y) * layout.texels - 0.5f;
    const int x = whole_below(at.x), z = whole_below(at.y);
    const float right = at.x - x, front = at.y - z;
    const float2 near =
        (1.0f - right) * ripple_texel(ripples, layout, x, z) + right * ripple_texel(ripples, layout, x + 1, z);
    const float2 far =
        (1.0f - right) * ripple_texel(ripples, layout, x, z + 1) + right * ripple_texel(ripples, layout, x + 1, z + 1);
    return (near + front * (far - near) - 128.0f) * (MAX_RIPPLE_SLOPE / 127.5f);
}

/* Snell's law. `ratio` is the index of refraction before the surface over that after it. `normal` points out of the
 * water, and may have any length. Gives the cosine on the air's side, or 0 for total internal reflection. */
INLINE float refract_photon(Photon *photon, float3 normal, float ratio)
{
    normal *= (ratio < 1.0f ? 1.0f : -1.0f) / (scalar_root(dot_product(normal, normal)) + 1e-9f);
    const float before = GREATER_OF(-dot_product(photon->direction, normal), 0.0f);
    const float after = scalar_root(GREATER_OF(1.0f - ratio * ratio * (1.0f - before * before), 0.0f));
    photon->direction = ratio * photon->direction + (ratio * before - after) * normal;
    return ratio < 1.0f ? before : after;
}

/* Moves the photon down by `height`, and gives the length of its path. */
INLINE float fall(Photon *photon, float height)
{
    const float length = height / GREATER_OF(-photon->direction.y, 0.2f);
    photon->position += (float3)(length * photon->direction.x, -height, length * photon->direction.z);
    return length;
}

INLINE float mirror_at_walls(float at, SunMap map, int axis)
{
    if (map.walled[axis][0] && at < 0.0f) at = -at;
    return map.walled[axis][1] && at > map.sides[axis] ? 2.0f * map.sides[axis] - at : at;
}

/* What Schlick's Fresnel term and the Beer-Lambert law let through. `grazing` is 1 - cos of the angle on the air's
 * side. exp(-depth) has the same cheap fit as in shaders/scene3d/environment.glsl. */
INLINE float3 light_passed(PhotonMedium medium, float3 dye, float length, float grazing)
{
    const float peak = GREATER_OF(GREATER_OF(dye.x, dye.y), dye.z), dyed = LESSER_OF(peak, 1.0f);
    const float3 clear = (float3)(medium.clear[0], medium.clear[1], medium.clear[2]);
    const float3 depth = length * ((medium.dye > 0.0f ? 1.0f - dyed : 1.0f) * clear +
                                   medium.dye * (dyed - 0.8f / GREATER_OF(peak, 1.0f) * dye));
    return 0.98f * (1.0f - grazing * grazing * grazing * grazing * grazing) / (1.0f + depth * (1.0f + 0.6f * depth));
}

/* The texels of the map that these bounds hold: the first along x and z, and then the ones after the last. */
INLINE int4 texels_of(__global const AtomicBounds *bounds, SunMap map)
{
    return (int4)(GREATER_OF(BOUNDS_BIAS - bounds->low[0], 0), GREATER_OF(BOUNDS_BIAS - bounds->low[2], 0),
                  LESSER_OF(bounds->high[0] - BOUNDS_BIAS, map.size[0]),
                  LESSER_OF(bounds->high[2] - BOUNDS_BIAS, map.size[1]));
}

/* Where the photon lies on the map, in texels. False if it is off the map, or has strayed to another
 * `ground`, unless that is NULL. */
INLINE bool find_landing(Photon photon, SunMap map, __global const float *ground, float2 *at)
{
    const float2 slant = (float2)(map.to_sun[0], map.to_sun[2]) / map.to_sun[1];
    *at =
        (photon.position.xz - photon.position.y * slant - (float2)(map.low[0], map.low[1])) * (1.0f / map.texel) - 0.5f;
    if (!(at->x >= 0.0f && at->x < map.size[0] - 1 && at->y >= 0.0f && at->y < map.size[1] - 1)) return false;
    if (!ground) return true;
    const float gap = ground[map.origin + (int)at->y * map.pitch + (int)at->x] - photon.position.y;
    return gap <= SAME_GROUND && gap >= -SAME_GROUND;
}

/* Adds the photon's light to the four texels round it. */
INLINE void deposit(__global uint *light, SunMap map, float2 at, float3 colour)
{
    const int x = (int)at.x, z = (int)at.y, first = map.origin + z * map.pitch + x;
    const float right = at.x - x, front = at.y - z;
    const float4 shares = LIGHT_STEPS * (float4)(1.0f - right, right, 1.0f - right, right) *
                          (float4)(1.0f - front, 1.0f - front, front, front);
    const float channels[3] = {colour.x, colour.y, colour.z};
    UNROLLED_FOR (int channel = 0; channel < 3; channel++) {
        const float4 amounts = shares * scalar_within(channels[channel], 0.0f, 4.0f) + 0.5f;
        __global uint *to = light + channel * map.plane + first;
        scatter_add(to, (int)amounts.x);
        scatter_add(to + 1, (int)amounts.y);
        scatter_add(to + map.pitch, (int)amounts.z);
        scatter_add(to + map.pitch + 1, (int)amounts.w);
    }
}

INLINE void include_stray(__global AtomicBounds *strays, int3 texel)
{
    UNROLLED_FOR (int axis = 0; axis < 3; axis += 2) {
        const int at = axis ? texel.z : texel.x;
        atomic_max(strays->low + axis, BOUNDS_BIAS - at);
        atomic_max(strays->high + axis, BOUNDS_BIAS + at + 1);
    }
}

/* Writes the ray's planes for fine_caustics.cl. */
INLINE void record_landing(__global float *planes, SunMap map, float2 shift, float3 colour, bool is_open)
{
    const float values[LANDING_PLANES] = {shift.x,         shift.y, 1.0f - colour.x, 1.0f - colour.y,
                                          1.0f - colour.z, 1.0f,    is_open};
    UNROLLED_FOR (int plane = 0; plane < LANDING_PLANES; plane++) planes[plane * map.plane] = values[plane];
}

/* Each ray that meets the liquid takes its light from its own texel, and deposits what is left where it lands. All the
 * water on a ray counts as one body, with the dye of the place where the ray enters. Leaves the rays as zeros. With
 * `keeps_landings`, `light` gets LANDING_PLANES in place of the deposits. */
__kernel void trace_photons(__global uint *light, __global uint *rays, __global SunBounds *bounds, SunMap map,
                            PhotonMedium medium, __global const float *ground, __global const uint *ripples,
                            __global const RasterVertex *projected, __global const float *vertices,
                            __global const uint *triangles, __global const MeshTally *tally, int keeps_landings)
{
    const int4 wet = texels_of(&bounds->mesh, map);
    if (wet.z <= wet.x || wet.w <= wet.y) return;
    const int width = wet.z - wet.x, bits = triangle_bits(tally);
    const float3 to_sun = (float3)(map.to_sun[0], map.to_sun[1], map.to_sun[2]);
    /* Landings are not scattered, so a CPU may share them out along y. */
    const int count = width * (wet.w - wet.y), share = (count + (int)get_global_size(1) - 1) / (int)get_global_size(1);
    const int first = get_global_id(1) * share;
    FOR_EACH_ENTRY (entry_index, LESSER_OF(share, count - first)) {
        const int ray = first + entry_index;
        const int x = wet.x + ray % width, z = wet.y + ray / width, index = map.origin + z * map.pitch + x;
        const uint entry_key = rays[RAY_ENTRY * map.plane + index], exit_key = rays[RAY_EXIT * map.plane + index];
        float wet_height = (int)rays[RAY_WET_HEIGHT * map.plane + index] * (1.0f / WET_STEPS);
        UNROLLED_FOR (int plane = 0; plane < RAY_PLANES; plane++) rays[plane * map.plane + index] = 0;
        float bottom = ground[index];
        if (!entry_key || bottom <= NO_GROUND) continue;
        const MeshHit entry = hit_of(entry_key, bits, x, z, projected, triangles);
        /* A shaded ray goes on as if it were not, so that no gap opens beside the shadow, which is laid on later. */
        const bool is_shaded = !(entry.height > bottom);
        if (is_shaded && !(keeps_landings && map.walled[1][0])) continue;
        if (is_shaded) {
            bottom = 0.0f;
            wet_height = GREATER_OF(entry.height, 0.0f);
        }

        const float3 on_floor =
            (float3)(map.low[0] + (x + 0.5f) * map.texel, 0.0f, map.low[1] + (z + 0.5f) * map.texel);
        Photon photon = {on_floor + entry.height * (to_sun / to_sun.y), -to_sun};
        float3 normal = hit_vector(entry, vertices, VERTEX_NORMAL);
        if (is_shaded) normal = (float3)(0.0f, 1.0f, 0.0f);
        normal.xz -= ripple_slope(ripples, medium.ripples, photon.position) *
                     (medium.ripple_strength * (1.0f - hit_on_solid(entry, vertices)));
        float grazing = 1.0f - refract_photon(&photon, normal, 1.0f / WATER_IOR);
        const float length = fall(&photon, LESSER_OF(wet_height, entry.height - bottom));
        photon.position.x = mirror_at_walls(photon.position.x, map, 0);
        photon.position.z = mirror_at_walls(photon.position.z, map, 2);
        if (exit_key && photon.position.y - bottom > 0.02f) {
            const MeshHit exit = hit_of(exit_key, bits, x, z, projected, triangles);
            if (hit_on_solid(exit, vertices) < 0.5f) {
                const float cosine = refract_photon(&photon, hit_vector(exit, vertices, VERTEX_NORMAL), WATER_IOR);
                grazing = GREATER_OF(grazing, 1.0f - cosine);
            }
        }
        fall(&photon, photon.position.y - bottom);
        photon.light = light_passed(medium, hit_vector(entry, vertices, VERTEX_DYE), length, grazing);

        float2 at;
        const bool lands = find_landing(photon, map, keeps_landings ? 0 : ground, &at);
        const int3 texel = (int3)(whole_below(at.x), 0, whole_below(at.y));
        if (lands && (texel.x < wet.x || texel.z < wet.y || texel.x >= wet.z || texel.z >= wet.w))
            include_stray(&bounds->strays, texel);
        if (keeps_landings) {
            const float2 shift =
                (float2)(scalar_within(at.x, 0.0f, map.size[0]) - x, scalar_within(at.y, 0.0f, map.size[1]) - z);
            record_landing((__global float *)light + index, map, shift, lands ? photon.light : (float3)0.0f,
                           !is_shaded);
            continue;
        }
        UNROLLED_FOR (int channel = 0; channel < 3; channel++)
            scatter_add(light + channel * map.plane + index, -LIGHT_STEPS);
        if (lands) deposit(light, map, at, photon.light);
    }
}

/* The light, blurred over 3x3 texels so that single photons do not show. It is 1 in the open. */
INLINE lanes blurred_light(__global const uint *light, int pitch)
{
    lanes sum = 0.0f;
    UNROLLED_FOR (int z = -1; z <= 1; z++)
        UNROLLED_FOR (int x = -1; x <= 1; x++)
            sum += (x ? 0.2f : 0.6f) * (z ? 0.2f : 0.6f) *
                   to_float(as_int_lanes(load((__global const float *)light + z * pitch + x)));
    return 1.0f + sum * (1.0f / LIGHT_STEPS);
}

/* The obstacles' shadow in 256ths, through a binomial blur that stands for the sun's penumbra. */
INLINE int_lanes blurred_shadow(__global const float *ground, int pitch)
{
    int_lanes sum = 0;
    UNROLLED_FOR (int z = -2; z <= 2; z++)
        UNROLLED_FOR (int x = -2; x <= 2; x++) {
            const int weight = (x == 0 ? 6 : x % 2 ? 4 : 1) * (z == 0 ? 6 : z % 2 ? 4 : 1);
            sum += load(ground + z * pitch + x) > 0.0f ? (int_lanes)weight : (int_lanes)0;
        }
    return sum;
}

/* Texels as shaders/scene3d/environment.glsl reads them. The border stays in full sun, since everything beyond the map
 * takes its light from there. */
__kernel void pack_caustics(__global uint *texels, SunMap map, __global const uint *light, __global const float *ground)
{
    const int z = get_global_id(1), from_end = LESSER_OF(z, map.size[1] - 1 - z);
    FOR_EACH_SPAN (x, map.size[0]) {
        const int index = map.origin + z * map.pitch + x;
        const int_lanes column = x + LANE_NUMBERS, from_side = LESSER_OF(column, map.size[0] - 1 - column);
        const int_lanes inside = LESSER_OF(from_side, (int_lanes)from_end);
        const int_lanes open = 255 - (inside < 2 ? (int_lanes)0 : blurred_shadow(ground + index, map.pitch));
        uint_lanes bytes = as_uint_lanes(GREATER_OF(open, (int_lanes)0)) << 24;
        UNROLLED_FOR (int channel = 0; channel < 3; channel++) {
            const lanes own = inside < 1 ? (lanes)1.0f : blurred_light(light + channel * map.plane + index, map.pitch);
            bytes |= as_uint_lanes(to_int(255.0f * root(saturate(own * (1.0f / MAX_CAUSTIC))) + 0.5f))
                     << (uint)(8 * channel);
        }
        *(__global uint_lanes *)(texels + z * map.pitch + x) = bytes;
    }
}
