// From linear light to the bytes of an sRGB picture.

// Each channel rolls off toward 1, and very bright light spills into the others, as on film: a flame's core turns
// yellow and then white.
vec3 tone_map(vec3 light)
{
    float peak = max(max(light.r, light.g), light.b);
    light += 0.012 * peak * peak;
    return light * inversesqrt(1 + light * light);
}

// Within a third of a level of the standard's curve, without its power.
vec3 to_srgb(vec3 light)
{
    vec3 root = sqrt(light), fourth_root = sqrt(root);
    return min(12.92 * light, max(-0.046833 * light + 0.811042 * root + 0.316510 * fourth_root - 0.080719, 0.04045));
}

// Jimenez's interleaved gradient noise, a level wide. It stands still, so video compresses well.
float dither(vec2 pixel)
{
    return (fract(52.9829189 * fract(dot(pixel, vec2(0.06711056, 0.00583715)))) - 0.5) * (0.98 / 255);
}

vec3 to_bytes(vec3 light, vec2 pixel)
{
    return to_srgb(TONE_MAP == 1 ? tone_map(light) : min(light, 1)) + (DITHER == 1 ? dither(pixel) : 0);
}

// From colour that is premultiplied by its opacity.
vec4 straight(vec3 colour, float opacity)
{
    return vec4(opacity > 0.002 ? colour / opacity : vec3(0), opacity);
}
