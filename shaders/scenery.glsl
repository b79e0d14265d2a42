// The floor and the sky, wherever nothing nearer has been drawn.
#include "shaders/eye.glsl"

#ifdef VERTEX
out vec3 sight;

void main()
{
    vec2 corner = 4 * vec2(gl_VertexID & 1, gl_VertexID >> 1) - 1;
    sight = forward + corner.x * spread.x * right + corner.y * spread.y * up;
    gl_Position = vec4(corner, 0.9999999, 1);
}
#else
#include "shaders/surroundings.glsl"
in vec3 sight;
out vec4 result;

void main()
{
    vec3 direction = normalize(sight);
    float distance = distance_to_floor(eye, direction);
    vec3 point = eye + distance * direction;
    float blur = length(fwidth(point.xz)) * 0.7 + 1e-6;
    result = finished(distance < FAR ? floor_light(point, direction, sunlight_at(point), blur) : dusk(direction));
}
#endif
