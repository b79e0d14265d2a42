// Colour maps: from a value to its colour in a layer's gradient. Every field, in 2D and on a 3D slice, is coloured
// here. `mapping` holds the scale and shift from the value to its share of the range, the number of contour lines,
// and how often the gradient repeats.

// Pixels per unit of the gradient at this fragment. A steeper ramp between two stops would alias.
float sharpest = 1e4;

// A gradient is a sum of ramps. This gives what one stop adds to the stop before it, which lies at `start`.
vec3 ramp(float along, float start, vec4 stop)
{
    float steepness = min(1 / max(stop.w - start, 1e-4), sharpest);
    return stop.rgb * clamp((along - (start + stop.w) / 2) * steepness + 0.5, 0, 1);
}

float change_per_pixel(float value)
{
    return length(vec2(dFdx(value), dFdy(value))) + 1e-6;
}

// A gradient that repeats runs there and back, as a triangle wave.
float gradient_coordinate(float share, vec4 mapping)
{
    sharpest = 1e4;
    if (mapping.w <= 1) return share;
    share *= mapping.w;
    sharpest = 0.7 / change_per_pixel(share);
    return abs(share - 2 * round(share / 2));
}

// A factor for the colour that draws contour lines about a pixel wide. They fade out where they would crowd.
float contour_light(float share, vec4 mapping)
{
    if (mapping.z == 0) return 1.0;
    float level = share * mapping.z, change = change_per_pixel(level);
    float line = clamp(1.1 - abs(fract(level) - 0.5) / change, 0, 1);
    return mix(0.35 + 4 * line * line, 1, clamp(4 * change - 1, 0, 1));
}
