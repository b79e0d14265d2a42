// The one full-size pass: layers, glow, tone mapping and dithering.
#include "shaders/gl/fullscreen.glsl"
#ifdef FRAGMENT
#include "shaders/tone_map.glsl"
#include "shaders/layers/layers.glsl"

uniform sampler2D glow;

// Takes grey out, and keeps the brightest channel as it is.
vec3 vivid(vec3 light)
{
    float peak = brightest(light), grey = VIVIDNESS * min(min(light.r, light.g), light.b);
    return (light - grey) * (peak / (peak - grey + 1e-9));
}

void main()
{
    vec4 light = stack(position);
    if (VIVIDNESS > 0) light.rgb = vivid(light.rgb);
    if (BLOOM == 1) {
        vec3 root = textureLod(glow, position, 0).rgb;
        light.rgb += 16 * BLOOM_STRENGTH * root * root;
    }
    if (BORDERS == 1 && any(greaterThan(abs(position - 0.5), vec2(0.5)))) light = vec4(0);
    vec3 colour = to_bytes(light.rgb, gl_FragCoord.xy);

    // Light has no opacity of its own. It gets the least that gives the same picture over black.
    float opacity = TRANSPARENT == 1 ? clamp(max(light.a, brightest(colour)), 0, 1) : 1;
    result = TRANSPARENT == 1 ? straight(colour, opacity) : vec4(colour, 1);
}
#endif
