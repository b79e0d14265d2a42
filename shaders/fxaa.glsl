// Fast approximate anti-aliasing (FXAA), as kernels/render/fxaa.cl describes it.
#include "shaders/gl/fullscreen.glsl"
#ifdef FRAGMENT
#include "kernels/render/fxaa.h"
uniform sampler2D picture;

float luma(int x, int y)
{
    return dot(round(255 * texelFetch(picture, ivec2(gl_FragCoord.xy) + ivec2(x, y), 0)), vec4(1, 2, 0, 1));
}

void main()
{
    vec2 size = textureSize(picture, 0), inside = min(gl_FragCoord.xy, size - gl_FragCoord.xy);
    result = texelFetch(picture, ivec2(gl_FragCoord.xy), 0);
    if (min(inside.x, inside.y) < FXAA_BORDER) return;
    float across = luma(1, 0) - luma(-1, 0), down = luma(0, 1) - luma(0, -1);
    if (abs(across) + abs(down) < FXAA_CONTRAST) return;
    float falling = luma(1, 1) - luma(-1, -1), rising = luma(1, -1) - luma(-1, 1);
    vec2 along = vec2(-(2 * down + falling - rising), 2 * across + falling + rising), lengths = abs(along);
    float reach = min(7 / (min(lengths.x, lengths.y) + 8), FXAA_REACH / (max(lengths.x, lengths.y) + 1));
    vec2 offset = trunc(reach * along) / 16;
    result = 0.5 * (textureLod(picture, (gl_FragCoord.xy + offset) / size, 0) +
                    textureLod(picture, (gl_FragCoord.xy - offset) / size, 0));
}
#endif
