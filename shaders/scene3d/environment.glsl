// The environment of a 3D scene: the radiance of the sky, and the light on the floor and the obstacles. Either kind of
// lighting defines sky(), sky_gradient(), irradiance(), sample_caustics(), ambient_occlusion(), fresnel() and
// water_transmittance().
#include "kernels/render/texels.h"
#include "shaders/scene3d/intersect.glsl"
#include "shaders/scene3d/output.glsl"

// The scene as the sun sees it, laid on the plane of the floor. Colour: sqrt(E / MAX_CAUSTIC), where E is the
// sunlight that arrives through the water, and is 1 in the open. Alpha: the share of the texel that no obstacle
// shades, or with PBR the share whose rays meet the liquid before any obstacle.
uniform sampler2D caustics_map;

#ifndef SKIP_MESH_SHADOWS
#define SKIP_MESH_SHADOWS false
#endif

vec2 on_sun_map(vec3 point)
{
    return (point.xz - TO_SUN.xz * (point.y / TO_SUN.y)) * SUN_MAP.xy + SUN_MAP.zw;
}

// The floor can be seen from above only.
float distance_to_floor(vec3 from, vec3 direction)
{
    return HAS_FLOOR && direction.y < -1e-3 && from.y > -0.05 ? max(from.y, 0) / -direction.y : FAR;
}

#if PBR
#include "shaders/pbr/image_lighting.glsl"
#include "shaders/pbr/materials.glsl"
#else
#include "shaders/scene3d/stage_lighting.glsl"
#endif
