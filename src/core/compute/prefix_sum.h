/* An exclusive prefix sum (scan) on the device, of two lists of ints that are stored as pairs. */
#pragma once

#include "core/compute/compute.h"

/* The size of a buffer for `count` pairs, their total, and the partial sums. */
size_t prefix_sum_bytes(int count);

/* Replaces each pair by the sum of those before it. Pair number `count` becomes the total. */
void prefix_sum(Compute *compute, cl_mem pairs, int count);
