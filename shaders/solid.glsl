// One obstacle in 3D, found by a ray through each pixel of the far faces of the box round it.
#include "shaders/eye.glsl"
uniform vec4 ball, box;

#ifdef VERTEX
out vec3 sight;

void main()
{
    const vec2 corners[6] = vec2[](vec2(-1, -1), vec2(1, -1), vec2(1, 1), vec2(-1, -1), vec2(1, 1), vec2(-1, 1));
    int face = gl_VertexID / 6, axis = face / 2;
    float side = 2 * (face % 2) - 1;
    vec3 corner = vec3(side, corners[gl_VertexID % 6]);
    corner = axis == 0 ? corner : axis == 1 ? corner.zxy : corner.yzx;
    if (ball.w > 0 && box.w > 0) corner.y = min(corner.y, 0);
    vec3 point = ball.xyz + corner * (box.xyz + max(ball.w, 0) + 1e-3);
    sight = point - eye;
    gl_Position = sight[axis] * side > 0 ? project(point) : vec4(0, 0, 2, 1);
}
#else
#include "shaders/surroundings.glsl"
in vec3 sight;
out vec4 result;

void main()
{
    vec3 direction = normalize(sight);
    Hit hit = nearer_hit(Hit(FAR, vec3(0)), eye, direction, ball, box);
    if (hit.distance >= distance_to_floor(eye, direction)) discard;
    vec3 point = eye + hit.distance * direction, normal = normalize(hit.normal);
    vec3 glaze = 0.35 * fresnel(-dot(direction, normal)) * dusk(reflect(direction, normal));
    result = finished(obstacle_light(point, normal, sunlight_at(point)) + glaze);
    gl_FragDepth = depth_of(point);
}
#endif
