/* Made-up pictures with known motion, and measuring them. */
#pragma once

#include <stdlib.h>
#include <string.h>

#include "app/bench/bench_motion.h"
#include "core/base/numbers.h"
#include "sim/vision/flow_pair.h"
#include "support/support.h"

/* A cloudy surface that shifts, in pixels, and turns about the picture's middle, in radians. */
typedef struct {
    int width, height;
    uint32_t seed;
    double shift_x, shift_y, turn;
} Footage;

typedef struct {
    double u, v;
} Move;

typedef FlowField Measure(Flow *flow);

static inline Move true_move(const Footage *footage, int x, int y)
{
    const double across = x - footage->width / 2.0, down = y - footage->height / 2.0;
    const double sine = sin(footage->turn), shortening = cos(footage->turn) - 1;
    return (Move){footage->shift_x + shortening * across - sine * down,
                  footage->shift_y + shortening * down + sine * across};
}

static inline void *need(void *memory)
{
    if (!memory) stop_test(__FILE__, __LINE__, "out of memory");
    return memory;
}

static inline void set_grey(Picture *picture, int x, int y, double grey)
{
    memset(&picture->rgba[4 * (y * picture->width + x)], (int)lround(grey), 4);
}

static inline void draw_footage(const Footage *footage, Picture pictures[2])
{
    for (int i = 0; i < 2; i++) {
        pictures[i] =
            (Picture){footage->width, footage->height, need(calloc((size_t)footage->width * footage->height, 4))};
        for (int y = 0; y < footage->height; y++) {
            for (int x = 0; x < footage->width; x++) {
                const Move ahead = i == 0 ? true_move(footage, x, y) : (Move){0, 0};
                set_grey(&pictures[i], x, y, cloud_grey(footage->seed, x + ahead.u, y + ahead.v));
            }
        }
    }
}

static inline Compute *open_device(int lanes)
{
    Error error;
    Compute *compute = compute_open(DEVICE_AUTOMATIC, lanes, &error);
    assert_ok(compute, error);
    return compute;
}

static inline int open_shared_device(void **state)
{
    *state = open_device(0);
    return 0;
}

static inline int close_shared_device(void **state)
{
    compute_close(*state);
    return 0;
}

static inline float *read_field(Compute *compute, FlowField field)
{
    Error error;
    float *motion = flow_field_read(compute, field, &error);
    assert_ok(motion, error);
    return motion;
}

/* Frees the pictures. The caller frees the motion. */
static inline float *measure_pictures(Compute *compute, Picture pictures[2], Measure *measure)
{
    Error error;
    FlowPair pair;
    const bool opened = flow_pair_open(&pair, compute, &pictures[0], &pictures[1], &error);
    for (int i = 0; i < 2; i++) free(pictures[i].rgba);
    assert_ok(opened, error);
    float *motion = read_field(compute, measure(flow_pair_prepare(&pair)));
    flow_pair_close(&pair);
    return motion;
}

static inline float *measure_footage(Compute *compute, const Footage *footage, Measure *measure)
{
    Picture pictures[2];
    draw_footage(footage, pictures);
    return measure_pictures(compute, pictures, measure);
}

/* The mean distance from the true motion, in pixels. Frees `motion`. */
static inline double error_of(float *motion, const Footage *footage)
{
    const int pixels = footage->width * footage->height;
    double sum = 0;
    for (int pixel = 0; pixel < pixels; pixel++) {
        const Move truth = true_move(footage, pixel % footage->width, pixel / footage->width);
        sum += hypot(motion[2 * pixel] - truth.u, motion[2 * pixel + 1] - truth.v);
    }
    free(motion);
    return sum / pixels;
}
