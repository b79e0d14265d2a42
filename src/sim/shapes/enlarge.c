/* Catmull-Rom interpolation of premultiplied colours, and then a shock filter (Osher and Rudin 1990) in one step: a
 * blend of the two colours that meet at an edge is pushed toward the nearer of them. */
#include "sim/shapes/enlarge.h"

#include <cglm/vec4.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/numbers.h"

static const float least_contrast = 40; /* levels between the sides of an edge; a gradient has fewer */
static const float third_colour = 40;   /* levels off the line between those two, at which a colour is left alone */
static const float steepest = 3;        /* more would show the small picture's own pixels as ripples */

/* The 4x4 pixels round one square of the small picture. */
typedef struct {
    vec4 taps[16], low, high;
    vec4 from, across; /* one side of the edge, and the way to the other */
} Patch;

static float *farthest_tap(Patch *patch, float *colour)
{
    float *farthest = patch->taps[0];
    for (int i = 1; i < 16; i++)
        if (glm_vec4_distance2(patch->taps[i], colour) > glm_vec4_distance2(farthest, colour))
            farthest = patch->taps[i];
    return farthest;
}

/* The square lies between the centres of pixels x and x + 1, and y and y + 1. */
static void load_patch(const Picture *picture, int x, int y, Patch *patch)
{
    for (int i = 0; i < 16; i++) {
        const int column = min_int(max_int(x - 1 + i % 4, 0), picture->width - 1);
        const int row = min_int(max_int(y - 1 + i / 4, 0), picture->height - 1);
        const uint8_t *pixel = picture->rgba + 4 * ((size_t)row * (size_t)picture->width + (size_t)column);
        for (int k = 0; k < 4; k++) patch->taps[i][k] = (float)(pixel[k] * (k < 3 ? pixel[3] : 255)) / 255;
        glm_vec4_minv(patch->taps[i], i ? patch->low : patch->taps[0], patch->low);
        glm_vec4_maxv(patch->taps[i], i ? patch->high : patch->taps[0], patch->high);
    }
    glm_vec4_copy(farthest_tap(patch, patch->taps[5]), patch->from);
    glm_vec4_sub(farthest_tap(patch, patch->from), patch->from, patch->across);
}

static float catmull_rom(int tap, float share)
{
    const float distance = fabsf((float)tap - 1 - share);
    return distance < 1 ? 1 + distance * distance * (1.5F * distance - 2.5F)
                        : -0.5F * (distance - 1) * (distance - 2) * (distance - 2);
}

static void steepen(Patch *patch, float gain, vec4 colour)
{
    const float squares = glm_vec4_norm2(patch->across);
    if (squares < least_contrast * least_contrast) return;
    vec4 offset;
    glm_vec4_sub(colour, patch->from, offset);
    const float share = glm_vec4_dot(offset, patch->across) / squares;
    glm_vec4_muladds(patch->across, -share, offset);
    const float trust = glm_clamp_zo(2 - 2 * glm_vec4_norm(offset) / third_colour);
    glm_vec4_muladds(patch->across, trust * (glm_clamp_zo(0.5F + gain * (share - 0.5F)) - share), colour);
}

static void shade_pixel(Patch *patch, float right, float down, float gain, uint8_t to[4])
{
    vec4 colour = {0};
    for (int row = 0; row < 4; row++)
        for (int column = 0; column < 4; column++)
            glm_vec4_muladds(patch->taps[4 * row + column], catmull_rom(row, down) * catmull_rom(column, right),
                             colour);
    steepen(patch, gain, colour);
    glm_vec4_maxv(colour, patch->low, colour);
    glm_vec4_minv(colour, patch->high, colour);
    for (int k = 0; k < 3; k++) to[k] = (uint8_t)(glm_min(255 * colour[k] / (colour[3] + 1e-6F), 255) + 0.5F);
    to[3] = (uint8_t)(colour[3] + 0.5F);
}

static void fill_square(const Picture *small, int x, int y, int factor, const Picture *large)
{
    Patch patch;
    load_patch(small, x, y, &patch);
    const bool is_flat = glm_vec4_eqv(patch.low, patch.high);
    const int left = x * factor + factor / 2, top = y * factor + factor / 2;
    const float size = (float)factor, start = factor % 2 ? 0 : 0.5F;
    const uint8_t *first = NULL;
    for (int row = max_int(top, 0); row < min_int(top + factor, large->height); row++)
        for (int column = max_int(left, 0); column < min_int(left + factor, large->width); column++) {
            uint8_t *to = large->rgba + 4 * ((size_t)row * (size_t)large->width + (size_t)column);
            if (is_flat && first)
                memcpy(to, first, 4);
            else
                shade_pixel(&patch, ((float)(column - left) + start) / size, ((float)(row - top) + start) / size,
                            glm_min(size, steepest), to);
            first = first ? first : to;
        }
}

bool picture_enlarge(Picture *picture, int factor, Error *error)
{
    Picture large = {picture->width * factor, picture->height * factor, NULL};
    if (!(large.rgba = malloc(picture_bytes(&large)))) return OUT_OF_MEMORY(error);
    for (int y = -1; y < picture->height; y++)
        for (int x = -1; x < picture->width; x++) fill_square(picture, x, y, factor, &large);
    free(picture->rgba);
    *picture = large;
    return true;
}
