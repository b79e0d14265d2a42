// Resolves a tone-mapped 3D picture: averages it if it was supersampled, dithers it, and gives it straight alpha.
#include "shaders/gl/fullscreen.glsl"
#ifdef FRAGMENT
#include "shaders/tone_map.glsl"
uniform sampler2D frame;

void main()
{
    vec4 colour = textureLod(frame, uv, 0);
    if (DITHER == 1) colour.rgb += dither(gl_FragCoord.xy);
    result = TRANSPARENT == 1 ? unpremultiply(colour.rgb, colour.a) : vec4(colour.rgb, 1);
}
#endif
