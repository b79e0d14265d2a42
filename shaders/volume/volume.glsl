// 3D smoke and flames over their floor.
#include "shaders/gl/fullscreen.glsl"
#ifdef FRAGMENT
#include "shaders/scene3d/camera.glsl"
#include "shaders/scene3d/environment.glsl"
#include "shaders/volume/ray_march.glsl"

// Beside the domain, the floor has the light that left the domain toward it.
vec2 shares_on_floor(vec3 point)
{
    Stretch inside = through_box(point - SIDES.xyz / 2, TO_SUN.xyz, SIDES.xyz / 2);
    vec2 shares = textureLod(glow, (point + max(inside.near, 0) * TO_SUN.xyz) / SIDES.xyz, 0).gb;
    vec2 from_edge = min(point.xz, SIDES.xz - point.xz);
    return mix(vec2(1), shares, clamp(vec2((inside.far - inside.near) * 10, min(from_edge.x, from_edge.y) * 10), 0, 1));
}

void main()
{
    vec2 across = (2 * position - 1) * spread;
    vec3 direction = normalize(forward + across.x * right + across.y * up);
    float to_floor = distance_to_floor(eye, direction);
    vec4 light = march(position, direction, FAR);
    if (HAS_FLOOR && TRANSPARENT == 0) {
        vec3 point = vec3(eye.xz + min(to_floor, 50) * direction.xz, 0).xzy;
        vec3 colour = FLOOR.rgb * BARE_SHARE * light_among_smoke(point, vec3(0, 1, 0), shares_on_floor(point));
        light += vec4(colour, 1) * ((1 - light.a) * (to_floor < FAR ? spotlight(point.xz) : 0));
    }
    result = as_texel(light);
}
#endif
