// Keystone correction: warps a finished picture by a homography. Its edge fades over one pixel, so that a slanted
// edge is not jagged.
#include "shaders/gl/fullscreen.glsl"
#ifdef FRAGMENT
uniform sampler2D picture;
uniform mat3 to_picture;

void main()
{
    vec3 mapped = to_picture * vec3(uv, 1);
    vec2 at = mapped.xy / max(mapped.z, 1e-6);
    vec2 inside = clamp((0.5 - abs(at - 0.5)) / fwidth(at) + 0.5, 0, 1);
    result = vec4(textureLod(picture, at, 0).rgb * inside.x * inside.y * step(1e-6, mapped.z), 1);
}
#endif
