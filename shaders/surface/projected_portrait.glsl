// Projective texturing: the visitors' portrait is projected along z onto the figure of water that their outline made.
#include "shaders/layers/portrait.glsl"

uniform vec4 wearer; // the outline's centre, then 1 over its sides
uniform float pool_level;

const float RELIEF = 0.004; // in longest sides: how far a light part of the portrait stands out

struct Worn {
    vec3 normal;
    vec4 glow; // premultiplied by its opacity
};

// On the figure the ripples stand upright, and are drawn out as in water that runs down.
vec2 among_ripples(vec3 point, vec2 on_pool)
{
    return point.y > pool_level + 0.01 ? point.xy * vec2(2.6, 1.5) : on_pool;
}

// `ripple` holds the ripples' slopes, from -1/2 to 1/2.
Worn wear(vec3 point, vec3 normal, vec2 ripple)
{
    vec4 seen = portrait_at((point.xy - 0.004 * ripple - wearer.xy) * wearer.zw + 0.5);
    // The portrait leaves the figure's rim and the pool clear.
    float share = smoothstep(0.1, 0.8, normal.z) * smoothstep(0, 0.1, point.y - pool_level);

    // Bump mapping, so that the visitors' features catch the lights. The camera looks nearly along z, so pixels run
    // along x and y.
    float height = RELIEF * sqrt(seen.g + 1e-4);
    vec2 pixel = vec2(dFdx(point.x), dFdy(point.y));
    vec2 rise = vec2(dFdx(height), dFdy(height)) * pixel / (pixel * pixel + 1e-9);

    // Where the ripples lie level they gather light into a net of caustics.
    float net = 1 / (1 + 900 * ripple.x * ripple.x);
    vec3 light = seen.rgb * (0.75 + 0.6 * net) + 0.1 * net * net * seen.a * SKY.rgb;
    return Worn(normal - vec3(share * (rise + RIPPLES * ripple), 0), share * vec4(light, 0.82 * seen.a));
}
