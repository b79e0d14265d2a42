// The compositor: scene and layers, exposure, bloom, tone mapping, dither and alpha, in one full-size pass.
// With BRIGHT_PASS it stops before the bloom, and writes the light that is bright enough to glow.
#include "shaders/gl/fullscreen.glsl"
#ifdef FRAGMENT
#include "shaders/layers/layers.glsl"
#include "shaders/layers/portrait.glsl"
#include "shaders/tone_map.glsl"

#define BLOOM_STRENGTH LOOK.z
#define BLOOM_THRESHOLD LOOK.w

// The fluid with its layers: linear light, premultiplied by alpha. The scene pass names the file that defines this.
vec4 scene_light(vec2 uv);

vec4 exposed_light(vec2 uv)
{
    vec4 light = scene_light(uv);
    return vec4(light.rgb * EXPOSURE, light.a);
}

#if BRIGHT_PASS
void main()
{
    vec2 flipped = vec2(REACH.x, -REACH.y);
    vec3 light = (exposed_light(uv + REACH) + exposed_light(uv - REACH) + exposed_light(uv + flipped) +
                  exposed_light(uv - flipped)).rgb / 4;
    // A soft threshold, L^2 / (L^2 + T^2), so that no edge shows where the light passes it.
    float level = brightest(light);
    result = vec4(light * (level * level / (level * level + BLOOM_THRESHOLD * BLOOM_THRESHOLD + 1e-9)), 1);
}
#else
uniform sampler2D bloom; // sqrt(light / 16)

// Removes a share of the colour's grey, and keeps the brightest channel as it is.
vec3 saturate_colour(vec3 light)
{
    float peak = brightest(light), grey = VIVIDNESS * min(min(light.r, light.g), light.b);
    return (light - grey) * (peak / (peak - grey + 1e-9));
}

void main()
{
    vec4 light = exposed_light(uv);
    if (VIVIDNESS > 0) light.rgb = saturate_colour(light.rgb);
    if (BLOOM == 1) {
        vec3 root = textureLod(bloom, uv, 0).rgb;
        light.rgb += 16 * BLOOM_STRENGTH * root * root;
    }
    if (BORDERS == 1 && any(greaterThan(abs(uv - 0.5), vec2(0.5)))) light = BACKGROUND * vec4(vec3(EXPOSURE), 1);
    vec3 colour = to_display(light.rgb, gl_FragCoord.xy);

    // Added light has no alpha of its own. It gets the least alpha that gives the same picture over black.
    float alpha = TRANSPARENT == 1 ? clamp(max(light.a, brightest(colour)), 0, 1) : 1;
    result = TRANSPARENT == 1 ? unpremultiply(colour, alpha) : vec4(colour, 1);
}
#endif
#endif
