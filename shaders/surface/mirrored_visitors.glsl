// The visitors as a 3D liquid's scene shows them: they fill the eye's view, and sway in the liquid's surface.
#include "shaders/layers/portrait.glsl"

const float SWAY = 0.05; // of the frame's height: how far a slope of 1 shifts them

#ifdef REFLECTION
vec2 place_in_frame(vec3 sight)
{
    vec2 across = vec2(dot(sight, right) / REFLECTION.w, dot(sight, up));
    return across * (0.5 / (abs(spread.y) * dot(sight, forward)));
}

// Lays them over the light that comes out of the liquid at `point`. `tint` is what the liquid lets through.
vec3 with_visitors(vec3 light, vec3 point, vec3 normal, vec3 tint)
{
    // A level surface leaves them in place.
    vec2 sway = SWAY * vec2(dot(normal, right) / REFLECTION.w, dot(normal, up) - up.y * max(normal.y, 0));
    vec4 seen = reflection_at(place_in_frame(point - eye) + sway);
    return tint * seen.rgb + (1 - seen.a) * light;
}
#else
vec3 with_visitors(vec3 light, vec3 point, vec3 normal, vec3 tint)
{
    return light;
}
#endif
