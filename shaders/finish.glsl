// From linear light to the bytes of an sRGB picture.

// The brightest channel rolls off toward 1 and the others keep their share of it, so hues hold. Only light well past
// white loses its colour, as on film.
vec3 tone_map(vec3 light)
{
    float peak = max(max(light.r, light.g), light.b), squared = peak * peak;
    float scale = inversesqrt(1 + squared), paleness = squared / (squared + 36);
    return mix(light, vec3(peak), paleness) * scale;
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
