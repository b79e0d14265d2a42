/* Vectors of three doubles. */
#pragma once

#include <math.h>

static inline double vector_dot(const double a[3], const double b[3])
{
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

static inline double vector_length(const double a[3])
{
    return sqrt(vector_dot(a, a));
}

/* to += scale × a */
static inline void vector_add(double to[3], double scale, const double a[3])
{
    for (int axis = 0; axis < 3; axis++) to[axis] += scale * a[axis];
}

/* Returns the former length. A zero vector stays zero. */
static inline double vector_normalise(double a[3])
{
    const double length = vector_length(a);
    for (int axis = 0; axis < 3 && length > 0; axis++) a[axis] /= length;
    return length;
}

static inline void vector_cross(double to[3], const double a[3], const double b[3])
{
    for (int axis = 0; axis < 3; axis++)
        to[axis] = a[(axis + 1) % 3] * b[(axis + 2) % 3] - a[(axis + 2) % 3] * b[(axis + 1) % 3];
}
