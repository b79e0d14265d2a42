// A shadow map of the obstacles: for each texel of the caustics map, the height at which the sun's ray meets one, or
// NO_GROUND.
#include "shaders/gl/fullscreen.glsl"
#ifdef FRAGMENT
#include "kernels/render/texels.h"
#include "shaders/scene3d/camera.glsl"
#include "shaders/scene3d/intersect.glsl"

void main()
{
    const float start = 8; // above any obstacle that is in view
    vec2 on_floor = (uv - SUN_MAP.zw) / SUN_MAP.xy;
    Hit hit = trace_obstacles(vec3(on_floor.x, 0, on_floor.y) + start * TO_SUN.xyz, -TO_SUN.xyz, true);
    result = vec4(hit.distance < FAR ? (start - hit.distance) * TO_SUN.y : NO_GROUND);
}
#endif
