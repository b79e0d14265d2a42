// What a 3D pass writes. With HDR_TARGET it is sqrt(light / MAX_RADIANCE), for the compositor: the root spends a texture's
// 16 bits where the eye needs them, and blends much as sRGB does. Otherwise the compositor's tone mapping is fused in.
#include "kernels/render/texels.h"
#include "shaders/tone_map.glsl"

// The encoding of a light of 1, before tone mapping.
const float ENCODED_WHITE = HDR_TARGET == 1 ? inversesqrt(MAX_RADIANCE) : 1.0;

vec3 encode_light(vec3 light)
{
    return HDR_TARGET == 1 ? sqrt(max(light, 0) / MAX_RADIANCE) : to_undithered_display(light * EXPOSURE);
}

#ifdef FRAGMENT
vec4 encode_pixel(vec3 light)
{
    return vec4(HDR_TARGET == 1 ? encode_light(light) : to_display(light * EXPOSURE, gl_FragCoord.xy), 1);
}
#endif
