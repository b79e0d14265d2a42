// Packs radiance into bytes, which software OpenGL filters fastest: L = MAX_RADIANCE × (rgb × a)². Up to L = 2.6 alpha
// stays the same, so that filtering rounds nothing coarsely there.
#include "shaders/gl/fullscreen.glsl"
#ifdef FRAGMENT
#include "kernels/render/texels.h"
#define TONE_MAP 0
#define DITHER 1
#define CONTRAST 0.0
#include "shaders/tone_map.glsl"
uniform sampler2D radiance;

void main()
{
    vec3 light = texelFetch(radiance, ivec2(gl_FragCoord.xy), 0).rgb;
    float peak = max(max(light.r, light.g), light.b);
    vec3 root = sqrt(light / max(peak, MAX_RADIANCE));
    float scale = ceil(255 * sqrt(clamp(peak, 2.55, MAX_RADIANCE) / MAX_RADIANCE)) / 255;
    result = vec4(root / scale + dither(gl_FragCoord.xy), scale);
}
#endif
