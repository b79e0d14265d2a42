// Image-based lighting. The environment's sun is apart from the rest, since it alone casts sharp shadows and caustics.
// SUN, SKY and every irradiance here are E / π: the radiance that a white matt surface would have.
#include "shaders/pbr/azimuthal.glsl"

uniform sampler2D sharp_environment;   // see encode_environment.glsl; it holds the sun, up to MAX_RADIANCE
uniform sampler2D blurred_environment; // see light_probe_convolve; it holds neither the sun nor the floor
uniform sampler2D occlusion_map;       // see kernels/render/pbr/occlusion.cl

#define ENVIRONMENT_STRENGTH ENVIRONMENT_POSE.z
#define SUN_RADIUS ENVIRONMENT_POSE.w
#define IS_SUN_SMALL TO_GLINT.w // the sharp map has then lost most of its light
#define OPEN_FLOOR_RADIANCE (FLOOR.rgb * (SKY.rgb + TO_SUN.y * SUN.rgb))
const float SKY_SHARE = 1.0;

vec2 environment_coordinate(vec3 direction)
{
    direction.xz = ENVIRONMENT_POSE.x * direction.xz + ENVIRONMENT_POSE.y * vec2(direction.z, -direction.x);
    return azimuthal_coordinate(direction);
}

vec3 decode_environment(vec4 texel)
{
    vec3 root = texel.rgb * texel.a;
    return MAX_RADIANCE * ENVIRONMENT_STRENGTH * root * root;
}

vec3 sky_gradient(vec3 direction)
{
    return decode_environment(textureLod(sharp_environment, environment_coordinate(direction), 0));
}

// Without filtering, which costs llvmpipe five times as much as the fetch.
vec3 nearest_sky(vec3 direction)
{
    return decode_environment(texelFetch(sharp_environment, ivec2(environment_coordinate(direction) * (ENVIRONMENT_SIDE - 0.01)), 0));
}

// A small sun is a lobe SUN / r² (1 - θ² / 4 r²)³, whose integral is its irradiance.
vec3 sky(vec3 direction)
{
    float radius = min(SUN_RADIUS, 0.018);
    float lobe = max(1 - (0.5 - 0.5 * dot(direction, TO_GLINT.xyz)) / (radius * radius), 0);
    return sky_gradient(direction) + (IS_SUN_SMALL / (radius * radius) * SUN.rgb) * (lobe * lobe * lobe);
}

// The environment with an even floor, for rays that are not traced.
vec3 sharp_surroundings(vec3 direction)
{
    return mix(sky_gradient(direction), OPEN_FLOOR_RADIANCE, HAS_FLOOR ? clamp(-12 * direction.y, 0, 1) : 0);
}

// `lobe` counts from the narrowest, 0, to the cosine, 2.
vec3 blurred_surroundings(vec3 direction, float lobe)
{
    vec2 at = clamp(environment_coordinate(direction), 0.035, 0.965);
    vec4 texel = textureLod(blurred_environment, vec2(at.x, (at.y + lobe) / 3), 0);
    return ENVIRONMENT_STRENGTH * texel.rgb + texel.a * OPEN_FLOOR_RADIANCE;
}

float sharp_share(float roughness)
{
    return 1 - smoothstep(0.03, 0.27, roughness);
}

vec3 glossy_environment(vec3 direction, float roughness)
{
    float lobe = clamp(3 * roughness - 0.9, 0, 1.999), lower = floor(lobe);
    vec3 blurred = mix(blurred_surroundings(direction, lower), blurred_surroundings(direction, lower + 1), lobe - lower);
    return mix(blurred, sharp_surroundings(direction), sharp_share(roughness));
}

// The diffuse light as a linear function of the normal, which takes no look-up.
vec3 ambient_light(vec3 normal)
{
    vec3 below = HAS_FLOOR ? OPEN_FLOOR_RADIANCE : AMBIENT_BELOW.rgb;
    return max(mix(below, SKY.rgb, 0.5 + 0.5 * normal.y) + normal.x * AMBIENT_X.rgb + normal.z * AMBIENT_Z.rgb, 0);
}

vec3 irradiance(vec3 normal, vec4 sun, float open)
{
    return open * ambient_light(normal) + SUN.rgb * sun.rgb * (sun.a * max(dot(normal, TO_SUN.xyz), 0));
}

