#include "render/surface/ripples.h"

#include <string.h>

#include "kernels/render/texels.h"
#include "render/optics.h"

enum { WAVES = 18, LAST = RIPPLE_TEXELS - 1 };

static const double golden_angle = 2.399963;

/* By cos(a + b) = cos a cos b - sin a sin b, a plane wave needs only a row of sines along each axis. */
static void add_wave(Ripples *ripples, int wave, double beat)
{
    const double crests = 3 * pow(2.7, wave / (WAVES - 1.0)); /* across the pattern */
    const double counts[2] = {round(crests * cos(wave * golden_angle)), round(crests * sin(wave * golden_angle))};
    const double phase = fmod(beat * sqrt(crests) + wave * wave, 2 * M_PI), height = 0.5 / (crests * sqrt(crests));
    const float steepness[2] = {(float)(height * counts[0]) * 0.6F, (float)(height * counts[1]) * 0.6F};
    float cosines[RIPPLE_TEXELS], sines[RIPPLE_TEXELS];
    for (int x = 0; x < RIPPLE_TEXELS; x++) {
        const float angle = (float)(2 * M_PI * counts[0] * x / RIPPLE_TEXELS + phase);
        cosines[x] = cosf(angle);
        sines[x] = sinf(angle);
    }
    for (int z = 0; z < RIPPLE_TEXELS; z++) {
        const float angle = (float)(2 * M_PI * counts[1] * z / RIPPLE_TEXELS), cosine = cosf(angle), sine = sinf(angle);
        for (int x = 0; x < RIPPLE_TEXELS; x++) {
            const float value = cosines[x] * cosine - sines[x] * sine;
            ripples->slopes[0][z][x] += steepness[0] * value;
            ripples->slopes[1][z][x] += steepness[1] * value;
        }
    }
}

bool ripples_update(Ripples *ripples, double longest_side, double time, Error *error)
{
    /* Deep-water waves have omega = sqrt(g k). These run at a quarter of that, or they would flicker at 30 frames a
     * second. */
    const double beat = 0.25 * time * sqrt(9.81 * 2 * M_PI * RIPPLE_REPEATS / longest_side);
    memset(ripples->slopes, 0, sizeof ripples->slopes);
    for (int wave = 0; wave < WAVES; wave++) add_wave(ripples, wave, beat);

    GLubyte texels[RIPPLE_TEXELS][RIPPLE_TEXELS][4] = {0};
    for (int z = 0; z < RIPPLE_TEXELS; z++)
        for (int x = 0; x < RIPPLE_TEXELS; x++)
            for (int axis = 0; axis < 2; axis++)
                texels[z][x][axis] = (GLubyte)within(128 + 127.5F * ripples->slopes[axis][z][x], 0, 255);
    if (!texture_shape(&ripples->texture, RIPPLE_TEXELS, RIPPLE_TEXELS, GL_RGBA8, error)) return false;
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_REPEAT);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_REPEAT);
    texture_upload(&ripples->texture, GL_RGBA, GL_UNSIGNED_BYTE, RIPPLE_TEXELS, texels);
    return true;
}

void ripples_slope(const Ripples *ripples, const float position[3], float slope[2])
{
    const float shift = RIPPLE_SHEAR * position[1], scale = RIPPLE_REPEATS * RIPPLE_TEXELS;
    const float positive = 32 * RIPPLE_TEXELS - 0.5F; /* whole patterns, so that truncation rounds down */
    const float u = (position[0] + shift) * scale + positive, v = (position[2] + shift) * scale + positive;
    const int x = (int)u, z = (int)v;
    const float right = u - (float)x, front = v - (float)z;
    for (int axis = 0; axis < 2; axis++) {
        const float *near = ripples->slopes[axis][z & LAST], *far = ripples->slopes[axis][(z + 1) & LAST];
        slope[axis] = MAX_RIPPLE_SLOPE * ((1 - front) * ((1 - right) * near[x & LAST] + right * near[(x + 1) & LAST]) +
                                          front * ((1 - right) * far[x & LAST] + right * far[(x + 1) & LAST]));
    }
}
