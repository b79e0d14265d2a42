// Gradient noise (Perlin 1985) that repeats after `period` cells, and fractal sums of it.

// Two numbers from 0 to 1 for a cell, by the hash of src/core/base/hash.h.
vec2 hash_cell(vec2 cell)
{
    uvec2 whole = uvec2(ivec2(cell));
    uint bits = whole.x + 0x9e3779b9u * whole.y;
    bits = (bits ^ bits >> 16) * 0x7feb352du;
    bits = (bits ^ bits >> 15) * 0x846ca68bu;
    return vec2((bits ^ bits >> 16) & 0xffffu, bits >> 16) / 65535;
}

// From about -1 to 1.
float gradient_noise(vec2 at, vec2 period)
{
    vec2 cell = floor(at), inside = at - cell, share = inside * inside * inside * (inside * (6 * inside - 15) + 10);
    float corners[4];
    for (int i = 0; i < 4; i++) {
        vec2 corner = vec2(i & 1, i >> 1);
        corners[i] = dot(4 * hash_cell(mod(cell + corner + 0.5, period)) - 2, inside - corner);
    }
    return mix(mix(corners[0], corners[1], share.x), mix(corners[2], corners[3], share.x), share.y);
}

// It repeats when `at` has grown by 1. The first octave has `cells` cells, and each has `gain` of the one before.
float fractal_noise(vec2 at, vec2 cells, int octaves, float gain)
{
    float sum = 0, weight = 1 - gain;
    for (int i = 0; i < octaves; i++, cells *= 2, weight *= gain) sum += weight * gradient_noise(at * cells + 0.37 * i, cells);
    return sum;
}
