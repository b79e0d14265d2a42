// What smoke and flames do to the scenery behind them, at a low resolution. Colour: the root of the factor on its light,
// over MAX_RELIGHT. Alpha: how far the heat haze shifts it, about one half.
#include "shaders/gl/fullscreen.glsl"
#ifdef FRAGMENT
#include "kernels/render/volume/lighting.h"
#include "shaders/scene3d/camera.glsl"
#include "shaders/scene3d/environment.glsl"
#include "shaders/volume/fire_light.glsl"
uniform sampler3D shadow_volume; // see kernels/render/volume/lighting.h

// Hot air bends a ray toward the cold. The heat is taken where the ray passes over the fire, and its eddies as waves
// that move with the heat's own contours.
float heat_haze(vec3 direction)
{
    if (FLAMES == 0 || HEAT_HAZE == 0) return 0.0;
    vec3 point = eye + direction * dot(fire_position.xz - eye.xz, direction.xz) / (dot(direction.xz, direction.xz) + 1e-6);
    vec3 at = point / SIDES.xyz;
    float heat = all(lessThan(abs(at - 0.5), vec3(0.5))) ? textureLod(shadow_volume, at, 0).r : 0;
    return 0.4 * HEAT_HAZE * min(8 * heat, 1) * (abs(fract(9 * heat + 13 * point.y) - 0.5) - 0.25);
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
    vec3 direction = normalize(sight_through(uv));
    float to_floor = distance_to_floor(eye, direction);
    vec3 point = eye + min(to_floor, 1000) * direction, sun = TO_SUN.y * SUN.rgb;
    vec3 lit = SKY.rgb + sun * sun_through_smoke(point) + irradiance_from_fire(point, vec3(0, 1, 0));
    vec3 factor = mix(vec3(1), (lit + 1e-4) / (SKY.rgb + sun + 1e-4), to_floor < FAR ? floor_presence(point.xz) : 0);
    result = vec4(sqrt(factor / MAX_RELIGHT), 0.5 + heat_haze(direction));
}
#endif
