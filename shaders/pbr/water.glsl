// Clear water in an environment. The fine path traces both rays that leave each pixel. The fast one marches for each
// vertex, to find the water's colour and the plane by which the ray leaves; a pixel then meets that plane or the walls
// twice, exactly.
#define SKIP_MESH_SHADOWS (FAST == 1)
#include "shaders/scene3d/camera.glsl"
#include "shaders/scene3d/environment.glsl"
#include "shaders/surface/refraction.glsl"

#ifdef VERTEX
#define VARYING out
#else
#define VARYING in
#endif
// A triangle between a wall and the free surface lies in the wall. So all but `point` and `waterline` are weighted, a
// wall's vertices a thousand times as much as the others, and the edge between the two stays sharp.
VARYING vec4 point;   // then the weight
VARYING vec4 facing;  // the normal; then 0 at the waterline, and 1 on a solid
VARYING vec3 contact; // the direction away from the nearest obstacle along x and z, and the distance to it
#if FAST
VARYING vec4 extinction; // then the length of the path that it is the mean of
VARYING vec3 in_scatter;
VARYING vec4 exit_plane; // the outward normal over the distance to it, then 1 over that distance
VARYING vec4 mirrored_solid; // the light of an obstacle that the surface reflects, and 1 if there is one
#endif

const float AIR_WEIGHT = 1e-3;

#ifdef VERTEX
layout(location = 0) in vec3 metres;
layout(location = 1) in vec3 mesh_normal;
layout(location = 2) in float on_solid;
uniform vec4 cut; // as in shaders/surface/water.glsl

// The ray is followed past the walls and the floor, so that the plane is known where a pixel chooses between them.
vec4 find_exit(vec3 from, vec3 direction)
{
    float near = 0.4 * volume_texel, far = 0;
    for (float along = 0.9 * volume_texel; along < 2 && far == 0; along *= 1.7) {
        vec3 at = from + along * direction;
        if (textureLod(volume, (at - volume_low) * volume_scale, 0).a < 0.5) far = along; else near = along;
    }
    for (int i = 0; i < 4; i++) {
        float middle = (near + far) / 2;
        if (textureLod(volume, (from + middle * direction - volume_low) * volume_scale, 0).a < 0.5) far = middle; else near = middle;
    }
    vec3 exit = from + far * direction;
    if (far == 0 || distance_to_obstacles(exit, true) < volume_texel) return vec4(0);
    exit.xz = clamp(exit.xz, mix(vec2(-FAR), vec2(0), LOW_WALLS.xz), mix(vec2(FAR), SIDES.xz, HIGH_WALLS.xz));
    return vec4(-inward_normal(exit, mesh_normal), 1) / far;
}

