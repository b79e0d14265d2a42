// From a value to its colour in a layer's gradient. `placing` holds the scale and shift from the value to its share of
// the range, the number of contours, and how often the gradient is run through.

// Pixels for each unit of the gradient here. A sharper step between two stops would look jagged.
float sharpest = 1e4;

// What a stop adds to the colour of the one before it, which lies at `start`.
vec3 ramp(float along, float start, vec4 stop)
{
    float steepness = min(1 / max(stop.w - start, 1e-4), sharpest);
    return stop.rgb * clamp((along - (start + stop.w) / 2) * steepness + 0.5, 0, 1);
}

float change_in_pixel(float value)
{
    return length(vec2(dFdx(value), dFdy(value))) + 1e-6;
}

float place_in_gradient(float share, vec4 placing)
{
    sharpest = 1e4;
    if (placing.w <= 1) return share;
    share *= placing.w;
    sharpest = 0.7 / change_in_pixel(share);
    return abs(share - 2 * round(share / 2));
}

// Multiplies the colour. The lines are about a pixel wide, and give way where they would crowd.
float contour_light(float share, vec4 placing)
{
    if (placing.z == 0) return 1.0;
    float level = share * placing.z, change = change_in_pixel(level);
    float line = clamp(1.1 - abs(fract(level) - 0.5) / change, 0, 1);
    return mix(0.35 + 4 * line * line, 1, clamp(4 * change - 1, 0, 1));
}
