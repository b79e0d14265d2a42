// A plane through a 3D fluid, coloured by the layers that show a field.
#include "shaders/scene3d/camera.glsl"

#ifdef VERTEX
uniform vec3 corner, first_side, second_side;
out vec2 uv;
out vec3 sight;

void main()
{
    uv = vec2(gl_VertexID & 1, gl_VertexID >> 1);
    sight = corner + uv.x * first_side + uv.y * second_side - eye;
    gl_Position = project(eye + sight);
}
#else
#include "shaders/layers/layers.glsl"
#include "shaders/scene3d/environment.glsl"
#include "shaders/scene3d/shading.glsl"
uniform sampler2D liquid_edge; // negative outside the fluid
in vec2 uv;
in vec3 sight;
out vec4 result;

void main()
{
    if (textureLod(liquid_edge, uv, 0).r < 0) discard;
    vec3 light = blend_layers(vec4(0, 0, 0, 1), uv, FIELD).rgb;
    result = encode_pixel(seen_from_camera(light, normalize(sight), length(sight)));
}
#endif
