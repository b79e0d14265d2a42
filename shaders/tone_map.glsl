// Tone mapping, the sRGB transfer function and dither: from linear light to what a display shows.

// Each channel rolls off as L / sqrt(1 + L^2). Very bright light first spills into the other channels, as on film,
// so that a flame's core turns yellow and then white.
vec3 tone_map(vec3 light)
{
    float peak = max(max(light.r, light.g), light.b);
    light += 0.012 * peak * peak;
    return light * inversesqrt(1 + light * light);
}

// A fit to the sRGB curve that needs no pow(). It errs by less than a third of an 8-bit level.
vec3 to_srgb(vec3 light)
{
    vec3 root = sqrt(light), fourth_root = sqrt(root);
    return min(12.92 * light, max(-0.046833 * light + 0.811042 * root + 0.316510 * fourth_root - 0.080719, 0.04045));
}

// Interleaved gradient noise (Jimenez 2014), one 8-bit level wide. It is the same in each frame, so video compresses
// well.
float dither(vec2 pixel)
{
    return (fract(52.9829189 * fract(dot(pixel, vec2(0.06711056, 0.00583715)))) - 0.5) * (0.98 / 255);
}

vec3 to_undithered_display(vec3 light)
{
    if (TONE_MAP == 0) return to_srgb(min(light, 1));
    vec3 shown = to_srgb(tone_map(light));
    return shown + CONTRAST * shown * (1 - shown) * (2 * shown - 1);
}

vec3 to_display(vec3 light, vec2 pixel)
{
    return to_undithered_display(light) + (DITHER == 1 ? dither(pixel) : 0);
}

vec4 unpremultiply(vec3 colour, float opacity)
{
    return vec4(opacity > 0.002 ? colour / opacity : vec3(0), opacity);
}
