// Pale letters on a dark card with round corners.
#include "shaders/gl/fullscreen.glsl"
#ifdef FRAGMENT
uniform sampler2D letters;
uniform float radius; // of the corners, in pixels

void main()
{
    vec2 size = textureSize(letters, 0);
    float card = clamp(radius + 0.5 - length(max(abs(uv - 0.5) * size - size / 2 + radius, 0)), 0, 1);
    float ink = texelFetch(letters, ivec2(vec2(uv.x, 1 - uv.y) * size), 0).r;
    result = mix(vec4(0.06, 0.06, 0.075, 0.82) * card, vec4(0.94, 0.94, 0.94, 1), ink);
}
#endif
