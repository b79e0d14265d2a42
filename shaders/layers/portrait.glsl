// The visitors' portrait, for `camera.reflection`. REFLECTION is defined while there is one. It holds the crop along
// x and y, the strength, and the aspect ratio of the frame that the portrait fills. Colours are premultiplied by
// alpha.
#include "kernels/render/texels.h"

#ifdef REFLECTION
uniform sampler2D portrait;

vec4 portrait_at(vec2 at)
{
    vec4 texel = textureLod(portrait, at, 0);
    return vec4(MAX_PORTRAIT * REFLECTION.z * texel.rgb * texel.rgb, min(REFLECTION.z, 1) * texel.a);
}

// `at` runs from -1/2 to 1/2 across the frame. A picture that is larger than the frame shows nobody beyond it.
vec4 visitors_at(vec2 at)
{
    return portrait_at(at * REFLECTION.xy + 0.5) * float(max(abs(at.x), abs(at.y)) < 0.505);
}
#else
vec4 visitors_at(vec2 at)
{
    return vec4(0);
}
#endif
