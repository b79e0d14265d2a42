// A plane through a 3D fluid, coloured by the layers that show a field.
#include "shaders/eye.glsl"

#ifdef VERTEX
uniform vec3 corner, first_side, second_side;
out vec2 place;

void main()
{
    place = vec2(gl_VertexID & 1, gl_VertexID >> 1);
    gl_Position = project(corner + place.x * first_side + place.y * second_side);
}
#else
#include "shaders/finish.glsl"
#include "shaders/layers.glsl"
in vec2 place;
out vec4 result;

void main()
{
    if (textureLod(outline, place, 0).r < 0) discard;
    vec3 light = join_layers(vec4(0, 0, 0, 1), place, FIELD).rgb;
#ifdef STAYS_LINEAR
    result = vec4(sqrt(light / BRIGHTEST_DYE), 1);
#else
    result = vec4(to_bytes(EXPOSURE * light, gl_FragCoord.xy), 1);
#endif
}
#endif
