// The surface of clear water in 3D: refraction, absorption by the Beer-Lambert law, and Fresnel reflection. The
// costly ray march through the water is made for each vertex on the fast path, and for each pixel on the fine one.
#define SKIP_MESH_SHADOWS (FAST == 1)
#include "shaders/scene3d/camera.glsl"
#include "shaders/scene3d/environment.glsl"
#include "shaders/surface/refraction.glsl"

#ifdef VERTEX
#define VARYING out
#else
#define VARYING in
#endif
VARYING vec3 point;
VARYING vec4 facing; // the normal, then 1 where the water meets air
#if FAST
VARYING vec3 extinction, in_scatter;
VARYING vec4 bend;
VARYING float mirrors_floor, path_length;
#endif

#ifdef VERTEX
layout(location = 0) in vec3 metres;
layout(location = 1) in vec3 normal;
layout(location = 2) in float on_solid;
uniform vec4 cut; // the clip plane of a slice; water on the camera's side of it is left out

void main()
{
    point = metres * SIDES.w;
    facing = vec4(normal, 1 - on_solid);
    gl_Position = project(point);
    gl_ClipDistance[0] = dot(cut, vec4(point, 1));
#if FAST
    vec3 direction = refract(normalize(point - eye), normal, 1 / WATER_IOR);
    path_length = trace_in_water(point, direction, true).travel;
    WaterMarch march = march_water(point, direction, normal, path_length);
    extinction = march.extinction;
    in_scatter = march.in_scatter;
    bend = vec4(march.bend, march.in_air);
    vec3 mirrored = reflect(normalize(point - eye), normal);
    float to_floor = distance_to_floor(point, mirrored);
    mirrors_floor = to_floor < FAR ? spotlight(point.xz + to_floor * mirrored.xz) : 0;
#endif
}
#else
#include "shaders/layers/portrait.glsl" // a file is included only where it is first named, even in a branch not taken
#ifdef IS_WORN
#include "shaders/surface/projected_portrait.glsl"
#else
#include "shaders/surface/mirrored_visitors.glsl"
#endif
#include "shaders/surface/backdrop.glsl"
#include "shaders/surface/ripples.glsl"
out vec4 result;

const vec3 PANE_TAKES = vec3(0.45, 0.22, 0.02); // the share of the light from outside that a glass wall absorbs

vec3 radiance_along(vec3 from, vec3 direction, Hit hit)
{
    float to_floor = distance_to_floor(from, direction), distance = min(hit.distance, to_floor);
    vec3 end = from + min(distance, 50) * direction;
    vec4 sun = sample_caustics(end);
    float blur = min(dot(fwidth(end.xz), vec2(0.5)), 0.05);
    if (hit.distance < to_floor) return obstacle_light(end, normalize(hit.normal), hit.paint, sun, MESH_MAPS > 0 ? 0.012 : 1e-3);
    vec3 behind = backdrop(sky_gradient(direction), direction);
    return mix(behind, floor_light(end, sun, blur), to_floor < FAR ? spotlight(end.xz) : 0);
}

// The light along a reflected ray. On the fast path the water reflects only the sky and a bare floor.
vec3 mirrored(vec3 direction)
{
#if FAST
    return mix(sky(direction), 0.6 * BARE_SHARE * FLOOR.rgb * irradiance(vec3(0, 1, 0), vec4(1), 1), mirrors_floor);
#else
    Hit hit = trace_obstacles(point, direction, true);
    vec3 solid = radiance_along(point, direction, hit);
    return min(hit.distance, distance_to_floor(point, direction)) < FAR ? solid : sky(direction);
#endif
}

void main()
{
    vec3 sight = normalize(point - eye), normal = facing.xyz;
    vec2 ripple = ripple_at(point);
#ifdef IS_WORN
    Worn worn = wear(point, normal, ripple);
    normal = worn.normal;
#endif
    normal = facing_eye(rippled(normal, ripple, facing.w), sight);
    vec3 direction = refract(sight, normal, 1 / WATER_IOR);
#if FAST && defined(IS_ALOFT)
    // The portrait hides most of what lies behind a figure, so its rays are not followed to the walls and the tiles.
    RayPath path = RayPath(point, direction, path_length, 0, true);
#else
    RayPath path = trace_in_water(point, direction, !SKIP_MESH_SHADOWS);
#endif
#if FAST
    if (MESH_MAPS > 0) path.travel = path_length;
    WaterMarch march = WaterMarch(extinction, in_scatter, bend.xyz, bend.w);
#else
    WaterMarch march = march_water(point, direction, normal, path.travel);
#endif
    bool leaves = march.in_air > 0.5;
    vec3 onward = normalize((leaves ? direction : path.direction) + march.bend);
#if FAST && defined(IS_ALOFT)
    vec3 behind = backdrop(sky_gradient(onward), onward);
#else
    vec3 from = leaves ? point : path.from, behind = radiance_along(from, onward, trace_from_water(from, onward, true));
#endif
    if (!leaves) behind *= 1 - path.panes * (path.wet ? vec3(0.14) : PANE_TAKES);

    // The thinnest sheet is given some depth, or it would hardly show.
    vec3 depth = march.extinction * path.travel + 0.04 * ABSORPTION.rgb, transmittance = water_transmittance(depth);
    vec3 within = mix(march.in_scatter * (0.55 * SUN.rgb + SKY_SHARE * SKY.rgb), behind, transmittance);
    // A drop or a sheet gathers light from all round, the more the further it deflects the ray.
    float deflection = min(3 - 3 * dot(onward, sight), 1);
    within += march.in_air * transmittance * (0.18 * HAZE_COLOUR.rgb + 0.55 * deflection * deflection) * SKY.rgb;
#ifdef IS_WORN
    within = worn.glow.rgb + (1 - worn.glow.a) * within;
#else
    within = with_visitors(within, point, normal, 1 / (1 + 0.25 * ABSORPTION.rgb));
#endif
    result = encode_pixel(mix(within, mirrored(reflect(sight, normal)), fresnel(-dot(sight, normal))));
}
#endif
