// The compositor's scene_light() for a 2D liquid. It looks as if held between two panes: its edge is rounded, lit from the
// upper left, and refracts the pictures behind it.
#include "shaders/flat/surroundings.glsl"

uniform sampler2D liquid_edge; // the distance inward from the edge in cells, then the outward normal
uniform sampler2D liquid_body; // the square root of half the in-scattered light, then the transmittance

vec4 scene_light(vec2 uv)
{
    vec4 edge = textureLod(liquid_edge, uv, 0), body = textureLod(liquid_body, uv, 0);
    float inward = edge.r, cover = clamp(0.5 + inward / (length(vec2(dFdx(inward), dFdy(inward))) + 1e-4), 0, 1);
    vec2 outward = edge.gb;
    float rounding = 1 - clamp(inward / EDGE_CELLS, 0, 1), slope = cover * rounding * rounding;

    vec2 refracted = uv - 0.02 * slope * outward;
    vec4 behind = blend_layers(background_at(refracted), refracted, PICTURE), water = vec4(0, 0, 0, 1);
    if (SHOWS_BODY == 1)
        water = vec4(behind.rgb * body.a * WATER_TINT.rgb + 2 * body.rgb * body.rgb, 1 - body.a * (1 - behind.a));
    water = blend_layers(water, uv, FIELD);

    float lit = dot(outward, vec2(-0.45, 0.89)), line = max(1 - abs(inward - 0.22) / 0.42, 0);
    float glint = max(lit, 0) * max(lit, 0);
    glint *= glint * glint;
    water.rgb *= 1 + slope * (0.25 + 0.6 * lit);
    water.rgb += SKY.rgb * (0.1 * slope + line * line * (0.3 + 0.2 * abs(lit))) + SUN.rgb * (0.7 * line * line * glint);
    return with_obstacles(blend_points(mix(behind, water, cover), uv), uv);
}
