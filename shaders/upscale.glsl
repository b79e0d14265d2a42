// Stretches a finished picture over the viewport, with bilinear filtering.
#include "shaders/gl/fullscreen.glsl"
#ifdef FRAGMENT
uniform sampler2D picture;

void main()
{
    result = textureLod(picture, uv, 0);
}
#endif
