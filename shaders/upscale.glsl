// A finished picture laid over the viewport.
#include "shaders/gl/fullscreen.glsl"
#ifdef FRAGMENT
uniform sampler2D picture;

void main()
{
    result = textureLod(picture, position, 0);
}
#endif
