// A height map's surface, with the 3D region that may be sewn into it. Normals come from a texture of slopes that is
// finer than the mesh.
#include "shaders/scene3d/camera.glsl"

#ifdef VERTEX
layout(location = 0) in vec3 metres;
layout(location = 1) in vec3 normal;
layout(location = 3) in vec3 dye;
uniform vec4 to_slopes; // from x and z in metres to the texture: two factors, then two shifts
uniform vec4 region;    // the 3D region in metres: low x and z, then high
uniform float overlap;  // m: the width over which the mesh's normals take over
out vec3 point, sight_line, stain;
out vec2 among_slopes;
out vec4 facing; // the mesh's normal, and how much it counts

void main()
{
    point = metres * SIDES.w;
    sight_line = point - eye;
    stain = dye;
    among_slopes = metres.xz * to_slopes.xy + to_slopes.zw;
    vec2 inside = min(metres.xz - region.xy, region.zw - metres.xz);
    facing = vec4(normal, smoothstep(0.3, 1, min(inside.x, inside.y) / overlap));
    gl_Position = project(point);
}
#else
#include "shaders/scene3d/environment.glsl"
#include "shaders/height_map/open_sky.glsl"
#include "shaders/surface/mirrored_visitors.glsl"
#include "shaders/surface/backdrop.glsl"
uniform sampler2D slopes; // along x and z; then how strongly the curvature focuses sunlight
uniform sampler2D ripples;
in vec3 point, sight_line, stain;
in vec2 among_slopes;
in vec4 facing;
out vec4 result;

// Glazed tiles without end, each of its own shade.
vec3 sea_floor(vec2 at)
{
    if (TILES == 0) return FLOOR.rgb;
    vec2 along = at * TILES, tile = floor(along), to_joint = 0.5 - abs(along - tile - 0.5);
    float glaze = fract((tile.x + 1.54) * (0.37 * tile.y + 0.7549));
    float face = clamp(min(to_joint.x, to_joint.y) * 14, 0, 1);
    return FLOOR.rgb * mix(vec3(0.55, 0.85, 1.1), vec3(1.1, 1.05, 0.9), glaze) * (0.45 + 0.55 * face);
}

// A fit to Snell's law that holds for rays that are not grazing.
vec3 refracted(vec3 sight, vec3 normal, float cosine)
{
    return sight - (0.85 - 0.52 * cosine) * normal;
}

// A backdrop takes the place of the tiles. Only the waves displace it, so still water shows it undistorted.
vec3 bed_albedo(vec3 sight, vec3 onward, float path_length)
{
    vec3 displacement = path_length * (onward - refracted(sight, vec3(0, 1, 0), max(-sight.y, 0.02)));
    return backdrop(sea_floor(point.xz + path_length * onward.xz), sight_line + displacement);
}

void main()
{
    float nearness = inversesqrt(dot(sight_line, sight_line));
    vec3 sight = sight_line * nearness;
    vec4 texel = 2 * textureLod(slopes, among_slopes, 0) - 1;
    vec3 normal = vec3(-MAX_SEA_SLOPE * texel.x, 1, -MAX_SEA_SLOPE * texel.y);
    if (COUPLED) normal = mix(normal, facing.xyz, facing.w);
    if (RIPPLES > 0) {
        vec2 slope = textureLod(ripples, point.xz * RIPPLE_REPEATS, 0).rg - 0.5;
        normal.xz -= slope * (2 * MAX_RIPPLE_SLOPE * RIPPLES * min(2 * nearness, 1));
    }
    normal = normalize(normal);

    float cosine = max(-dot(sight, normal), 0.02);
    vec3 onward = refracted(sight, normal, cosine);
    float path_length = point.y / max(-onward.y, 0.3);
    float caustic = 1 / (1.02 - clamp(texel.z, -1, 0.8));
    vec3 depth = (ABSORPTION.rgb + HAZE) * (2.2 * path_length), transmittance = water_transmittance(depth);
    vec3 lit = bed_albedo(sight, onward, path_length) * (SKY_SHARE * SKY.rgb + TO_SUN.y * caustic * SUN.rgb);
    // Crests are thin, and let more light through. A face that leans away from the eye shows more of that light.
    float lean = dot(normal.xz, sight.xz), rise = point.y / DEPTH - 1;
    float glow = max(0.25 + 0.3 * dot(normal, TO_SUN.xyz) + 1.8 * rise + 0.9 * lean, 0.1);
    vec3 in_scatter = mix(HAZE_COLOUR.rgb * glow * SUN.rgb, lit, transmittance);
    if (COUPLED) in_scatter = mix(in_scatter, 0.6 * stain * SUN.rgb, min(max_component(stain), 0.9));

    vec3 mirrored = sight + 2 * cosine * normal;
    mirrored.y = abs(mirrored.y);
    vec3 above = open_sky(mirrored);
#if PBR && !FAST
    Hit hit = trace_obstacles(point + 0.004 * normal, mirrored, true);
    if (hit.distance < FAR) above = hit.paint.rgb * irradiance(normalize(hit.normal), vec4(1), 0.8);
    if (trace_obstacles(point + 0.004 * normal, TO_SUN.xyz, true).distance < FAR) in_scatter *= 0.55;
#endif
    vec3 light = with_visitors(mix(in_scatter, above, fresnel(cosine)), point, normal, vec3(1));
    result = encode_pixel(COUPLED ? mix(backdrop(BACKDROP.rgb, sight), light, min((PBR == 1 ? 0.7 : 0.15) + 12 * nearness, 1)) : light);
}
#endif
