// The pattern for lining projectors up. Its greys are blended as a picture is. Its lines are not: in an overlap each
// projector draws them in its own colour, and two neighbours' colours add up to white where they meet.
#include "shaders/gl/fullscreen.glsl"
#ifdef FRAGMENT
#include "shaders/screen/edge_blend.glsl"
uniform int marked_projector;
uniform vec2 marked_corner; // of its part, from 0 to 1

const float far = 1e9;

// The coverage of a pixel at this distance from a line's middle.
float stroke(float distance, float width)
{
    return clamp(0.5 * width + 0.5 - abs(distance), 0, 1);
}

bool within(vec2 at, vec2 half_size)
{
    return all(lessThan(abs(at), half_size));
}

// The distance to a digit of seven segments, which is 1 wide and 2 high about the origin.
float to_digit(vec2 at, int digit)
{
    const int lit[10] = int[](0x3f, 0x06, 0x5b, 0x4f, 0x66, 0x6d, 0x7d, 0x07, 0x7f, 0x6f);
    const vec2 middles[7] = vec2[](vec2(0, -1), vec2(0.5, -0.5), vec2(0.5, 0.5), vec2(0, 1), vec2(-0.5, 0.5),
                                   vec2(-0.5, -0.5), vec2(0));
    // A 1 has a flag, so that it shows which way is up and whether it is mirrored.
    if (digit == 1) {
        vec2 from_top = at - vec2(0.1, -1), flag = vec2(-0.5, 0.4);
        return min(length(vec2(from_top.x, max(abs(at.y) - 1, 0))),
                   length(from_top - flag * clamp(dot(from_top, flag) / dot(flag, flag), 0, 1)));
    }
    float nearest = far;
    for (int i = 0; i < 7; i++) {
        vec2 half_length = middles[i].x == 0 ? vec2(0.5, 0) : vec2(0, 0.5);
        if ((lit[digit] >> i & 1) != 0) nearest = min(nearest, length(max(abs(at - middles[i]) - half_length, 0)));
    }
    return nearest;
}

// The coverage by a number below 100 of this height about the origin, with a point between its digits if `in_tenths`.
float numeral(vec2 at, float height, int number, bool in_tenths)
{
    at *= 2 / height;
    if (!within(at, vec2(2, 1.5))) return 0.0;
    float shift = number < 10 ? 0.0 : in_tenths ? 1.05 : 0.8;
    float nearest = to_digit(at - vec2(shift, 0), number % 10);
    if (number >= 10) nearest = min(nearest, to_digit(at + vec2(shift, 0), number / 10));
    if (in_tenths) nearest = min(nearest, length(at - vec2(0, 1)));
    return stroke(nearest * height / 2, height / 8);
}

// Eleven steps from black to white, in a bar that runs from -1 to 1.
float grey_step(float along)
{
    return floor((along + 1) * 5.5) / 10;
}

// Black and white rows give half the light whatever the gamma is. So the patch that matches them has the signal
// 0.5^(1/gamma). The rows are the output's, as filtering would spoil them.
float gamma_chart(vec2 at, float pitch)
{
    int patch_index = int(floor(at.x / pitch + 2.5)), tenths = 18 + 2 * patch_index;
    at.x -= (patch_index - 2) * pitch;
    if (at.y > 0.25 * pitch) return numeral(at - vec2(0, 0.5 * pitch), 0.24 * pitch, tenths, true);
    if (within(at + vec2(0, 0.25 * pitch), vec2(0.27 * pitch))) return pow(0.5, 10.0 / tenths);
    return float(int(gl_FragCoord.y) >> 1 & 1);
}

// From the middle of the nearest overlap of columns (x) and of rows (y).
vec2 from_seams(vec2 in_picture)
{
    vec2 pitch = part_size - overlap;
    vec2 seam = clamp(round((in_picture - overlap / 2) / pitch), vec2(1), max(grid - 1, 1));
    return mix(in_picture - seam * pitch - overlap / 2, vec2(far), lessThan(grid, vec2(2)));
}

