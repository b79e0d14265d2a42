// Drops and whitewater over the finished picture of a 2D liquid. Drops are lit as liquid.glsl lights the liquid's edge.
#include "shaders/points/spray.glsl"

#ifdef FRAGMENT
#include "shaders/scene3d/output.glsl"
uniform sampler2D liquid_edge; // see liquid.glsl
out vec4 result;

void main()
{
    SprayTexel texel = read_spray();
    if (texel.opacity == 0) discard;
#if IS_DROPS
    float rim = 1 - texel.normal.z, lit = dot(texel.normal.xy, vec2(-0.45, 0.89)), glint = max(lit, 0) * max(lit, 0);
    vec3 light = dyed(BODY.rgb, texel.dye, 0.9) * DAYLIGHT.rgb * (1 + rim * (0.25 + 0.6 * lit));
    light += (IS_CLEAR == 1 ? 1.0 : 0.3) * (SKY.rgb * (0.06 + 0.3 * rim) + SUN.rgb * (0.7 * rim * glint * glint));
    // A drop that is within the liquid's edge has become a part of it.
    float opacity = texel.opacity * clamp(1 - 2 * textureLod(liquid_edge, place.zw, 0).r, 0, 1);
#else
    vec3 light = dyed(SPRAY_COLOUR.rgb, texel.dye, 0.3) * DAYLIGHT.rgb;
    float opacity = texel.opacity * (1 - 8 * texel.water_path);
#endif
    result = vec4(encode_light(light), 1) * opacity;
}
#endif
