// The far faces of the box round one obstacle. `sight` runs from the eye through each of their pixels.
#include "shaders/eye.glsl"
#include "shaders/solids.glsl"
uniform vec4 ball, box, turn;

#ifdef VERTEX
#include "shaders/box_faces.glsl"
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
#endif
