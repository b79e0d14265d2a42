/* Finds where smoke and flames are, and lights the smoke by single scattering. Shadows are swept from the top down,
 * one horizontal slice of cells at a time. */
#pragma once

#include "kernels/core/compute/sample.cl"
#include "kernels/core/scene/shape.cl"
#include "kernels/render/volume/lighting.h"

#define FAINTEST_FLAME 0.05f

#define THINNING_SHARE 0.16f /* of the domain's side */

/* Fades the smoke out toward open walls, so that the domain's edge does not show. */
INLINE lanes thinning(Grid grid, Span span, int open_walls)
{
    lanes share = 1.0f;
    FOR_EACH_AXIS (axis) {
        const lanes across = (to_float(coordinate(span, axis)) + 0.5f) * (1.0f / (THINNING_SHARE * grid.cells[axis]));
        if (open_walls >> 2 * axis & 1) share = lesser(share, across);
        if (open_walls >> 2 * axis & 2) share = lesser(share, 1.0f / THINNING_SHARE - across);
    }
    return share * share * ease(share);
}

INLINE lanes load_dye(__global const float *dye, Grid grid, Span span, VolumeOptics optics, lanes scattering[3])
{
    const lanes extinction = optics.extinction * thinning(grid, span, optics.open_walls);
    UNROLLED_FOR (int channel = 0; channel < 3; channel++)
        scattering[channel] =
            within(extinction * load(dye + (optics.is_grey ? 0 : channel) * grid.plane + span.index), 0.0f, 1e6f);
    return in_row(grid, span) ? greater(greater(scattering[0], scattering[1]), scattering[2]) : 0.0f;
}

INLINE lanes flame_at(__global const float *heat, Grid heat_grid, Grid grid, Span span, VolumeOptics optics)
{
    Sample seen;
    if (optics.flame_scale == 0.0f) return 0.0f;
    if (heat_grid.plane == grid.plane && heat_grid.cells[0] == grid.cells[0] && heat_grid.cells[1] == grid.cells[1] &&
        heat_grid.cells[2] == grid.cells[2])
        seen.value = load(heat + span.index);
    else
        sample(heat, heat_grid, rescaled(grid, span, optics.heat_ratio), CUBIC_TAPS, 1, SAMPLE_IN_LINE, &seen);
    return in_row(grid, span) ? within(seen.value * optics.flame_scale + optics.flame_shift, 0.0f, HOTTEST_FLAME)
                              : 0.0f;
}

__kernel void summarize_rows(__global RowSummary *rows, __global const float *dye, Grid grid,
                             __global const float *heat, Grid heat_grid, VolumeOptics optics)
{
    lanes ends[4] = {-1e9f, -1e9f, -1e9f, -1e9f}, densest = 0.0f, glow = 0.0f, moment = 0.0f;
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const Span span = own_span(grid, x);
        lanes scattering[3];
        const lanes extinction = load_dye(dye, grid, span, optics, scattering);
        const lanes flame = flame_at(heat, heat_grid, grid, span, optics), column = to_float(coordinate(span, 0));
        UNROLLED_FOR (int end = 0; end < 4; end++) {
            const lanes excess = end < 2 ? extinction - FAINTEST_SMOKE : flame - FAINTEST_FLAME;
            ends[end] = excess > 0.0f ? greater(ends[end], end % 2 ? column : -column) : ends[end];
        }
        densest = greater(extinction, densest);
        glow += flame * FLAME_RED(flame);
        moment += flame * FLAME_RED(flame) * column;
    }
    __global RowSummary *row = rows + get_global_id(1) + grid.cells[1] * get_global_id(2);
    row->smoke[0] = -greatest_lane(ends[0]);
    row->smoke[1] = greatest_lane(ends[1]);
    row->flames[0] = -greatest_lane(ends[2]);
    row->flames[1] = greatest_lane(ends[3]);
    row->densest = greatest_lane(densest);
    row->glow = sum_of_lanes(glow);
    row->glow_moment = sum_of_lanes(moment);
}

#define NO_CELLS ((CellRange){{1e9f, 1e9f, 1e9f}, {-1e9f, -1e9f, -1e9f}})

INLINE CellRange range_union(CellRange a, CellRange b)
{
    FOR_EACH_AXIS (axis) {
        a.first[axis] = LESSER_OF(a.first[axis], b.first[axis]);
        a.last[axis] = GREATER_OF(a.last[axis], b.last[axis]);
    }
    return a;
}

INLINE CellRange row_range(__global const float *ends, int y, int z)
{
    return ends[0] <= ends[1] ? (CellRange){{ends[0], y, z}, {ends[1], y, z}} : NO_CELLS;
}

