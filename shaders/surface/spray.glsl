// Drops and whitewater in a 3D scene.
#include "shaders/points/spray.glsl"

#ifdef FRAGMENT
#include "shaders/scene3d/camera.glsl"
#include "shaders/scene3d/environment.glsl"
uniform float orbit_distance;
out vec4 result;

// A drop is too small to show the floor's pattern, so below the horizon it shows the light of the lit ground.
vec3 surroundings(vec3 direction)
{
#if PBR
    return 1.15 * sharp_surroundings(direction) + 0.2 * SKY.rgb;
#else
    vec3 ground = mix(BARE_SHARE * FLOOR.rgb, HAZE_COLOUR.rgb, 0.6) * (SUN.rgb + SKY_SHARE * SKY.rgb);
    return mix(sky_gradient(direction) + 0.35 * SKY.rgb + 0.12 * SUN.rgb, ground, clamp(-4 * dot(direction, zenith), 0, 1));
#endif
}

// The sun and a lamp glint in wide spots, which a drop of a few pixels would otherwise miss.
vec3 glints(vec3 mirrored)
{
    const float sharpness = 7;
    vec2 spots = max(1 - sharpness * (1 - vec2(dot(mirrored, TO_SUN.xyz), dot(mirrored, vec3(-0.49, 0.59, 0.64)))), 0);
    spots *= spots;
    return PBR == 1 ? 4 * spots.x * SUN.rgb + spots.y * SKY.rgb : 8 * spots.x * SUN.rgb + 5 * spots.y * SKY.rgb;
}

// A ball of water bends a ray twice by the same angle, so it shows its surroundings upside down. Where drops have joined
// into a sheet the ray goes straight on, and what is already drawn shows through.
vec4 clear_drop(SprayTexel drop, vec3 sight, vec3 normal)
{
    vec3 inside = refract(sight, normal, 1 / WATER_IOR), onward = 2 * dot(sight, inside) * inside - sight;
    float reflectance = fresnel(drop.normal.z), dye = max_component(drop.dye);
    float sunward = max(3 * dot(onward, TO_SUN.xyz) - 2, 0);
    vec3 through = dyed(mix(HAZE_COLOUR.rgb, vec3(1), 0.6), drop.dye, 0.9) * (surroundings(onward) + 6 * sunward * sunward * SUN.rgb);
    vec3 mirrored = reflect(sight, normal);
    vec3 light = mix(through, surroundings(mirrored) + SKY.rgb, reflectance) + glints(mirrored);
    float bent = clamp(0.24 + 2.4 * (1 - drop.normal.z) + 0.6 * dye + 0.3 * max_component(light), 0, 1);
    // Through many drops light is scattered, and they look white.
    float haze = 0.35 * smoothstep(4, 24, drop.layers);
    vec3 white = dyed(SPRAY_COLOUR.rgb, drop.dye, 0.8) * irradiance(normalize(normal + zenith), vec4(1), PBR == 1 ? 1.2 : 3.0);
    return mix(vec4(light, bent), vec4(white, 1), haze);
}

vec4 opaque_drop(SprayTexel drop, vec3 sight, vec3 normal)
{
    vec3 light = dyed(SPRAY_COLOUR.rgb, drop.dye, 1) * irradiance(normal, vec4(1), 1);
    return vec4(light + 0.15 * glints(reflect(sight, normal)), 1);
}

// Foam scatters light many times, so it is bright even in shadow. Bubbles take the colour of the water before them.
vec4 whitewater(SprayTexel white, vec3 point)
{
    vec4 sun = vec4(1, 1, 1, FAST == 1 ? 1 : mix(1, sample_caustics(point).a, 0.6));
    vec3 light = dyed(SPRAY_COLOUR.rgb, white.dye, 0.3) * irradiance(vec3(0, 1, 0), sun, PBR == 1 ? 1.0 : 1.4) *
                 (PBR == 1 ? 0.9 + 0.4 * white.opacity : 1.1 + 1.1 * white.opacity);
    vec3 transmittance = water_transmittance((white.water_path + 0.03 * min(200 * white.water_path, 1)) * (ABSORPTION.rgb + HAZE));
    float shown = IS_CLEAR == 1 ? transmittance.g : step(white.water_path, 0.004);
    return vec4(light * transmittance / max(transmittance.g, 1e-3) * mix(0.8, 1, shown), shown);
}

void main()
{
    SprayTexel texel = read_spray();
    if (texel.opacity == 0) discard;
    vec2 across = (2 * place.zw - 1) * abs(spread);
    vec3 ray = forward + across.x * right + across.y * up, sight = normalize(ray);
    float depth = texel.depth * orbit_distance;
#if IS_DROPS
    vec3 normal = normalize(texel.normal.x * right + texel.normal.y * up - texel.normal.z * sight);
    vec4 seen = IS_CLEAR == 1 ? clear_drop(texel, sight, normal) : opaque_drop(texel, sight, normal);
#else
    vec4 seen = whitewater(texel, eye + depth * ray);
#endif
    gl_FragDepth = 1 - NEAR_PLANE / depth;
    result = vec4(encode_light(seen.rgb), 1) * (seen.a * texel.opacity);
}
#endif
