/* The least work that each hot loop could be. Every speed is stated against these, measured in the same run. They are
 * plain scalar code on purpose: tuning them would move the scale. */

__kernel void copy(__global float16 *restrict to, __global const float16 *restrict from, int side)
{
    const size_t item = get_global_id(0);
    to[item] = from[item];
}

/* An "advect": a semi-Lagrangian backtrace with one bilinear look-up of an RGBA field for each cell. The cell's own
 * alpha displaces the look-up, so that it depends on the data. */
__kernel void advect(__global float4 *restrict to, __global const float4 *restrict from, int side)
{
    const int row = get_global_id(0);
    const float edge = side - 1.01f;
    for (int column = 0; column < side; column++) {
        const int cell = row * side + column;
        const float traced_x = column - 2.3f - from[cell].w, traced_y = row - 1.7f + from[cell].w;
        const float x = traced_x < 0      ? 0
                        : traced_x > edge ? edge
                                          : traced_x,
                    y = traced_y < 0      ? 0
                        : traced_y > edge ? edge
                                          : traced_y;
        const int left = (int)x, bottom = (int)y;
        __global const float4 *corner = from + (bottom * side + left);
        const float4 below = corner[0] + (x - left) * (corner[1] - corner[0]);
        const float4 above = corner[side] + (x - left) * (corner[side + 1] - corner[side]);
        to[cell] = below + (y - bottom) * (above - below);
    }
}

enum { DIRECTIONS = 19 };

/* Rest, then the six axes, then the twelve edges. */
__constant int directions[DIRECTIONS][3] = {
    {0, 0, 0},  {1, 0, 0},   {-1, 0, 0}, {0, 1, 0},   {0, -1, 0}, {0, 0, 1},   {0, 0, -1},
    {1, 1, 0},  {-1, -1, 0}, {1, 0, 1},  {-1, 0, -1}, {0, 1, 1},  {0, -1, -1}, {1, -1, 0},
    {-1, 1, 0}, {1, 0, -1},  {-1, 0, 1}, {0, 1, -1},  {0, -1, 1},
};

#define UNROLLED_FOR _Pragma("unroll") for

/* A product with 0, 1 or -1. Zero gives -0, since x + -0 is the one sum that a compiler may reduce to x. */
#define TIMES(whole, value) ((whole) == 0 ? -0.0f : (whole) == 1 ? (value) : -(value))

/* D3Q19 BGK streaming and collision with Smagorinsky's model, on a full cube: no wall, no surface and no branch. */
__kernel void dense_lbm(__global float *restrict to, __global const float *restrict from, int side)
{
    const int guard = side * side + side + 16, cell = guard + get_global_id(0);
    const int plane = side * side * side + 2 * guard + 272; /* off a power of two, for the cache's sake */

    float streamed[DIRECTIONS], density = 0, velocity[3] = {0, 0, -1e-5f};
    UNROLLED_FOR (int i = 0; i < DIRECTIONS; i++) {
        streamed[i] = from[i * plane + cell - (directions[i][0] + side * (directions[i][1] + side * directions[i][2]))];
        density += streamed[i];
        UNROLLED_FOR (int axis = 0; axis < 3; axis++) velocity[axis] += TIMES(directions[i][axis], streamed[i]);
    }

    const float base =
        density - 1.5f * (velocity[0] * velocity[0] + velocity[1] * velocity[1] + velocity[2] * velocity[2]);
    float non_equilibrium[DIRECTIONS], normal[3] = {0, 0, 0}, shear[3] = {0, 0, 0};
    UNROLLED_FOR (int i = 0; i < DIRECTIONS; i++) {
        const float along = TIMES(directions[i][0], velocity[0]) + TIMES(directions[i][1], velocity[1]) +
                            TIMES(directions[i][2], velocity[2]);
        non_equilibrium[i] = streamed[i] - (i > 6   ? 1.0f / 36
                                            : i > 0 ? 1.0f / 18
                                                    : 1.0f / 3) *
                                               (base + along * (3.0f + 4.5f * along));
        UNROLLED_FOR (int axis = 0; axis < 3; axis++) {
            normal[axis] += TIMES(directions[i][axis] * directions[i][axis], non_equilibrium[i]);
            shear[axis] += TIMES(directions[i][axis] * directions[i][(axis + 1) % 3], non_equilibrium[i]);
        }
    }

    float squares = 0;
    UNROLLED_FOR (int axis = 0; axis < 3; axis++)
        squares += normal[axis] * normal[axis] + 2.0f * shear[axis] * shear[axis];
    const float omega = 2.0f / (0.5015f + sqrt(0.2515f + 0.76f * sqrt(squares)));
    UNROLLED_FOR (int i = 0; i < DIRECTIONS; i++) to[i * plane + cell] = streamed[i] - omega * non_equilibrium[i];
}
