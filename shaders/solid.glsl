// One obstacle in 3D, found by a ray through each pixel of the far faces of the box round it.
#include "shaders/solid_box.glsl"
#ifdef FRAGMENT
#include "shaders/surroundings.glsl"

void main()
{
    vec3 direction = normalize(sight);
    Hit hit = nearer_hit(Hit(FAR, vec3(0)), eye, direction, ball, box, turn);
    if (hit.distance >= distance_to_floor(eye, direction)) discard;
    vec3 point = eye + hit.distance * direction, normal = normalize(hit.normal);
    vec3 glaze = 0.35 * fresnel(-dot(direction, normal)) * dusk(reflect(direction, normal));
    result = finished(obstacle_light(point, normal, sunlight_at(point)) + glaze);
    gl_FragDepth = depth_of(point);
}
#endif
