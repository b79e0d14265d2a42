// The visitors, behind all that a 3D liquid's scene holds, and in front of its sky.
#include "shaders/scene3d/camera.glsl"

#ifdef VERTEX
out vec3 sight;

void main()
{
    vec2 corner = 2 * vec2(gl_VertexID & 1, gl_VertexID >> 1) - 1;
    sight = forward + corner.x * spread.x * right + corner.y * spread.y * up;
    gl_Position = vec4(corner, 0.9999, 1);
}
#else
#include "shaders/scene3d/environment.glsl"
#include "shaders/surface/mirrored_visitors.glsl"
in vec3 sight;
out vec4 result;

// The target holds encoded colours, so the visitors are encoded first and premultiplied afterwards.
void main()
{
    vec4 seen = visitors_at(frame_coordinate(sight));
    // They stand at the domain's far side, so the floor on the near side hides them.
    vec3 on_floor = eye + min(distance_to_floor(eye, sight), 50) * sight;
    seen *= smoothstep(-0.3, 0.15, dot(on_floor.xz - SIDES.xz / 2, normalize(forward.xz + 1e-6)) + float(!HAS_FLOOR));
    result = seen.a * encode_pixel(seen.rgb / max(seen.a, 1e-3));
}
#endif
