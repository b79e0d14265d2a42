#include "render/pbr/light_probe.h"

#include "core/base/assert.h"
#include "core/base/numbers.h"
#include "core/base/vector.h"
#include "kernels/render/texels.h"

/* The sun is what exceeds the sky round it by this factor, within a cone of about 20°. The ring reaches 30°. */
static const double sun_contrast = 2, cone_cosine = 0.94, ring_cosine = 0.866;

/* Gives the solid angle that the texel covers. That is 0 outside the disc, where the direction is the nadir. */
static double direction_of(int side, int texel, double direction[3])
{
    const int column = texel % side, row = texel / side;
    const double x = (2.0 * column + 1) / side - 1, z = (2.0 * row + 1) / side - 1, square = fmin(x * x + z * z, 1);
    const double stretch = square < 0.5 ? HORIZON_STRETCH : 0, divisor = 1 + 2 * stretch * square;
    direction[1] = (1 - 2 * square) / divisor;
    const double across = sqrt((1 - direction[1] * direction[1]) / fmax(square, 1e-12));
    direction[0] = x * across;
    direction[2] = z * across;
    return square < 1 ? 16.0 / (side * side) * (1 + stretch) / (divisor * divisor) : 0;
}

const float *direction_map_at(DirectionMap map, const double direction[3])
{
    const double scale = 0.5 / sqrt((2.0001 + 2 * direction[1]) * (1 + HORIZON_STRETCH * fmax(direction[1], 0)));
    const int column = (int)((0.5 + scale * direction[0]) * map.side),
              row = (int)((0.5 + scale * direction[2]) * map.side);
    return map.texels[row * map.side + column];
}

static double luminance(const float rgb[3])
{
    return 0.2126 * rgb[0] + 0.7152 * rgb[1] + 0.0722 * rgb[2];
}

/* The middle of the brightest patch above the horizon. A patch is wide, so that a soft box wins over a small lamp. */
static void find_peak(DirectionMap map, double peak[3])
{
    const int reach = map.side / 40;
    double best = -1, direction[3];
    for (int texel = 0; texel < map.side * map.side; texel++) {
        const double solid_angle = direction_of(map.side, texel, direction);
        if (direction[1] < 0) continue;
        double sum = 0;
        for (int z = -reach; z <= reach; z++)
            for (int x = -reach; x <= reach; x++) sum += solid_angle * luminance(map.texels[texel + z * map.side + x]);
        for (int axis = 0; axis < 3 && sum > best; axis++) peak[axis] = direction[axis];
        best = fmax(sum, best);
    }
}

static double ring_luminance(DirectionMap map, const double peak[3])
{
    double sum = 0, count = 0, direction[3];
    for (int texel = 0; texel < map.side * map.side; texel++) {
        const double cosine = direction_of(map.side, texel, direction) > 0 ? vector_dot(direction, peak) : -1;
        if (cosine < ring_cosine || cosine > cone_cosine) continue;
        sum += luminance(map.texels[texel]);
        count++;
    }
    return sum / fmax(count, 1);
}

Sun light_probe_take_sun(DirectionMap map)
{
    double peak[3] = {0, 1, 0}, direction[3], total = 0;
    find_peak(map, peak);
    const double ceiling = sun_contrast * ring_luminance(map, peak);
    Sun sun = {0};
    for (int texel = 0; texel < map.side * map.side; texel++) {
        float *rgb = map.texels[texel];
        const double excess = luminance(rgb) - ceiling, solid_angle = direction_of(map.side, texel, direction);
        if (vector_dot(direction, peak) < cone_cosine || excess <= 0) continue;
        const double share = excess / luminance(rgb);
        for (int k = 0; k < 3; k++) {
            sun.light[k] += share * rgb[k] * solid_angle / M_PI;
            rgb[k] *= (float)(1 - share);
        }
        vector_add(sun.direction, excess * solid_angle, direction);
        total += excess * solid_angle;
    }
    if (total == 0) return (Sun){.direction = {0, M_SQRT1_2, M_SQRT1_2}};
    /* The mean cosine over a disc of angular radius r is about 1 - r² / 4. */
    sun.radius = 2 * sqrt(fmax(1 - vector_normalise(sun.direction) / total, 0));
    return sun;
}

typedef struct {
    float direction[3], solid_angle, radiance[4]; /* the last is 1 for the floor, which has no radiance here */
} Source;

static int list_sources(DirectionMap map, int side, bool has_floor, Source *sources)
{
    const int block = map.side / side;
    int count = 0;
    for (int texel = 0; texel < side * side; texel++) {
        double direction[3];
        const double solid_angle = direction_of(side, texel, direction);
        if (solid_angle == 0) continue;
        const bool is_floor = has_floor && direction[1] < 0;
        Source source = {
            {(float)direction[0], (float)direction[1], (float)direction[2]}, (float)solid_angle, {[3] = is_floor}};
        float(*corner)[4] = map.texels + block * (texel / side * map.side + texel % side);
        for (int i = 0; i < block * block && !is_floor; i++)
            for (int k = 0; k < 3; k++)
                source.radiance[k] += corner[i / block * map.side + i % block][k] / (float)(block * block);
        sources[count++] = source;
    }
    return count;
}

void light_probe_convolve(DirectionMap map, int side, bool has_floor, float (*tiles)[4])
{
    ASSERT(side <= MAX_PROBE_SIDE && map.side % side == 0);
    Source sources[MAX_PROBE_SIDE * MAX_PROBE_SIDE];
    const int count = list_sources(map, side, has_floor, sources);
    for (int texel = 0; texel < side * side; texel++) {
        double axis[3];
        direction_of(side, texel, axis);
        float sums[PROBE_LOBES][4] = {0}, totals[PROBE_LOBES] = {0};
        for (const Source *source = sources; source < sources + count; source++) {
            const float *from = source->direction;
            float weight = (float)(axis[0] * from[0] + axis[1] * from[1] + axis[2] * from[2]);
            for (int lobe = PROBE_LOBES - 1; lobe >= 0 && weight > 1e-3F; lobe--) {
                for (int k = 0; k < 4; k++) sums[lobe][k] += weight * source->solid_angle * source->radiance[k];
                totals[lobe] += weight * source->solid_angle;
                for (int i = 0; i < 3; i++) weight *= weight;
            }
        }
        for (int lobe = 0; lobe < PROBE_LOBES; lobe++)
            for (int k = 0; k < 4; k++)
                tiles[lobe * side * side + texel][k] = sums[lobe][k] / fmaxf(totals[lobe], 1e-30F);
    }
}
