// A plane through a 3D fluid, coloured by the layers that show a field.
#include "shaders/scene3d/camera.glsl"

#ifdef VERTEX
uniform vec3 corner, first_side, second_side;
out vec2 position;
out vec3 sight;

void main()
{
    position = vec2(gl_VertexID & 1, gl_VertexID >> 1);
    sight = corner + position.x * first_side + position.y * second_side - eye;
    gl_Position = project(eye + sight);
}
#else
#include "shaders/tone_map.glsl"
#include "shaders/layers/layers.glsl"
#ifdef FLAMES // defined for any 3D smoke
#include "shaders/volume/ray_march.glsl"
#endif
in vec2 position;
in vec3 sight;
out vec4 result;

void main()
{
    if (textureLod(outline, position, 0).r < 0) discard;
    vec3 light = join_layers(vec4(0, 0, 0, 1), position, FIELD).rgb;
#ifdef FLAMES
    vec4 before = march(gl_FragCoord.xy * pixel, normalize(sight), length(sight));
    result = as_texel(before + vec4(light, 1) * (1 - before.a));
#else
    result = vec4(to_bytes(EXPOSURE * light, gl_FragCoord.xy), 1);
#endif
}
#endif
