// The compositor's scene_light() for 2D dye and fields. The fluid is nothing but layers, which blend in the scene's order.
#include "shaders/flat/surroundings.glsl"

vec4 scene_light(vec2 uv)
{
    return with_obstacles(blend_layers(background_at(uv), uv, ANY), uv);
}
