// One obstacle among 3D water.
#include "shaders/scene3d/obstacle_geometry.glsl"
#ifdef FRAGMENT
#include "shaders/scene3d/environment.glsl"

void main()
{
    vec3 direction = normalize(sight);
    Hit hit = hit_own(direction);
    if (hit.distance >= distance_to_floor(eye, direction)) discard;
    vec3 point = eye + hit.distance * direction, normal = normalize(hit.normal);
    vec3 glaze = 0.35 * fresnel(-dot(direction, normal)) * dusk(reflect(direction, normal));
    result = finished(obstacle_light(point, normal, hit.paint, sunlight_at(point), clearance()) + glaze);
#if !MESH
    gl_FragDepth = depth_of(point);
#endif
}
#endif
