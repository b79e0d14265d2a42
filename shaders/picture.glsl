// The one full-size pass: layers, glow, tone mapping and dithering.
#include "shaders/viewport.glsl"
#ifdef FRAGMENT
#include "shaders/finish.glsl"
#include "shaders/layers.glsl"

uniform sampler2D glow;

void main()
{
    vec4 light = stack(place);
    if (BLOOM == 1) {
        vec3 root = textureLod(glow, place, 0).rgb;
        light.rgb += 16 * BLOOM_STRENGTH * root * root;
    }
    if (BORDERS == 1 && any(greaterThan(abs(place - 0.5), vec2(0.5)))) light = vec4(0);
    vec3 colour = to_srgb(TONE_MAP == 1 ? tone_map(light.rgb) : min(light.rgb, 1));
    if (DITHER == 1) colour += dither(gl_FragCoord.xy);

    // Light has no opacity of its own. It gets the least that gives the same picture over black.
    float opacity = TRANSPARENT == 1 ? clamp(max(light.a, brightest(colour)), 0, 1) : 1;
    result = vec4(TRANSPARENT == 0 ? colour : opacity > 0.002 ? colour / opacity : vec3(0), opacity);
}
#endif
