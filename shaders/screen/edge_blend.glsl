// One projector's part of the picture: keystone correction by a homography, and soft-edge blending. Lengths are in the
// picture's pixels, with y down.
uniform mat3 to_part;   // from the output; both run from 0 to 1
uniform vec2 grid;      // columns and rows of projectors
uniform vec2 cell;      // this one's
uniform vec2 part_size, overlap;
uniform float gamma;    // light = signal^gamma

struct Place {
    vec2 in_part, in_picture;
    float coverage; // of the pixel by the part, so that a slanted edge is not jagged
    float share;    // of the light, which the projectors that meet here add up to 1
};

vec2 picture_size()
{
    return grid * (part_size - overlap) + overlap;
}

Place place_of(vec2 in_output)
{
    vec3 mapped = to_part * vec3(in_output, 1);
    vec2 at = mapped.xy / max(mapped.z, 1e-9) * part_size;
    vec2 inside = clamp(min(at, part_size - at) / max(fwidth(at), 1e-9) + 0.5, 0, 1);
    // Two neighbours' ramps add up to 1, as smoothstep(t) + smoothstep(1 - t) does. The wall's outer edges have none.
    vec2 before = step(0.5, cell * overlap), after = step(0.5, (grid - 1 - cell) * overlap), width = max(overlap, 1);
    vec2 ramp = mix(vec2(1), smoothstep(0, 1, at / width), before) *
                mix(vec2(1), smoothstep(0, 1, (part_size - at) / width), after);
    float coverage = inside.x * inside.y * step(1e-9, mapped.z);
    return Place(at, at + cell * (part_size - overlap), coverage, coverage * ramp.x * ramp.y);
}

// The factor on a signal that leaves this share of its light.
float signal_for(float share)
{
    return share > 0 ? pow(share, 1 / gamma) : 0;
}
