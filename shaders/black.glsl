// Black all over the viewport, which the master fader blends over the picture.
#include "shaders/gl/fullscreen.glsl"
#ifdef FRAGMENT
void main()
{
    result = vec4(0, 0, 0, 1);
}
#endif
