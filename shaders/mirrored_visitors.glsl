// The visitors in a 3D liquid's scene. They fill the eye's view, or else the figure that the liquid makes of them.
#include "shaders/reflection.glsl"

uniform sampler2D ripples;

#ifdef REFLECTION
uniform vec4 wearer; // the figure's centre, then 1 over its sides
uniform float pool_level;

const float SWAY = 0.05; // of the frame's height: how far a slope of 1 shifts them
const float RELIEF = 1.4, RELIEF_REACH = 0.002;

vec2 place_in_frame(vec3 sight)
{
    vec2 across = vec2(dot(sight, right) / REFLECTION.w, dot(sight, up));
    return across * (0.5 / (abs(spread.y) * dot(sight, forward)));
}

vec2 place_on_wearer(vec3 point)
{
    return (point.xy - wearer.xy) * wearer.zw + 0.5;
}

// The slope of the ripples, which stand upright on the figure and are drawn out as water that runs down.
vec2 ripple_on_wearer(vec3 point)
{
    return textureLod(ripples, point.xy * vec2(2.6, 1.5) * RIPPLE_REPEATS, 0).rg - 0.5;
}

// Bump mapping: what is light in the portrait stands out of the figure, so its features catch the lamps.
vec3 embossed(vec3 normal, vec3 point)
{
    if (!IS_WORN || point.y < pool_level) return normal;
    vec2 at = place_on_wearer(point), reach = RELIEF_REACH * wearer.zw;
    vec2 rise = vec2(textureLod(portrait, at + vec2(reach.x, 0), 0).g, textureLod(portrait, at + vec2(0, reach.y), 0).g) -
                textureLod(portrait, at - 0.5 * reach, 0).g;
    return normalize(normal - vec3(max(normal.z, 0) * (RELIEF * rise + RIPPLES * ripple_on_wearer(point)), 0));
}

// Lays them over the light that comes out of the liquid at `point`. `tint` is what the liquid lets through.
vec3 with_visitors(vec3 light, vec3 point, vec3 normal, vec3 tint)
{
    vec2 sway = SWAY * vec2(dot(normal, right) / REFLECTION.w, dot(normal, up));
    if (IS_WORN) {
        vec4 worn = portrait_at(place_on_wearer(point) - 0.4 * sway);
        // It glows within the water, and leaves the figure's rim and the pool clear.
        worn *= smoothstep(0.1, 0.8, normal.z) * smoothstep(0, 0.1, point.y - pool_level);
        // Where the ripples lie level they gather light into a net of caustics.
        float slope = ripple_on_wearer(point).x, level = 1 / (1 + 900 * slope * slope);
        return worn.rgb * (0.75 + 0.6 * level) + (1 - 0.92 * worn.a) * light + 0.1 * level * level * worn.a * SKY.rgb;
    }
    // A level surface leaves them in place.
    vec4 seen = reflection_at(place_in_frame(point - eye) + sway - vec2(0, SWAY * up.y * max(normal.y, 0)));
    return tint * seen.rgb + (1 - seen.a) * light;
}
#else
vec3 embossed(vec3 normal, vec3 point)
{
    return normal;
}

vec3 with_visitors(vec3 light, vec3 point, vec3 normal, vec3 tint)
{
    return light;
}
#endif