void main()
{
    Place place = place_of(uv);
    float unit = min(part_size.x, part_size.y), width = max(round(unit / 540), 1);
    vec2 from_middle = place.in_part - part_size / 2, from_seam = from_seams(place.in_picture);
    int number = int(cell.y * grid.x + cell.x);
    vec3 own_colour = mod(cell.x + cell.y, 2) < 1 ? vec3(1, 0.35, 0) : vec3(0, 0.65, 1); // as light
    own_colour = pow(own_colour + 1e-9, vec3(1 / gamma));

    // The wall's grid, and a circle in each part. Lines lie on whole pixels.
    float square = round(unit / 12);
    vec2 from_centre = place.in_picture - floor(picture_size() / 2) - 0.5 * mod(width, 2);
    vec2 from_lines = abs(mod(from_centre + square / 2, square) - square / 2);
    float lines = 0.75 * stroke(min(from_lines.x, from_lines.y), width);
    lines = max(lines, stroke(length(from_middle) - 0.42 * unit, 1.5 * width));

    // A grid also agrees with itself one square off. Targets on each seam do not.
    float grey = 0.16;
    bool is_plain = false;
    for (int axis = 0; axis < 2; axis++) {
        float along = from_middle[1 - axis], radius = clamp(0.4 * overlap[axis], 0.03 * unit, 0.07 * unit);
        vec2 from_target = vec2(from_seam[axis], abs(along) - 0.27 * part_size[1 - axis]);
        if (length(from_target) < radius + width)
            lines = max(stroke(length(from_target) - radius, 2 * width),
                        stroke(abs(from_target.x) - abs(from_target.y), 2 * width));
        // Four greys cross each seam. With the right gamma each is even.
        if (!within(vec2(from_seam[axis], along), vec2(0.5 * overlap[axis] + 0.1 * unit, 0.14 * unit))) continue;
        grey = 0.25 * floor(along / (0.07 * unit) + 3);
        lines = 0;
        is_plain = true;
    }
    bool is_shared = any(lessThan(abs(from_seam), overlap / 2));
    vec3 colour = mix(vec3(grey * signal_for(place.share)), is_shared ? own_colour : vec3(1), lines);

    // The part's middle holds its number, a grey scale and the gamma chart.
    vec2 in_scale = (from_middle / unit + vec2(0, 0.21)) / vec2(0.275, 0.04);
    vec2 in_chart = from_middle - vec2(0, 0.21 * unit);
    if (within(in_scale, vec2(1))) colour = vec3(grey_step(in_scale.x));
    if (within(in_chart, unit * vec2(0.25, 0.075))) colour = vec3(gamma_chart(in_chart, 0.1 * unit));
    vec2 in_disc = from_middle + vec2(0, 0.018 * unit);
    float ink = numeral(in_disc, 0.125 * unit, number + 1, false);
    colour = mix(colour, own_colour * (1 - ink), stroke(length(in_disc), 0.25 * unit));

    // Its edges are solid. Dashes show where a neighbour's edge belongs.
    vec2 from_edge = min(place.in_part, part_size - place.in_part), from_neighbour = overlap / 2 - abs(from_seam);
    vec2 dashes = step(0.5, fract(place.in_picture.yx / (square / 2)));
    float edges = stroke(min(from_edge.x, from_edge.y), 4 * width);
    for (int axis = 0; axis < 2; axis++)
        edges = max(edges, dashes[axis] * stroke(from_neighbour[axis] - width, 2 * width));
    if (!is_plain) colour = mix(colour, own_colour, edges);

    float from_mark = length(place.in_part - marked_corner * part_size);
    if (number == marked_projector)
        colour = mix(colour, vec3(1, 1, 0.2), stroke(from_mark - 0.06 * unit, 0.025 * unit));
    result = vec4(colour * signal_for(place.coverage), 1);
}
#endif
