#include "support/pool.h"

#include <math.h>

void run_until(World *world, double seconds)
{
    Error error;
    double speed;
    while (world_time(world) + world_time_step(world) / 2 < seconds) assert_ok(world_step(world, &error), error);
    assert_ok(world_max_speed(world, &speed, &error), error);
}

Field fill_in_box(World *world, const int low[3], const int cells[3])
{
    Error error;
    Field field = {world->scene->dimensions, {cells[0], cells[1], cells[2]}, 1, NULL};
    assert_ok(field_allocate(&field, &error), error);
    cl_mem window = lbm_read_block(lbm_of(world), BLOCK_DYE, low, cells);
    const float(*values)[4] = compute_map(world->compute, window);
    assert_non_null(values);
    for (size_t cell = 0; cell < field_cell_count(&field); cell++) field.values[cell] = values[cell][3];
    compute_unmap(world->compute, window, values);
    return field;
}

static double moment_of(const Field *fill, int axis, double origin, int power)
{
    const size_t stride = axis == 0 ? 1 : axis == 1 ? fill->cells[0] : (size_t)fill->cells[0] * fill->cells[1];
    double sum = 0;
    for (size_t cell = 0; cell < field_cell_count(fill); cell++) {
        const size_t along = cell / stride % fill->cells[axis];
        sum += fill->values[cell] * pow((double)along + 0.5 - origin, power);
    }
    return sum / field_sum(fill, 0);
}

double centre_of(const Field *fill, int axis)
{
    return moment_of(fill, axis, 0, 1);
}

double spread_of(const Field *fill, int axis)
{
    return sqrt(moment_of(fill, axis, centre_of(fill, axis), 2));
}

double column_depth(const Field *fill, int x, int z)
{
    double depth = 0;
    for (int y = 0; y < fill->cells[1]; y++)
        depth += fill->values[((size_t)z * fill->cells[1] + y) * fill->cells[0] + x];
    return depth;
}
