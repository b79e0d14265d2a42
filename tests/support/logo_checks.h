/* What the preset `logo` promises, at any size of picture. */
#pragma once

#include <stdio.h>
#include <stdlib.h>

#include "core/base/numbers.h"
#include "support/stage.h"

/* A red square with a white one inside, a navy square, and a black one that is half transparent. */
#define THREE_SQUARES                                                                                                  \
    "<rect width='10' height='10' fill='#E4002B'/><rect x='3' y='3' width='4' height='4' fill='#FFF'/>"                \
    "<rect x='10' width='10' height='10' fill='#00205B'/><rect x='20' width='10' height='10' opacity='0.5'/>"
#define SVG(attributes, body) "<svg xmlns='http://www.w3.org/2000/svg' " attributes ">" body "</svg>"

enum { RED = 0xE4002B, NAVY = 0x00205B, WHITE = 0xFFFFFF };

static inline World *open_logo(const char *file, uint32_t paper, const char *settings)
{
    char all[2 * PATH_SIZE];
    snprintf(all, sizeof all, "emitter.logo.image=%s;view.background=#%06X;idle.brushes=0;%s", scratch_path(file),
             paper, settings);
    return open_world("logo", all, 0);
}

static inline int colour_error(const uint8_t *pixel, uint32_t wanted)
{
    int most = 0;
    for (int k = 0; k < 3; k++) most = max_int(most, abs(pixel[k] - (int)(wanted >> (16 - 8 * k) & 255)));
    return most;
}

/* `x` is in the units of THREE_SQUARES, which the preset fits into 76% of a 16:9 picture's width. */
static inline const uint8_t *pixel_of_logo(const Picture *picture, double x)
{
    return pixel_at(picture, 0.12 + 0.76 * x / 30, 0.5);
}

static inline int largest_change(const Picture *a, const Picture *b)
{
    int most = 0;
    for (size_t at = 0; at < picture_bytes(a); at++) most = max_int(most, abs(a->rgba[at] - b->rgba[at]));
    return most;
}

/* A zigzag over the whole logo. */
static inline void scribble(World *world, int steps)
{
    float last[2] = {0.1F, 0.5F};
    for (int step = 1; step <= steps; step++) {
        const float share = (float)step / (float)steps, to[2] = {0.1F + 0.8F * share, 0.5F + 0.25F * sinf(9 * share)};
        world_stroke(world, (Stroke){{last[0], last[1]}, {to[0], to[1]}, 1.0F / 60, 0, 1});
        run_steps(world, 1);
        last[0] = to[0];
        last[1] = to[1];
    }
}

static inline void check_logo_at_rest(const Picture *picture, uint32_t paper)
{
    assert_between(colour_error(pixel_of_logo(picture, 1.5), RED), 0, 3);
    assert_between(colour_error(pixel_of_logo(picture, 5), WHITE), 0, 3);
    assert_between(colour_error(pixel_of_logo(picture, 15), NAVY), 0, 3);
    assert_between(colour_error(pixel_of_logo(picture, 25), paper >> 1 & 0x7F7F7F), 0, 3);
    assert_between(colour_error(pixel_at(picture, 0.5, 0.1), paper), 0, 3);
    int blended = 0; /* pixels of the left edge that are neither paper nor ink */
    for (const uint8_t *pixel = pixel_at(picture, 0, 0.5); pixel < pixel_of_logo(picture, 1.5); pixel += 4)
        blended += colour_error(pixel, paper) > 3 && colour_error(pixel, RED) > 3;
    assert_between(blended, 0, 2);
}

/* Every pixel counts, so a stain on the paper would too. */
static inline void check_logo_heals(uint32_t paper, const char *settings, int width, int stroke_steps)
{
    scratch_file("squares.svg", SVG("viewBox='0 0 30 10'", THREE_SQUARES));
    World *world = open_logo("squares.svg", paper, settings);
    run_steps(world, 10);
    const Picture before = draw_world(world, width, width * 9 / 16, false);
    check_logo_at_rest(&before, paper);
    scribble(world, stroke_steps);
    run_seconds(world, 1);
    const Picture stirred = draw_world(world, width, width * 9 / 16, false);
    run_seconds(world, 4);
    const Picture after = draw_world(world, width, width * 9 / 16, false);
    double changed = 0;
    for (size_t at = 0; at < picture_bytes(&before); at += 4) changed += abs(before.rgba[at] - stirred.rgba[at]) > 30;
    assert_between(changed / before.width / before.height, 0.05, 1);
    assert_between(largest_change(&before, &after), 0, 3);
    free(before.rgba);
    free(stirred.rgba);
    free(after.rgba);
    world_destroy(world);
}
