/* The exact distance transform of Felzenszwalb and Huttenlocher (2012); src/sim/shapes/distance_transform.c has the
 * equation. A work item takes one line. */
#pragma once

#include "kernels/core/compute/lanes.cl"
#include "kernels/sim/shapes/distance_transform.h"

/* Returns the index of the last parabola, or -1. A seed between two seeds is the nearest only to itself, and needs
 * none. */
INLINE int find_envelope(__global Parabola *envelope, __global const float *squares, int length, int stride)
{
    int top = -1;
    float before = 0.0f, height = squares[0];
    for (int i = 0; i < length; i++) {
        const float after = i + 1 < length ? squares[(i + 1) * stride] : 0.0f;
        if (height < UNREACHED && before + height + after > 0.0f) {
            float start = -UNREACHED;
            for (; top >= 0; top--) {
                const Parabola last = envelope[top];
                start = ((height - last.height) / (i - last.position) + i + last.position) / 2;
                if (start > last.start) break;
            }
            envelope[++top] = (Parabola){i, height, start};
        }
        before = height;
        height = after;
    }
    return top;
}

/* `envelopes` has room for a parabola for each sample. */
__kernel void transform_lines(__global float *volume, __global Parabola *envelopes, LineSet lines)
{
    const int outer = get_global_id(1);
    for (int inner = get_global_id(0); inner < lines.counts[0]; inner += get_global_size(0)) {
        __global float *squares = volume + inner * lines.line_strides[0] + outer * lines.line_strides[1];
        __global Parabola *envelope = envelopes + (size_t)(outer * lines.counts[0] + get_global_id(0)) * lines.length;
        const int top = find_envelope(envelope, squares, lines.length, lines.stride);
        for (int i = 0, at = 0; i < lines.length && top >= 0; i++) {
            if (squares[i * lines.stride] == 0.0f) continue;
            while (at < top && envelope[at + 1].start < i) at++;
            const float offset = i - envelope[at].position;
            squares[i * lines.stride] = offset * offset + envelope[at].height;
        }
    }
}