/* A work item has one horizontal slice. */
__kernel void summarize_slices(__global SliceSummary *slices, __global const RowSummary *rows, Grid grid)
{
    const int y = get_global_id(1);
    SliceSummary slice = {{NO_CELLS, NO_CELLS}};
    for (int z = 0; z < grid.cells[2]; z++) {
        __global const RowSummary *row = rows + z * grid.cells[1] + y;
        slice.occupied[0] = range_union(slice.occupied[0], row_range(row->smoke, y, z));
        slice.occupied[1] = range_union(slice.occupied[1], row_range(row->flames, y, z));
        slice.densest = GREATER_OF(row->densest, slice.densest);
        slice.glow += row->glow;
        slice.glow_moments[0] += row->glow_moment;
        slice.glow_moments[1] += row->glow * y;
        slice.glow_moments[2] += row->glow * z;
    }
    slice.occupied[0] = range_union(slice.occupied[0], slice.occupied[1]);
    slices[y] = slice;
}

/* One work item bounds each band of `thickness` slices, and sums the flames into a point light at their centroid. */
__kernel void summarize_volume(__global VolumeSummary *volume, __global const SliceSummary *slices, Grid grid,
                               int thickness, float cell)
{
    float densest = 1e-3f, glow = 0.0f, moments[3] = {0.0f, 0.0f, 0.0f};
    for (int band = 0; band < MAX_BOXES; band++) {
        CellRange any = NO_CELLS, flames = NO_CELLS;
        for (int y = band * thickness; y < LESSER_OF((band + 1) * thickness, grid.cells[1]); y++) {
            any = range_union(any, slices[y].occupied[0]);
            flames = range_union(flames, slices[y].occupied[1]);
            densest = GREATER_OF(slices[y].densest, densest);
            glow += slices[y].glow;
            FOR_EACH_AXIS (axis) moments[axis] += slices[y].glow_moments[axis];
        }
        volume->bands[band][0] = any;
        volume->bands[band][1] = flames;
    }
    volume->densest = densest;
    FOR_EACH_AXIS (axis) volume->fire_position[axis] = (moments[axis] / GREATER_OF(glow, 1e-9f) + 0.5f) * cell;
    volume->fire_volume = glow * cell * cell * cell;
    const float side = cbrt(glow) * cell;
    volume->fire_softness = side * side + 0.01f;
}

INLINE uint_lanes as_byte(lanes share, int byte)
{
    return as_uint_lanes(to_int(255.0f * saturate(share) + 0.5f)) << (uint)(8 * byte);
}

INLINE lanes rough_root(lanes value)
{
    return value * rough_inverse_root(value + 1e-20f);
}

/* The shadow of the slice above, interpolated at the place from which the sun's ray came. */
INLINE lanes sun_shadow(__global const float *above, Grid shadow_grid, VolumeLights lights)
{
    const int x = (int)(lights.toward_sun[0] + SHADOW_MARGIN) - SHADOW_MARGIN;
    const int z = (int)(lights.toward_sun[1] + SHADOW_MARGIN) - SHADOW_MARGIN;
    const float right = lights.toward_sun[0] - x;
    above += x + z * shadow_grid.stride[1];
    return blend(blend(load(above), load(above + 1), right),
                 blend(load(above + shadow_grid.stride[1]), load(above + shadow_grid.stride[1] + 1), right),
                 lights.toward_sun[1] - z);
}

/* Skylight comes from all round, so its shadow spreads as it falls. */
INLINE lanes sky_shadow(__global const float *above, Grid shadow_grid)
{
    const int row = shadow_grid.stride[1];
    return 0.16f * (load(above - 1) + load(above + 1) + load(above - row) + load(above + row)) + 0.04f * load(above) +
           0.07f * (load(above - 2) + load(above + 2) + load(above - 2 * row) + load(above + 2 * row));
}

/* Sunlight that has been scattered goes on in nearly its old direction, and spreads (Kniss et al. 2002). */
INLINE lanes scattered_shadow(__global const float *above, Grid shadow_grid, VolumeLights lights)
{
    const int row = shadow_grid.stride[1];
    return 0.25f * (sun_shadow(above - 1, shadow_grid, lights) + sun_shadow(above + 1, shadow_grid, lights) +
                    sun_shadow(above - row, shadow_grid, lights) + sun_shadow(above + row, shadow_grid, lights));
}

