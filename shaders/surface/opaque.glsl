// The surface of an opaque liquid, such as milk. Diffuse light is found for each vertex, and the reflection for each
// pixel.
#include "shaders/scene3d/camera.glsl"
#include "shaders/scene3d/environment.glsl"

#ifdef VERTEX
#include "shaders/surface/refraction.glsl"
layout(location = 0) in vec3 metres;
layout(location = 1) in vec3 normal;
layout(location = 3) in vec3 dye;
uniform vec4 cut; // as in shaders/surface/water.glsl
out vec3 point, facing, colour, light;

// Self-shadowing: the share of the light from `direction` that the liquid itself lets pass.
float liquid_visibility(vec3 from, vec3 direction, float stride)
{
    float fill = 0;
    for (int i = 1; i <= 5; i++) fill += smoothstep(0.2, 1, sample_water(from + stride * (i + 0.3 * i * i) * direction).a);
    return 1 / (1 + 2 * fill * fill);
}

void main()
{
    point = metres * SIDES.w;
    facing = normal;
    gl_Position = project(point);
    gl_ClipDistance[0] = dot(cut, vec4(point, 1));
    float dyed = max_component(dye), softness = OPAQUE_FINISH.y;
    colour = mix(OPAQUE_COLOUR.rgb, dye / max(dyed, 1), min(dyed, 1));
    vec3 off = point + 0.7 * volume_texel * normal;
    float open = ambient_occlusion(point, normal) * mix(liquid_visibility(off, normal, 0.7 * volume_texel), 1, 0.4);
    float sunlit = liquid_visibility(off, TO_SUN.xyz, volume_texel) * step(FAR, trace_obstacles(off, TO_SUN.xyz, true).distance);
    // Subsurface scattering, as wrap lighting: light comes out past the shadow's edge, in the liquid's own colour.
    float spread_in = softness * (0.3 + 0.2 * dot(normal, TO_SUN.xyz)) * (0.5 + 0.5 * sunlit);
    light = irradiance(normal, vec4(1, 1, 1, sunlit * (1 - 0.5 * softness)), open) + spread_in * open * colour * SUN.rgb;
}
#else
in vec3 point, facing, colour, light;
out vec4 result;

void main()
{
    vec3 sight = normalize(point - eye), normal = normalize(facing);
#if PBR
    vec3 mirrored = reflect(sight, normal);
    vec3 gloss = glossy_environment(mirrored, 0.45 - 0.4 * OPAQUE_FINISH.x) + sun_highlight(normal, sight, 0.5 - 0.3 * OPAQUE_FINISH.x) * SUN.rgb;
    result = encode_pixel(mix(colour * light, gloss, dielectric_fresnel(-dot(sight, normal), 1.4) * OPAQUE_FINISH.x));
#else
    vec3 mirrored = sky(reflect(sight, normal));
    mirrored /= 1 + 0.12 * (1 - OPAQUE_FINISH.x) * max_component(mirrored);
    result = encode_pixel(mix(colour * light, mirrored, OPAQUE_FINISH.x * fresnel(0.15 - 0.85 * dot(sight, normal))));
#endif
}
#endif
