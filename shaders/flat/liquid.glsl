// 2D water over what lies behind it, as if between two panes, with a rounded edge that is lit from the upper left.
uniform sampler2D water_body; // the root of the water's own light, then how much of what is behind gets through

vec4 pool(vec2 at)
{
    vec4 edge = textureLod(outline, at, 0), body = textureLod(water_body, at, 0);
    float inward = edge.r, cover = clamp(0.5 + inward / (length(vec2(dFdx(inward), dFdy(inward))) + 1e-4), 0, 1);
    vec2 outward = edge.gb;
    float rounding = 1 - clamp(inward / EDGE_CELLS, 0, 1), slope = cover * rounding * rounding;

    vec2 refracted = at - 0.02 * slope * outward;
    vec4 behind = join_layers(ground(refracted), refracted, PICTURE), water = vec4(0, 0, 0, 1);
    if (SHOWS_BODY == 1)
        water = vec4(behind.rgb * body.a * WATER_TINT.rgb + 2 * body.rgb * body.rgb, 1 - body.a * (1 - behind.a));
    water = join_layers(water, at, FIELD);

    float lit = dot(outward, vec2(-0.45, 0.89)), line = max(1 - abs(inward - 0.22) / 0.42, 0);
    float glint = max(lit, 0) * max(lit, 0);
    glint *= glint * glint;
    water.rgb *= 1 + slope * (0.25 + 0.6 * lit);
    water.rgb += SKY.rgb * (0.1 * slope + line * line * (0.3 + 0.2 * abs(lit))) + SUN.rgb * (0.7 * line * line * glint);
    return mix(behind, water, cover);
}
