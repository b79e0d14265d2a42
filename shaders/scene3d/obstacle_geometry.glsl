// One obstacle: the far faces of the box round it, or with MESH its own triangles. `sight` runs from the eye through
// each of their pixels.
#include "shaders/scene3d/camera.glsl"
#include "shaders/scene3d/intersect.glsl"
uniform vec4 ball, box, turn, paint;

#if defined(VERTEX) && MESH
layout(location = 0) in vec3 corner; // from -1 to 1 across the box
layout(location = 1) in vec3 normal;
layout(location = 2) in vec4 own_paint;
out vec3 sight, facing;
out vec4 painted;

void main()
{
    vec3 point = ball.xyz + turned(corner * box.xyz, turn);
    sight = point - eye;
    facing = turned(normal, turn);
    painted = mix(paint, own_paint, min(255 * own_paint.a, 1));
    painted.a = min(255 * painted.a, 1);
    gl_Position = project(point);
}
#elif defined(VERTEX)
#include "shaders/scene3d/box_faces.glsl"
out vec3 sight;

void main()
{
    vec3 outward, corner = box_corner(outward);
    if (ball.w > 0 && box.w > 0) corner.y = min(corner.y, 0.02);
    vec3 point = ball.xyz + turned(corner * (box.xyz + max(ball.w, 0) + 3e-3), turn);
    sight = point - eye;
    gl_Position = project_far_face(point, turned(outward, turn));
}
#else
in vec3 sight;
out vec4 result;

#if MESH
in vec3 facing;
in vec4 painted;

// Either side of a triangle may be seen.
Hit hit_own(vec3 direction)
{
    vec3 flat_normal = cross(dFdx(sight), dFdy(sight));
    return Hit(length(sight), dot(flat_normal, facing) * dot(flat_normal, sight) > 0 ? -facing : facing, painted);
}

float clearance()
{
    return 3 * greatest(box.xyz) / MESH_TEXELS;
}
#else
Hit hit_own(vec3 direction)
{
    return nearer_hit(Hit(FAR, vec3(0), paint), eye, direction, ball, box, turn, paint);
}

float clearance()
{
    return 1e-3;
}
#endif
#endif
