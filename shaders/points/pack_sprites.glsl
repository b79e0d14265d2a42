// Packs the summed sprites into bytes, as encode() in kernels/render/points/splat.cl does.
#include "shaders/gl/fullscreen.glsl"
#ifdef FRAGMENT
#include "kernels/render/points/sprites.h"

uniform sampler2D sums;
uniform int block; // pixels along a texel's side
uniform bool covers;

void main()
{
    vec4 sum = vec4(0);
    for (int i = 0; i < block * block; i++) {
        ivec2 pixel = ivec2(gl_FragCoord.xy) * block + ivec2(i % block, i / block);
        if (all(lessThan(pixel, textureSize(sums, 0)))) sum += texelFetch(sums, pixel, 0) / (block * block);
    }
    float level = covers ? 1 - exp(-sum.a) : min(max(max(sum.r, sum.g), sum.b) / MAX_SPRITE_RADIANCE, 1);
    float alpha = covers ? sqrt(level) : ceil(255 * sqrt(level)) / 255;
    result = vec4(sqrt(sum.rgb / max(covers ? sum.a : alpha * alpha * MAX_SPRITE_RADIANCE, 1e-20)), alpha);
}
#endif
