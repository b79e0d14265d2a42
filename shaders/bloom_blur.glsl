// Four filtered look-ups round each texel.
#include "shaders/gl/fullscreen.glsl"
#ifdef FRAGMENT
uniform sampler2D source;
uniform vec2 reach;
uniform float weight;
uniform bool is_last;

void main()
{
    vec2 turned = vec2(reach.x, -reach.y);
    vec3 light = weight / 4 * (textureLod(source, position + reach, 0).rgb + textureLod(source, position - reach, 0).rgb +
                               textureLod(source, position + turned, 0).rgb + textureLod(source, position - turned, 0).rgb);
    result = vec4(is_last ? sqrt(light / 16) : light, 1);
}
#endif
