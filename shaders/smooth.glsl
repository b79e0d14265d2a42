// Takes the steps out of a 3D picture's edges: by averaging one drawn at twice the size, or by blurring along them.
#include "shaders/viewport.glsl"
#ifdef FRAGMENT
#include "shaders/finish.glsl"
uniform sampler2D frame;
uniform vec2 texel;

vec4 tap(vec2 offset)
{
    return textureLod(frame, place + offset * texel, 0);
}

float shade(vec4 colour)
{
    return dot(colour, vec4(0.3, 0.5, 0.2, TRANSPARENT));
}

// After Lottes's FXAA. Where the picture is opaque, the target already holds a copy, which flat parts keep.
vec4 along_edge()
{
    // Taken between four pixels, its differences within each block of 2x2 notice edges between blocks too.
    float a = shade(tap(vec2(0.5, 0.5)));
    if (TRANSPARENT == 0 && fwidth(a) < 0.035) discard;
    float b = shade(tap(vec2(-0.5, 0.5))), c = shade(tap(vec2(0.5, -0.5))), d = shade(tap(vec2(-0.5, -0.5)));
    vec2 along = vec2(c + d - a - b, a + c - b - d);
    along = clamp(along / (min(abs(along.x), abs(along.y)) + 0.03), -2.5, 2.5);
    return (tap(0.35 * along) + tap(-0.35 * along)) / 2;
}

void main()
{
    vec4 colour = DOUBLED == 1 ? tap(vec2(0)) : along_edge();
    if (DOUBLED == 1 && DITHER == 1) colour.rgb += dither(gl_FragCoord.xy);
    result = TRANSPARENT == 1 ? straight(colour.rgb, colour.a) : vec4(colour.rgb, 1);
}
#endif
