/* The light inside a 2D liquid: it comes from above in shafts, fades with depth, and shows the dye. */
#include "kernels/render/flat/liquid_light.h"
#include "kernels/render/layers/cells.cl"

#define SLANT 0.3f /* cells that the light moves to the right for each that it falls */

/* How the ripples at a place along the surface gather the light, from about -1 to 1. */
INLINE float shaft(float along, float phase)
{
    const float4 waves = sin((float4)(41, 97, 13, 173) * along + (float4)(1.0f, -1.3f, 0.4f, 1.7f) * phase);
    return 0.5f * waves.x + 0.35f * waves.y * waves.z + 0.25f * waves.w;
}

/* Each cell gets the depth of liquid that its light has crossed, and the strength of its shaft. Both spread sideways as
 * they fall. A row needs the one above it, so one work-group sweeps down them all. */
__kernel void shine_down(__global float2 *light, __global const float4 *appearance, PlaneSize size, LiquidLight look)
{
    const int width = get_group_id(0) == 0 ? size.width : 0;
    for (int y = size.height - 1; y >= 0; y--) {
        for (int x = get_local_id(0); x < width; x += get_local_size(0)) {
            const bool is_top = y == size.height - 1;
            const float fill = clamp_float(appearance[y * width + x].w, 0.0f, 1.0f);
            float2 here = 0.0f;
            if (!is_top) {
                __global const float2 *row = light + (y + 1) * width;
                const float2 left = row[clamp_index(x - 1, width)], above = row[x];
                const float depth = (0.25f + SLANT / 2) * left.x + 0.5f * above.x +
                                    (0.25f - SLANT / 2) * row[clamp_index(x + 1, width)].x;
                here =
                    (float2)(depth * (0.94f + 0.06f * fill) + fill * look.cell, SLANT * left.y + (1 - SLANT) * above.y);
            }
            if (is_top || (fill > 0.0f && fill < 1.0f))
                here.y = shaft((x + (is_top ? 0.0f : SLANT * y)) * look.cell, look.phase);
            light[y * width + x] = here;
        }
        barrier(CLK_GLOBAL_MEM_FENCE);
    }
}

/* Air takes the dye of the water beside it, so that smoothing does not pale the edge. */
INLINE float4 dye_near(__global const float4 *appearance, PlaneSize size, int x, int y)
{
    float4 fullest = appearance[y * size.width + x];
    if (fullest.w > 0.0f) return fullest;
    UNROLLED_FOR (int j = -1; j <= 1; j++)
        UNROLLED_FOR (int i = -1; i <= 1; i++) {
            const float4 other = appearance[cell_index(size, x + i, y + j)];
            if (other.w > fullest.w) fullest = other;
        }
    return fullest;
}

/* The Beer-Lambert law, T = exp(-optical depth), by the same cheap fit as in shaders/scene3d/environment.glsl. */
INLINE float4 transmittance(float4 depth)
{
    return 1.0f / (1.0f + depth * (1.0f + 0.6f * depth));
}

#define COLOUR_OF(channels) ((float4)((channels)[0], (channels)[1], (channels)[2], 0.0f))

/* Writes the `liquid_body` of shaders/flat/liquid.glsl. */
__kernel void shade_body(__global float4 *restrict body, __global const float4 *restrict appearance,
                         __global const float2 *restrict light, PlaneSize size, LiquidLight look)
{
    const int y = get_global_id(1);
    FOR_EACH_CELL (x, size.width) {
        const int cell = y * size.width + x;
        const float4 dye = dye_near(appearance, size, x, y);
        const float redder = dye.x > dye.y ? dye.x : dye.y, depth = light[cell].x;
        const float peak = clamp_float(redder > dye.z ? redder : dye.z, 1e-6f, FLT_MAX);
        const float4 shares = transmittance((float4)(look.dye_depth * peak, 5 * depth, 9 * depth, 0.0f));
        const float clear = shares.x;
        const float4 dyed = dye * ((1.0f - clear) * (0.3f + 0.7f * shares.y) / peak);
        float4 seen;
        if (look.is_opaque) {
            seen = clear * (0.45f + 0.55f * shares.z) * COLOUR_OF(look.colour) + dyed;
        } else {
            const float gathered = 1.0f + look.shafts * light[cell].y * clamp_float(30 * depth, 0.0f, 1.0f);
            const float4 haze =
                COLOUR_OF(look.colour) * transmittance(depth * (5.0f + 4.0f * COLOUR_OF(look.absorption)));
            seen = gathered * (clear * haze + dyed);
        }
        seen *= 0.5f * COLOUR_OF(look.daylight);
        body[cell] = (float4)(sqrt(seen > 0.0f ? seen : 0.0f).xyz, look.is_opaque ? 0.0f : clear * look.clearness);
    }
}
