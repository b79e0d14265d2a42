/* Backward warping: samples a texture at the position that the flow leads to. */
#pragma once

#include "kernels/sim/vision/cells.cl"

/* The texture's value where the detail equals its local mean magnitude. */
#define TEXTURE_UNIT 48.0f

/* The parameter a of cubic convolution (Keys 1981). The usual -0.5 blurs fine texture, which biases the flow toward
 * whole cells. */
#define CUBIC_SHARPNESS (-0.75f)

/* Within this many cells of the picture's edge, the texture comes from a truncated window and does not match. */
#define UNTRUSTED_BORDER 1.0f

INLINE int_lanes is_interior(PyramidGrid grid, lanes x, lanes y)
{
    return lesser(lesser(x, grid.width - 1.0f - x), lesser(y, grid.height - 1.0f - y)) >= UNTRUSTED_BORDER;
}

typedef struct {
    int_lanes at;      /* the cell above and to the left, kept within the picture */
    lanes right, down; /* how far beyond it, 0 to 1 */
    int_lanes is_trusted;
} WarpedPosition;

INLINE WarpedPosition warp_position(PyramidGrid grid, int x, int y, FlowVector flow)
{
    const lanes to_x = to_float(x + LANE_NUMBERS) + flow.u, to_y = (float)y + flow.v;
    const lanes near_x = within(to_x, 0.0f, grid.width - 1.0f), near_y = within(to_y, 0.0f, grid.height - 1.0f);
    const int_lanes column = to_int(near_x), row = to_int(near_y);
    return (WarpedPosition){grid.origin + row * grid.pitch + column, near_x - to_float(column), near_y - to_float(row),
                            is_interior(grid, to_x, to_y)};
}

/* `volatile` keeps the loads separate. Otherwise they become a gather instruction, which is slower on many
 * processors. */
#if NATIVE_VECTORS
typedef int unaligned_int __attribute__((aligned(1)));
#define FOUR_BYTES(lane) (*(__global const volatile unaligned_int *)(from + (uint)(lane)))
#else
#define FOUR_BYTES(lane) as_int(vload4(0, from + (lane)))
#endif
#define EIGHT_WORDS(at)                                                                                                \
    FOUR_BYTES(at.s0), FOUR_BYTES(at.s1), FOUR_BYTES(at.s2), FOUR_BYTES(at.s3), FOUR_BYTES(at.s4), FOUR_BYTES(at.s5),  \
        FOUR_BYTES(at.s6), FOUR_BYTES(at.s7)

/* For each lane, the four bytes from `at` on. */
INLINE int_lanes gather_words(__global const char *from, int_lanes at)
{
#if LANES == 1
    return FOUR_BYTES(at);
#elif LANES == 8
    return (int_lanes)(EIGHT_WORDS(at));
#else
    return (int_lanes)(EIGHT_WORDS(at.lo), EIGHT_WORDS(at.hi));
#endif
}

INLINE lanes byte_of(int_lanes words, int index)
{
    return to_float(as_int_lanes(as_uint_lanes(words) << (24 - 8 * index)) >> 24);
}

INLINE lanes sample_linear(__global const int *squares, WarpedPosition position)
{
    const int_lanes square = gather_words((__global const char *)squares, position.at * 4);
    return blend(blend(byte_of(square, 0), byte_of(square, 1), position.right),
                 blend(byte_of(square, 2), byte_of(square, 3), position.right), position.down);
}

/* The weight of tap 0 to 3 for a point `t` beyond tap 1. */
INLINE lanes cubic_weight(int tap, lanes t)
{
    const lanes s = tap < 2 ? t : 1.0f - t;
    if (tap == 0 || tap == 3) return CUBIC_SHARPNESS * s * (1.0f - s) * (1.0f - s);
    return ((CUBIC_SHARPNESS + 2) * s - (CUBIC_SHARPNESS + 3)) * s * s + 1.0f;
}

INLINE lanes sample_cubic(__global const char *texture, PyramidGrid grid, WarpedPosition position)
{
    const int_lanes corner = position.at - grid.pitch - 1;
    lanes sum = 0.0f;
    UNROLLED_FOR (int row = 0; row < 4; row++) {
        const int_lanes words = gather_words(texture + row * grid.pitch, corner);
        lanes across = 0.0f;
        UNROLLED_FOR (int tap = 0; tap < 4; tap++) across += cubic_weight(tap, position.right) * byte_of(words, tap);
        sum += cubic_weight(row, position.down) * across;
    }
    return sum;
}
