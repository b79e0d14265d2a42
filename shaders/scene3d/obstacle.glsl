// One opaque obstacle of a 3D scene. OBSTACLE_RAYS is 1, or 2 or 4 for edges that are anti-aliased by their coverage.
#include "shaders/scene3d/obstacle_geometry.glsl"
#ifdef FRAGMENT
#include "shaders/scene3d/environment.glsl"
#include "shaders/scene3d/shading.glsl"

void main()
{
    // A rotated grid, in pixels.
    const vec2 offsets[4] = vec2[](vec2(0.125, 0.375), vec2(-0.125, -0.375), vec2(0.375, -0.125), vec2(-0.375, 0.125));
    vec3 direction = normalize(sight), across = dFdx(direction), upward = dFdy(direction), normal = vec3(0);
    float coverage = 0, distance = 0, to_floor = distance_to_floor(eye, direction);
    vec4 own_paint;
    for (int i = 0; i < OBSTACLE_RAYS; i++) {
        Hit hit = trace_this_obstacle(OBSTACLE_RAYS == 1 ? direction : direction + offsets[i].x * across + offsets[i].y * upward);
        own_paint = hit.paint;
        if (hit.distance < to_floor) {
            coverage += 1.0 / OBSTACLE_RAYS;
            distance += hit.distance / OBSTACLE_RAYS;
            normal += hit.normal;
        }
    }
    if (coverage == 0) discard;
    distance /= coverage;
    vec3 point = eye + distance * direction;
    normal = normalize(normal + 1e-6);
#if PBR
    own_paint.rgb *= solid_pattern(rotate(point - sphere.xyz, conjugate(rotation)), rotate(normal, conjugate(rotation)),
                                   material_of(paint).pattern, distance * length(across));
#endif
    vec3 light = shade_obstacle(point, normal, direction, own_paint, clearance());
    result = encode_pixel(seen_from_camera(light, direction, distance)) * coverage;
#if !MESH || OBSTACLE_RAYS > 1
    // A partly covered pixel lies a little deeper, so that it hides no neighbour that touches it.
    gl_FragDepth = depth_of(point) + (coverage < 1 ? 2e-5 : 0);
#endif
}
#endif
