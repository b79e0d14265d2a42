// The sky, wherever neither the sea nor an obstacle has been drawn.
#include "shaders/scene3d/camera.glsl"

#ifdef VERTEX
out vec3 sight;

void main()
{
    vec2 corner = 2 * vec2(gl_VertexID & 1, gl_VertexID >> 1) - 1;
    sight = forward + corner.x * spread.x * right + corner.y * spread.y * up;
    gl_Position = vec4(corner, 0.9999999, 1);
}
#else
#include "shaders/scene3d/environment.glsl"
#include "shaders/height_map/open_sky.glsl"
#include "shaders/surface/backdrop.glsl"
in vec3 sight;
out vec4 result;

void main()
{
    result = encode_pixel(backdrop(open_sky(normalize(sight)), sight));
}
#endif