INLINE uint_lanes radiance_texel(const lanes scattering[3], lanes extinction, lanes sun, lanes sky, Span span,
                                 VolumeLights lights, __global const VolumeSummary *volume)
{
    const float per_densest = 1.0f / volume->densest;
    lanes squares = volume->fire_softness;
    FOR_EACH_AXIS (axis) {
        const lanes away = (to_float(coordinate(span, axis)) + 0.5f) * lights.cell - volume->fire_position[axis];
        squares += away * away;
    }
    const lanes nearness = volume->fire_volume / squares;
    uint_lanes texel = as_byte(rough_root(extinction * per_densest), 3);
    UNROLLED_FOR (int channel = 0; channel < 3; channel++) {
        const lanes light = sun * lights.sun[channel] + sky * lights.sky[channel] + nearness * lights.fire[channel];
        texel |= as_byte(
            rough_root(scattering[channel] * per_densest * lesser(light * (1.0f / MAX_SMOKE_RADIANCE), 1.0f)), channel);
    }
    return texel;
}

/* `shadow` holds the shares of sunlight, skylight and scattered sunlight that are lost, for two slices that take turns.
 * `texels` holds the radiance volume, and then the shadow volume. */
__kernel void light_slice(__global float *texels, __global float *shadow, Grid shadow_grid, int y,
                          __global const float *dye, Grid grid, __global const float *heat, Grid heat_grid,
                          VolumeOptics optics, VolumeLights lights, __global const VolumeSummary *volume,
                          __global const Shape *obstacles)
{
    const int z = get_global_id(2), is_top = y == grid.cells[1] - 1;
    const int row = shadow_grid.origin + SHADOW_MARGIN + (z + SHADOW_MARGIN) * shadow_grid.stride[1];
    __global const float *above = shadow + row + (y + 1) % 2 * SHADOW_PLANES * shadow_grid.plane;
    __global float *own = shadow + row + y % 2 * SHADOW_PLANES * shadow_grid.plane;
    __global float *radiance = texels + (size_t)(z * grid.cells[1] + y) * lights.pitch;
    __global float *shadow_texels = radiance + (size_t)grid.cells[2] * grid.cells[1] * lights.pitch;
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const Span span = span_at(grid, x, y, z);
        lanes scattering[3], sun = 1.0f, sky = 1.0f, sun_after, sky_after;
        uint_lanes texel = 0;
        if (!is_top) sun -= sun_shadow(above + x, shadow_grid, lights);
        if (!is_top) sky -= sky_shadow(above + shadow_grid.plane + x, shadow_grid);
        lanes scattered = 1.0f;
        if (lights.is_pbr && !is_top)
            scattered -= scattered_shadow(above + 2 * shadow_grid.plane + x, shadow_grid, lights);
        lanes scattered_after = scattered;
        sun_after = sun;
        sky_after = sky;
        const lanes extinction = load_dye(dye, grid, span, optics, scattering);
        if (any_lane(extinction > (lanes)(0.1f * FAINTEST_SMOKE))) {
            sun_after *= 1.0f - saturation(extinction * lights.sun_step);
            /* Most of the skylight that smoke stops is scattered onward. */
            sky_after *= 1.0f - saturation(extinction * (0.3f * lights.cell));
            if (lights.is_pbr)
                scattered_after /= 1.0f + extinction * (0.2f * lights.sun_step);
            else
                texel = radiance_texel(scattering, extinction, 0.5f * (sun + sun_after), sky, span, lights, volume);
        }
        if (lights.obstacle_count) {
            const float cell = lights.cell_size.at[0];
            const Point centre = place_of(span, -1, lights.cell_size);
            const lanes clear =
                saturate(0.75f + nearest_shape_within(obstacles, lights.obstacle_count, centre, cell).distance / cell);
            sun_after *= clear;
            sky_after *= clear;
            scattered_after *= clear;
        }
        store(own + x, in_row(grid, span) ? 1.0f - sun_after : 0.0f);
        store(own + shadow_grid.plane + x, in_row(grid, span) ? 1.0f - sky_after : 0.0f);
        if (lights.is_pbr) {
            store(own + 2 * shadow_grid.plane + x, in_row(grid, span) ? 1.0f - scattered_after : 0.0f);
            /* Only with flames has the heat been reduced to this grid. */
            const lanes excess = lights.heat_scale != 0.0f ? load(heat + span.index) : (lanes)0.0f;
            const lanes warmth = lights.heat_scale * excess * thinning(grid, span, optics.open_walls);
            store(shadow_texels + x,
                  as_lanes(as_byte(warmth, 0) | as_byte(sun, 1) | as_byte(sky, 2) | as_byte(scattered, 3)));
            continue;
        }
        store(radiance + x, as_lanes(texel));
        const lanes flame = flame_at(heat, heat_grid, grid, span, optics) * (1.0f / HOTTEST_FLAME);
        store(shadow_texels + x, as_lanes(as_byte(flame, 0) | as_byte(sun, 1) | as_byte(sky, 2)));
    }
}
