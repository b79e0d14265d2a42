// Brings a 3D picture to its final size, which may be half that at which it was drawn, and to straight alpha.
#include "shaders/gl/fullscreen.glsl"
#ifdef FRAGMENT
#include "shaders/tone_map.glsl"
uniform sampler2D frame;

void main()
{
    vec4 colour = textureLod(frame, position, 0);
    if (DITHER == 1) colour.rgb += dither(gl_FragCoord.xy);
    result = TRANSPARENT == 1 ? straight(colour.rgb, colour.a) : vec4(colour.rgb, 1);
}
#endif
