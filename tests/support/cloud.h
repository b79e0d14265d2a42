/* Reaching into a cloud of particles. */
#pragma once

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "support/stage.h"

/* A copy of the first cloud's state. The caller frees it. */
static inline float *read_cloud(const World *world)
{
    const Cloud *cloud = &world->particles.clouds[0];
    const size_t bytes = (size_t)cloud_rows(cloud) * CLOUD_PLANES * CLOUD_ROW * sizeof(float);
    float *state = malloc(bytes);
    assert_non_null(state);
    compute_read(world->compute, cloud->state, 0, bytes, state);
    return state;
}

static inline double particle_value(const float *state, int number, int plane)
{
    return state[(number / CLOUD_ROW * CLOUD_PLANES + plane) * CLOUD_ROW + number % CLOUD_ROW];
}

/* The distance in metres from a particle to its rest position. */
static inline double distance_from_home(const World *world, const float *state, int number)
{
    const HomeBox box = world->particles.clouds[0].box;
    double squares = 0;
    for (int axis = 0; axis < world->scene->dimensions; axis++)
        squares += pow(box.centre[axis] + box.half_sides[axis] * particle_value(state, number, PLANE_HOME + axis) -
                           particle_value(state, number, PLANE_POSITION + axis),
                       2);
    return sqrt(squares);
}

/* How two pictures differ, in levels of 255, over red, green and blue. */
typedef struct {
    double mean, largest, brightness;
} PictureGap;

static inline PictureGap picture_gap(const Picture *a, const Picture *b)
{
    PictureGap gap = {0};
    const double count = 3.0 * a->width * a->height;
    for (size_t byte = 0; byte < picture_bytes(a); byte++) {
        if (byte % 4 == 3) continue;
        const int difference = abs(a->rgba[byte] - b->rgba[byte]);
        gap = (PictureGap){gap.mean + difference / count, fmax(gap.largest, difference),
                           gap.brightness + a->rgba[byte] / count};
    }
    return gap;
}