// The share of the sunlight that the liquid lets through to a point, or gathers there. An obstacle that stands out of the
// liquid has it all.
vec3 caustics_at(vec3 point, bool is_floor)
{
    vec4 texel = textureLod(caustics_map, on_sun_map(point), 0);
    return mix(vec3(1), MAX_CAUSTIC * texel.rgb * texel.rgb, is_floor ? 1 : texel.a);
}

// The floor's shares of the sun and of the sky, and the height of the first obstacle on the sun's ray.
vec3 occlusion_at(vec2 coordinate)
{
    if (HAS_OCCLUSION == 0) return vec3(1, 1, BLOCKER_LOW);
    vec3 texel = textureLod(occlusion_map, coordinate, 0).rgb;
    return vec3(texel.rg, BLOCKER_LOW + BLOCKER_SPAN * texel.b);
}

float shadow_test(float blocker, float height)
{
    return clamp(1.5 + (height - blocker) / (2 * SUN_TEXEL), 0, 1);
}

// Percentage-closer soft shadows (Fernando 2005): the farther the blocker, the wider the taps spread.
float soft_shadow(vec3 point, vec3 normal, float clearance)
{
    if (HAS_OCCLUSION == 0) return step(FAR, trace_obstacles(point + clearance * normal, TO_SUN.xyz, true).distance);
    const int TAPS = FAST == 1 ? 3 : 16;
    point += 1.2 * SUN_TEXEL * normal;
    vec2 centre = on_sun_map(point), arm = vec2(1, 0);
    float blocker = occlusion_at(centre).b, sum = shadow_test(blocker, point.y);
    float radius = SUN_TEXEL + min(SUN_RADIUS * max(blocker - point.y, 0), (FAST == 1 ? 0.5 : 3.0) * SUN_TEXEL);
    for (int i = 0; i < TAPS; i++) {
        sum += shadow_test(occlusion_at(centre + radius * sqrt((i + 1.0) / TAPS) * arm * SUN_MAP.xy).b, point.y + radius - SUN_TEXEL);
        arm = mat2(-0.7374, 0.6755, -0.6755, -0.7374) * arm; // the golden angle
    }
    return smoothstep(0.1, 0.9, sum / (TAPS + 1));
}

vec4 sample_caustics(vec3 point)
{
    return vec4(caustics_at(point, false), shadow_test(occlusion_at(on_sun_map(point)).b, point.y));
}

// A point at a distance h along the normal is h from an open surface. The nearer anything else is, the more that hides.
float ambient_occlusion(vec3 point, vec3 normal)
{
    const int PROBES = FAST == 1 ? 2 : 4;
    float open = 1, reach = FAST == 1 ? 0.025 : 0.012;
    for (int i = 0; i < PROBES; i++, reach *= FAST == 1 ? 4.0 : 2.4) {
        vec3 probe = point + reach * normal;
        float room = min(distance_to_obstacles(probe, !SKIP_MESH_SHADOWS), HAS_FLOOR ? probe.y : FAR);
        open *= 1 - (FAST == 1 ? 0.75 : 0.55) * smoothstep(0.05, 0.9, 0.5 - 0.5 * room / reach);
    }
    return open;
}

// Light that is bounced in a corner makes up for some of the occlusion: E = open E0 + (1 - open) albedo E.
vec3 with_interreflection(float open, vec3 albedo)
{
    return open / max(1 - (1 - open) * albedo, 1e-3);
}

// Fresnel's equations for unpolarized light, in the form of Cook and Torrance (1982). The cosine is that in the air.
float dielectric_fresnel(float cosine, float index)
{
    float c = clamp(cosine, 0, 1), g = sqrt(index * index - 1 + c * c);
    float s = (g - c) / (g + c), ratio = (c * (g + c) - 1) / (c * (g - c) + 1);
    return 0.5 * s * s * (1 + ratio * ratio);
}

float fresnel(float cosine)
{
    return dielectric_fresnel(cosine, WATER_IOR);
}

// The Beer-Lambert law, T = exp(-optical depth), within 0.01.
vec3 water_transmittance(vec3 depth)
{
    vec3 root = 1 / (1 + depth * (0.48 + 0.185 * depth));
    return root * root;
}
