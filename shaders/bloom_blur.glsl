// One step of the bloom's pyramid, down or up: the mean of four bilinear taps round each texel.
#include "shaders/gl/fullscreen.glsl"
#ifdef FRAGMENT
uniform sampler2D source;
uniform vec2 reach; // from the texel's centre to a tap
uniform float weight;
uniform bool is_last; // the last step stores sqrt(light / 16), to fit a normalized texture

void main()
{
    vec2 flipped = vec2(reach.x, -reach.y);
    vec3 light = weight / 4 * (textureLod(source, uv + reach, 0).rgb + textureLod(source, uv - reach, 0).rgb +
                               textureLod(source, uv + flipped, 0).rgb + textureLod(source, uv - flipped, 0).rgb);
    result = vec4(is_last ? sqrt(light / 16) : light, 1);
}
#endif
