// The visitors' reflection in a 3D liquid: it fills the camera's view, and sways with the liquid's surface.
#include "shaders/layers/portrait.glsl"

const float SWAY = 0.05; // of the frame's height: how far a slope of 1 shifts them

#ifdef REFLECTION
vec2 frame_coordinate(vec3 sight)
{
    vec2 across = vec2(dot(sight, right) / REFLECTION.w, dot(sight, up));
    return across * (0.5 / (abs(spread.y) * dot(sight, forward)));
}

// Blends the visitors over the light that leaves the liquid at `point`. `tint` is the liquid's transmittance.
vec3 with_visitors(vec3 light, vec3 point, vec3 normal, vec3 tint)
{
    // A level surface leaves them in place.
    vec2 sway = SWAY * vec2(dot(normal, right) / REFLECTION.w, dot(normal, up) - up.y * max(normal.y, 0));
    vec4 seen = visitors_at(frame_coordinate(point - eye) + sway);
    return tint * seen.rgb + (1 - seen.a) * light;
}
#else
vec3 with_visitors(vec3 light, vec3 point, vec3 normal, vec3 tint)
{
    return light;
}
#endif
