// Empty-space skipping. Rasterizes the boxes that bound smoke or flames, and writes where each ray enters, negated,
// and where it leaves, so that blending by maximum joins the boxes. Red and green are for smoke, blue and alpha for
// flames.
#include "shaders/scene3d/camera.glsl"
#include "shaders/scene3d/intersect.glsl"

#ifdef VERTEX
#include "shaders/scene3d/box_faces.glsl"
uniform vec3 corners[2 * MAX_BOXES]; // each box's low corner, then its high one
uniform bool of_flames;
out vec3 sight;
flat out vec3 low, high;
flat out float flames;

void main()
{
    vec3 outward, share = 0.5 + 0.5 * box_corner(outward);
    low = corners[2 * gl_InstanceID] - eye;
    high = corners[2 * gl_InstanceID + 1] - eye;
    sight = mix(low, high, share);
    flames = float(of_flames);
    gl_Position = project_far_face(eye + sight, outward);
}
#else
in vec3 sight;
flat in vec3 low, high;
flat in float flames;
out vec4 result;

void main()
{
    vec3 rate = reciprocal(sight);
    vec2 ends = vec2(-max(max_component(min(low * rate, high * rate)), 0), 1) * length(sight);
    result = flames > 0.5 ? vec4(-FAR, 0, ends) : vec4(ends, -FAR, 0);
}
#endif
