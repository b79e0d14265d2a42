// Light shafts as a radial blur (Mitchell 2007): each pixel gathers the light that lies between it and the source. Two
// passes of 8 taps make 64. The last adds the bloom, and stores sqrt(light / 16).
#include "shaders/gl/fullscreen.glsl"
#ifdef FRAGMENT
uniform sampler2D source, bloom;
uniform vec4 shafts; // the source's position, then the strengths of the shafts and of the bloom

const float REACH = 0.62; // of the way to the source

void main()
{
    float stride = IS_LAST == 1 ? REACH / 8 : REACH / 64, decay = IS_LAST == 1 ? 0.78 : 0.97, weight = 1, total = 0;
    vec3 sum = vec3(0);
    for (int i = 0; i < 8; i++, weight *= decay) {
        vec3 root = textureLod(source, mix(uv, shafts.xy, i * stride), 0).rgb;
        sum += weight * (IS_LAST == 1 ? root * root : root / 16);
        total += weight;
    }
    vec3 glow = IS_LAST == 1 ? textureLod(bloom, uv, 0).rgb : vec3(0);
    result = vec4(sqrt(IS_LAST == 1 ? shafts.z * sum / total + shafts.w * glow * glow : sum / total), 1);
}
#endif
