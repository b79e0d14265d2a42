// Ray marches 3D smoke and flames over their floor, into the HDR target.
#include "shaders/gl/fullscreen.glsl"
#ifdef FRAGMENT
#include "shaders/scene3d/camera.glsl"
#include "shaders/scene3d/environment.glsl"
#include "shaders/volume/ray_march.glsl"

// The shares of sunlight and skylight on the floor. Beside the domain, a point takes them from where its sun ray
// leaves the domain.
vec2 visibility_on_floor(vec3 point)
{
    Interval inside = intersect_box(point - SIDES.xyz / 2, TO_SUN.xyz, SIDES.xyz / 2);
    vec2 shares = textureLod(shadow_volume, (point + max(inside.near, 0) * TO_SUN.xyz) / SIDES.xyz, 0).gb;
    vec2 from_edge = min(point.xz, SIDES.xz - point.xz);
    return mix(vec2(1), shares, clamp(vec2((inside.far - inside.near) * 10, min(from_edge.x, from_edge.y) * 10), 0, 1));
}

void main()
{
    vec3 direction = normalize(sight_through(uv));
    float to_floor = distance_to_floor(eye, direction);
    vec4 light = march(uv, direction, FAR);
    if (HAS_FLOOR && DRAWS_FLOOR == 1) {
        vec3 point = vec3(eye.xz + min(to_floor, 50) * direction.xz, 0).xzy;
        vec3 colour = FLOOR.rgb * BARE_SHARE * irradiance_in_smoke(point, vec3(0, 1, 0), visibility_on_floor(point));
        light += vec4(colour, 1) * ((1 - light.a) * (to_floor < FAR ? spotlight(point.xz) : 0));
    }
    result = vec4(encode_light(light.rgb), light.a);
}
#endif