void main()
{
    vec3 at = metres * SIDES.w;
    float gap = distance_to_obstacles(at, true);
    // Where a film ends on an obstacle, its underside's normal points into that, and would turn the rim into a mirror.
    bool is_underside = on_solid > 0 && gap < volume_texel && dot(mesh_normal, at - eye) > 0;
    vec3 normal = is_underside ? -mesh_normal : mesh_normal;
    float weight = is_underside ? AIR_WEIGHT : max(on_solid, AIR_WEIGHT);
    point = vec4(at, weight);
    facing = vec4(weight * normal, is_underside ? 0 : on_solid);
    contact = vec3(0, 0, min(gap, 1));
    for (int axis = 0; axis < (gap < 2 * volume_texel ? 2 : 0); axis++)
        contact[axis] = (distance_to_obstacles(at + 0.005 * vec3(1 - axis, 0, axis), true) - gap) / 0.005;
    gl_Position = project(at);
    gl_ClipDistance[0] = dot(cut, vec4(at, 1));
#if FAST
    vec3 direction = refract(normalize(at - eye), normal, 1 / WATER_IOR);
    float travel = trace_in_water(at, direction, true).travel;
    WaterMarch march = march_water(at, direction, normal, travel);
    extinction = weight * vec4(march.extinction, travel);
    in_scatter = weight * march.in_scatter;
    exit_plane = weight * find_exit(at, direction);
    Hit hit = trace_obstacles(at + 0.004 * normal, reflect(normalize(at - eye), normal), true);
    vec3 solid_normal = normalize(hit.normal + 1e-9);
    vec3 light = with_interreflection(0.8, hit.paint.rgb) * ambient_light(solid_normal) + irradiance(solid_normal, vec4(1), 0.0);
    mirrored_solid = hit.distance < FAR ? vec4(hit.paint.rgb * light, 1) : vec4(0);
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
#include "shaders/pbr/ray_ends.glsl"
#if !FAST
#include "shaders/pbr/path_trace.glsl"
#endif
out vec4 result;

const float MENISCUS = 0.007; // its width

// Water climbs a wall or an obstacle, so its surface leans away from that. On a pane the same rise is seen from the side.
vec3 with_meniscus(vec3 normal, bool on_solid)
{
    vec2 to_walls = min(point.xz + FAR * (1 - LOW_WALLS.xz), SIDES.xz - point.xz + FAR * (1 - HIGH_WALLS.xz));
    vec3 rise = clamp(1 - vec3(to_walls, contact.z) / MENISCUS, 0, 1);
    rise *= rise;
    vec2 lean = float(GLASS > 0) * rise.xy * sign(SIDES.xz / 2 - point.xz) + rise.z * contact.xy;
    float below_waterline = facing.w * fwidth(point.y) / (fwidth(facing.w) + 1e-6);
    return normal + (on_solid ? vec3(0, 1.6 * max(1 - below_waterline / MENISCUS, 0), 0) : vec3(lean.x, 0, lean.y));
}

#if FAST
// A ray is refracted out through a surface that faces it, or else reflected. Gives whether it stays in the water.
bool meet_surface(inout vec3 direction, vec3 inward)
{
    float cosine = max(-dot(direction, inward), 0), square = 1 - WATER_IOR * WATER_IOR * (1 - cosine * cosine);
    vec3 along = direction + cosine * inward;
    direction = square < 0 ? along + cosine * inward : WATER_IOR * along - sqrt(max(square, 0)) * inward;
    return square < 0;
}

// `exit_ripple` is that of the surface by which the ray leaves.
vec3 refracted_light(vec3 direction, vec2 exit_ripple)
{
    vec3 from = point.xyz, inward, filtered = vec3(1);
    vec4 medium = extinction / point.w;
    Hit hit = trace_from_water(from, direction, true);
    float to_solid = min(hit.distance, distance_to_floor(from, direction)), to_exit = point.w / (exit_plane.w + 1e-9);
    float to_wall = HAS_PANES ? distance_to_wall(from, direction, inward) : FAR, travel = min(to_wall, to_exit), top = from.y;
    bool turns = travel < min(to_solid, 3), by_wall = to_wall < to_exit, is_wet = true;
    vec3 turn = from + min(travel, 3) * direction;
    if (!by_wall) inward = -rippled(exit_plane.xyz * (to_exit / point.w), exit_ripple, 1.0);
    // The mean extinction counts the air behind a sheet too, so there it holds for the vertex's whole path.
    float crossed = turns && !by_wall ? medium.w : min(min(travel, to_solid), 1.3);
    vec3 depth = medium.rgb * crossed;
    if (turns) {
        from = turn;
        top = max(top, turn.y);
        if (by_wall) filtered = pane_filter(from);
        is_wet = meet_surface(direction, normalize(inward + 1e-9));
        float to_floor = distance_to_floor(from, direction);
        travel = HAS_PANES ? distance_to_wall(from + 1e-4 * direction, direction, inward) : FAR;
        if (is_wet && by_wall) depth += medium.rgb * min(min(travel, to_floor), 0.7);
        if (is_wet && travel < to_floor) {
            from += travel * direction;
            filtered *= pane_filter(from);
            is_wet = meet_surface(direction, inward);
        }
        // Any further wall is taken as a mirror, by moving the ray to where it would land.
        vec3 end = from + min(distance_to_floor(from, direction), 3) * direction;
        if (HAS_PANES && is_wet) from += mirror_at_walls(end) - end;
    }
    if (turns && (is_wet || !by_wall)) hit = trace_from_water(from, direction, false);
    else if (turns) hit.distance = FAR;

    vec3 behind = filtered * radiance_at_end(from, direction, hit, is_wet ? water_transmittance(top * ABSORPTION.rgb) : vec3(1));
    return mix(in_scatter / point.w * light_in_water(vec3(0.8)), behind, water_transmittance(depth + 0.01 * ABSORPTION.rgb));
}

vec3 mirrored_light(vec3 direction, vec3 normal)
{
    vec3 open = mix(sky(direction), 0.7 * OPEN_FLOOR_RADIANCE, HAS_FLOOR ? clamp(-8 * direction.y, 0, 1) : 0);
    // The ripples fray the reflection's outline, which the vertices give only roughly.
    float cover = clamp(3 * mirrored_solid.a - 1 + 6 * dot(normal.xz - facing.xz / point.w, forward.xz), 0, 1);
    return HAS_OBSTACLES ? mix(open, mirrored_solid.rgb / (mirrored_solid.a + 1e-4), cover * min(9 * mirrored_solid.a, 1)) : open;
}
#else
vec3 mirrored_light(vec3 direction, vec3 normal)
{
    return trace_path(point.xyz + 0.016 * direction, direction, normal, false);
}
#endif

void main()
{
    bool on_solid = facing.w > 0.01;
    vec3 sight = normalize(point.xyz - eye), normal = with_meniscus(normalize(facing.xyz), on_solid);
#if FAST && !defined(IS_WORN)
    // A wall has no ripples, so there the look-up serves the surface beyond.
    vec3 onward = sight - (0.85 + 0.52 * dot(sight, normal)) * normal;
    vec2 ripple = ripple_at(point.xyz + (on_solid ? min(0.75 * point.w / (exit_plane.w + 1e-9), 2) : 0) * onward);
#else
    vec2 ripple = ripple_at(point.xyz);
#endif
#ifdef IS_WORN
    Worn worn = wear(point.xyz, normal, ripple);
    normal = worn.normal;
#endif
    normal = facing_eye(rippled(normal, ripple, float(!on_solid)), sight);
    vec3 direction = refract(sight, normal, 1 / WATER_IOR);
#if FAST
    vec3 within = refracted_light(direction, ripple);
#else
    vec3 within = trace_path(point.xyz, direction, normal, true);
#endif
#ifdef IS_WORN
    within = worn.glow.rgb + (1 - worn.glow.a) * within;
#else
    within = with_visitors(within, point.xyz, normal, 1 / (1 + 0.25 * ABSORPTION.rgb));
#endif
    bool on_pane = on_solid && HAS_PANES && GLASS > 0;
    if (on_pane) within *= PANE_TRANSMITTANCE;
    float reflectance = dielectric_fresnel(-dot(sight, normal), on_pane ? 1.56 : WATER_IOR);
    result = encode_pixel(mix(within, mirrored_light(reflect(sight, normal), normal), reflectance));
}
#endif
