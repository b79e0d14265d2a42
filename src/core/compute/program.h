/* Building embedded kernel files, and launching their kernels by name. */
#pragma once

#include "core/compute/compute.h"

/* Builds a file such as "kernels/sim/grid/advect.cl" with LANES and DIMENSIONS defined, or returns the program that
 * was built before. The Compute owns the program. After a failure the result is NULL, and launches on it do nothing.
 * A file that its folder's unity.cl includes is built as part of that unity build, since PoCL takes 70 ms to
 * recognise even a program that it has cached. */
Program *program_get(Compute *compute, const char *path, int dimensions);

/* The cells that a launch covers. Kernels walk x with FOR_EACH_SPAN; y and z are their global ids 1 and 2. */
typedef struct {
    int x, y, z;
} Extent;

typedef struct {
    size_t size;
    const void *value;
} Argument;

void program_launch(Program *program, const char *name, Extent extent, const Argument *arguments, int count);

/* A one-dimensional launch, for a kernel that does not use `lanes`. The work-group size `group` is a power of two,
 * and is halved until the device accepts it. */
void program_launch_items(Program *program, const char *name, size_t items, size_t group, const Argument *arguments,
                          int count);

/* LAUNCH(program, "kernel", extent, arguments...) passes each argument by its C type: cl_mem, int, float or struct. */
#define LAUNCH(program, kernel, extent, ...)                                                                           \
    program_launch(program, kernel, extent, (const Argument[]){ARGUMENTS(__VA_ARGS__)}, ARGUMENT_COUNT(__VA_ARGS__))

// clang-format off
#define ARGUMENT(value) {sizeof(__typeof__(value)[1]), (__typeof__(value)[1]){value}}
#define ARGUMENT_COUNT(...) THIRTEENTH(__VA_ARGS__, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0)
#define THIRTEENTH(a, b, c, d, e, f, g, h, i, j, k, l, count, ...) count
#define JOINED(a, b) a##b
#define ARGUMENTS_BY_COUNT(count) JOINED(ARGUMENTS_, count)
#define ARGUMENTS(...) ARGUMENTS_BY_COUNT(ARGUMENT_COUNT(__VA_ARGS__))(__VA_ARGS__)
#define ARGUMENTS_1(a) ARGUMENT(a)
#define ARGUMENTS_2(a, ...) ARGUMENT(a), ARGUMENTS_1(__VA_ARGS__)
#define ARGUMENTS_3(a, ...) ARGUMENT(a), ARGUMENTS_2(__VA_ARGS__)
#define ARGUMENTS_4(a, ...) ARGUMENT(a), ARGUMENTS_3(__VA_ARGS__)
#define ARGUMENTS_5(a, ...) ARGUMENT(a), ARGUMENTS_4(__VA_ARGS__)
#define ARGUMENTS_6(a, ...) ARGUMENT(a), ARGUMENTS_5(__VA_ARGS__)
#define ARGUMENTS_7(a, ...) ARGUMENT(a), ARGUMENTS_6(__VA_ARGS__)
#define ARGUMENTS_8(a, ...) ARGUMENT(a), ARGUMENTS_7(__VA_ARGS__)
#define ARGUMENTS_9(a, ...) ARGUMENT(a), ARGUMENTS_8(__VA_ARGS__)
#define ARGUMENTS_10(a, ...) ARGUMENT(a), ARGUMENTS_9(__VA_ARGS__)
#define ARGUMENTS_11(a, ...) ARGUMENT(a), ARGUMENTS_10(__VA_ARGS__)
#define ARGUMENTS_12(a, ...) ARGUMENT(a), ARGUMENTS_11(__VA_ARGS__)
// clang-format on
