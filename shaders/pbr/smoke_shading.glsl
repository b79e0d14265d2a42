// scene3d/shading.glsl among smoke in an environment. The compositor lays the smoke over these surfaces.
#include "shaders/volume/fire_light.glsl"
uniform sampler3D shadow_volume; // see kernels/render/volume/lighting.h

// Charred wood glows in its cracks, where the flames have heated it.
vec3 embers(vec3 point, float heat)
{
    if (EMBERS == 0) return vec3(0);
    vec3 grain = nearest_pattern(3 * vec2(point.x + 0.6 * point.z, point.y + 0.8 * point.z), 4);
    float glow = clamp(1.6 * heat - 0.25, 0, 1) * clamp(4.4 - 4 * grain.g, 0.1, 1.3);
    return EMBERS * glow * glow * vec3(1, 0.03 + 0.13 * glow, 0.008 * glow);
}

vec3 shade_obstacle(vec3 point, vec3 normal, vec3 direction, vec4 paint, float clearance)
{
    vec4 volume = textureLod(shadow_volume, (point + 1.5 * TEXEL * normal) / SIDES.xyz, 0);
    Material material = material_of(paint);
    // The fast path takes all shadows from the volume, and leaves out the gloss.
    float open = FAST == 1 ? mix(volume.b, 1, 0.3) * min(0.3 + 10 * point.y + float(!HAS_FLOOR), 1) : ambient_occlusion(point, normal);
    vec3 light = FAST == 1 ? material.albedo * irradiance(normal, vec4(1, 1, 1, volume.g), open)
                           : reflected_light(normal, direction, material, vec3(volume.g * soft_shadow(point, normal, clearance)), open);
    return light + material.albedo * open * irradiance_from_fire(point, normal) + embers(point, volume.r);
}

vec3 seen_from_camera(vec3 light, vec3 direction, float distance)
{
    return light;
}
