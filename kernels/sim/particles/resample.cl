/* Brings a liquid's flow onto a staggered grid, for particles, and keeps tracers inside the liquid. These kernels run
 * far less often than the solver's, so a work item takes one cell at a time. */
#include "kernels/core/compute/grid.cl"
#include "kernels/core/compute/maths.cl"

#define FOR_EACH_COLUMN(x, count) for (int x = get_global_id(0); x < (count); x += get_global_size(0))

enum { PLACEMENT_TRIES = 32 };

/* A cell beyond a wall repeats the last one, or the first if the axis is periodic. */
INLINE int nearest_cell(Grid grid, int axis, int cell)
{
    const int count = grid.cells[axis];
    if (cell >= 0 && cell < count) return cell;
    return (cell < 0) == (grid.periodic[axis] != 0) ? count - 1 : 0;
}

INLINE float4 block_cell(__global const float4 *block, Grid grid, int x, int y, int z)
{
    return block[(nearest_cell(grid, 2, z) * grid.cells[1] + nearest_cell(grid, 1, y)) * grid.cells[0] +
                 nearest_cell(grid, 0, x)];
}

INLINE bool is_liquid(float4 cell)
{
    return cell.w != 0.0f;
}

/* A face takes the mean velocity of the liquid cells beside it, or else the air's. `block` holds BLOCK_VELOCITY. */
__kernel void stagger_block(__global float *velocity, __global float *wet, Grid grid, __global const float4 *block,
                            Triple air)
{
    const int y = get_global_id(1), z = get_global_id(2);
    FOR_EACH_COLUMN (x, grid.cells[0] + 1) {
        const int index = span_at(grid, x, y, z).index;
        const float4 own = block_cell(block, grid, x, y, z);
        wet[index] = is_liquid(own);
        FOR_EACH_AXIS (axis) {
            const float4 before = block_cell(block, grid, x - (axis == 0), y - (axis == 1), z - (axis == 2));
            const float4 sum = own + before;
            const int count = is_liquid(own) + is_liquid(before);
            const float component = axis == 0 ? sum.x : axis == 1 ? sum.y : sum.z;
            velocity[index + axis * grid.plane] = count ? component / count : air.at[axis];
        }
    }
}

/* From the interleaved channels of BLOCK_APPEARANCE to planes. */
__kernel void split_dye(__global float *dye, Grid grid, __global const float4 *block)
{
    const int y = get_global_id(1), z = get_global_id(2);
    FOR_EACH_COLUMN (x, grid.cells[0]) {
        const int index = span_at(grid, x, y, z).index;
        const float4 cell = block_cell(block, grid, x, y, z);
        dye[index] = cell.x;
        dye[index + grid.plane] = cell.y;
        dye[index + 2 * grid.plane] = cell.z;
    }
}

/* The index of the height map's cell under a position in m. */
INLINE int column_under(Grid map, Triple low, float map_cell_size, float x, float z)
{
    return map.origin + nearest_cell(map, 0, (int)((x - low.at[0]) / map_cell_size)) +
           nearest_cell(map, 1, (int)((z - low.at[2]) / map_cell_size)) * map.stride[1];
}

/* Under the surface, every depth has the shallow-water current u = q / h. See HeightMap for the planes. */
__kernel void extrude_height_map(__global float *velocity, __global float *wet, Grid grid, float cell_size,
                                 __global const float *planes, __global const float *land, Grid map, Triple low,
                                 float map_cell_size, float depth, float speed_unit, Triple air)
{
    const int y = get_global_id(1), z = get_global_id(2);
    FOR_EACH_COLUMN (x, grid.cells[0] + 1) {
        const int index = span_at(grid, x, y, z).index;
        const int column = column_under(map, low, map_cell_size, (x + 0.5f) * cell_size, (z + 0.5f) * cell_size);
        const float height = 1.0f + planes[column]; /* in depths at rest */
        const bool is_wet = land[column] == 0.0f && y * cell_size < height * depth;
        const float speed = speed_unit / (height > 0.1f ? height : 0.1f);
        wet[index] = is_wet && (y + 0.5f) * cell_size < height * depth;
        velocity[index] = is_wet ? speed * planes[column + map.plane] : air.at[0];
        velocity[index + grid.plane] = is_wet ? 0.0f : air.at[1];
        velocity[index + 2 * grid.plane] = is_wet ? speed * planes[column + 2 * map.plane] : air.at[2];
    }
}

/* A xorshift generator (Marsaglia 2003); it gives a number from 0 up to 1. */
INLINE float next_random(uint *state)
{
    *state ^= *state << 13;
    *state ^= *state >> 17;
    *state ^= *state << 5;
    return (float)(*state * 0x9E3779B9U >> 8) * 0x1p-24f;
}

/* Moves each tracer that lies outside the liquid to a random position inside. If `restarts`, or if no such position is
 * found, its age becomes 0, at which it is invisible. See Tracers for the planes of `state`. */
__kernel void confine_tracers(__global float *state, int row_length, int plane, uint rng_seed,
                              __global const float *wet, Grid grid, int restarts)
{
    FOR_EACH_COLUMN (x, row_length) {
        const int tracer = x + row_length * get_global_id(1);
        uint rng = (rng_seed ^ (uint)tracer * 0x85EBCA6BU) | 1;
        for (int tries = 0; tries <= PLACEMENT_TRIES; tries++) {
            int index = grid.origin;
            FOR_EACH_AXIS (axis) {
                const int cell = (int)(state[axis * plane + tracer] * grid.cells[axis]);
                index += nearest_cell(grid, axis, cell) * stride_of(grid, axis);
            }
            if (wet[index] != 0.0f) break;
            if (restarts || tries == PLACEMENT_TRIES) state[DIMENSIONS * plane + tracer] = 0.0f;
            FOR_EACH_AXIS (axis) state[axis * plane + tracer] = next_random(&rng);
        }
    }
}
