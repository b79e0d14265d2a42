// The floor and the environment behind smoke, into the HDR target.
#include "shaders/gl/fullscreen.glsl"
#ifdef FRAGMENT
#undef TILES
#define TILES 0.0 // they are a pool's
#include "shaders/scene3d/camera.glsl"
#include "shaders/scene3d/environment.glsl"
#include "shaders/volume/fire_light.glsl"
uniform sampler3D shadow_volume; // see kernels/render/volume/lighting.h

// Hot air bends a ray toward the cold. The heat is taken where the ray passes over the fire, and its eddies as waves
// that move with the heat's own contours.
vec3 through_heat(vec3 direction)
{
    if (FLAMES == 0 || HEAT_HAZE == 0) return direction;
    vec3 point = eye + direction * dot(fire_position.xz - eye.xz, direction.xz) / (dot(direction.xz, direction.xz) + 1e-6);
    vec3 at = point / SIDES.xyz;
    float heat = all(lessThan(abs(at - 0.5), vec3(0.5))) ? textureLod(shadow_volume, at, 0).r : 0;
    vec2 waves = abs(fract(heat * vec2(9, 7) + point.y * vec2(11, 14)) - 0.5) - 0.25;
    return direction + 0.02 * HEAT_HAZE * min(5 * heat, 1) * (waves.x * right + waves.y * up);
}

// The smoke's shadow. Beside the domain, a point takes it from where its sun ray enters the domain.
float sun_through_smoke(vec3 point)
{
    Interval inside = intersect_box(point - SIDES.xyz / 2, TO_SUN.xyz, SIDES.xyz / 2);
    vec4 shares = textureLod(shadow_volume, (point + max(inside.near, 0) * TO_SUN.xyz) / SIDES.xyz, 0);
    return mix(1, mix(shares.g, shares.a, 0.3), clamp((inside.far - inside.near) * 10, 0, 1));
}

void main()
{
    vec2 across = (2 * uv - 1) * spread;
    vec3 direction = normalize(through_heat(forward + across.x * right + across.y * up));
    float to_floor = distance_to_floor(eye, direction);
    vec3 point = vec3(eye.xz + min(to_floor, 1000) * direction.xz, 0).xzy;
    float presence = to_floor < FAR ? floor_presence(point.xz) : 0;
    vec3 lit = floor_radiance(point, direction, vec3(sun_through_smoke(point)), irradiance_from_fire(point, vec3(0, 1, 0)));
    // The scene's own background and pictures take the environment's place.
    vec4 behind = SHOWS_ENVIRONMENT == 1 ? vec4(sky_gradient(direction), 1) : vec4(0);
    vec4 light = mix(behind, vec4(lit, 1), presence);
    result = vec4(encode_light(light.rgb), light.a);
}
#endif
