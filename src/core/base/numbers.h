/* Small arithmetic that C lacks. */
#pragma once

#include <math.h>

#define COUNT_OF(array) ((int)(sizeof(array) / sizeof((array)[0])))

static inline int min_int(int a, int b)
{
    return a < b ? a : b;
}

static inline int max_int(int a, int b)
{
    return a > b ? a : b;
}

static inline double clamp(double value, double low, double high)
{
    return fmin(fmax(value, low), high);
}

static inline int divide_up(int count, int divisor)
{
    return (count + divisor - 1) / divisor;
}

/* Floor division, for a divisor above 0. */
static inline int divide_down(int value, int divisor)
{
    return (value < 0 ? value - divisor + 1 : value) / divisor;
}

static inline int round_up(int count, int multiple)
{
    return divide_up(count, multiple) * multiple;
}
