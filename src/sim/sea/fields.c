/* The sea's fields and totals as users get them, in SI units. */
#include "core/base/assert.h"
#include "kernels/sim/faults.h"
#include "sim/sea/sea.h"

void sea_flag_faults(Sea *sea, cl_mem faults)
{
    _Static_assert(FAULT_SEA_LIMITED == 0, "the copy goes to the buffer's start");
    compute_copy(sea->compute, faults, sea->limited, sizeof(int));
}

int sea_clamped(Sea *sea)
{
    int count = 0;
    compute_read(sea->compute, sea->limited, 0, sizeof count, &count);
    return count < MOST_SEA_CLAMPS ? count : MOST_SEA_CLAMPS;
}

bool sea_was_limited(Sea *sea)
{
    return sea_clamped(sea) != 0;
}

/* Returns the mean velocity over the depth along x or z at a cell's centre, in cells a step. */
static float current_at(const Sea *sea, const float *cell, int k)
{
    const float *discharge = cell + (SEA_DISCHARGE + k) * sea->grid.plane;
    const int to_high_face = sea->disperses ? sea->grid.stride[k] : 0;
    return 0.5F * (discharge[0] + discharge[to_high_face]) / (1 + *cell);
}

SeaTotals sea_totals(Sea *sea)
{
    const Grid *grid = &sea->grid;
    const float *cells = compute_map(sea->compute, sea->newer), *land = compute_map(sea->compute, sea->land);
    double elevation = 0, count = 0;
    float fastest = 0;
    for (int z = 0; cells && land && z < grid->cells[1]; z++)
        for (int index = grid_index(grid, 0, z, 0), end = index + grid->cells[0]; index < end; index++) {
            const float *at = cells + index, along_x = current_at(sea, at, 0), along_z = current_at(sea, at, 1);
            const float squares = land[index] == 0 ? along_x * along_x + along_z * along_z : 0;
            fastest = squares > fastest ? squares : fastest;
            elevation += *at;
            count += land[index] == 0;
        }
    compute_unmap(sea->compute, sea->newer, cells);
    compute_unmap(sea->compute, sea->land, land);
    const double depth = sea->settings->depth, cell = sea->position.cell_size;
    return (SeaTotals){(count + elevation) * depth * cell * cell, depth * (1 + elevation / fmax(count, 1)),
                       sqrtf(fastest) * sea->position.speed_unit};
}

bool sea_read_field(Sea *sea, FieldName name, Field *field, Error *error)
{
    ASSERT(name == FIELD_HEIGHT || name == FIELD_CURRENT);
    const Grid *grid = &sea->grid;
    *field = (Field){2, {grid->cells[0], grid->cells[1], 1}, name == FIELD_HEIGHT ? 1 : 2, NULL};
    const float *cells = compute_map(sea->compute, sea->newer), *land = compute_map(sea->compute, sea->land);
    const bool good = compute_check(sea->compute, error) && field_allocate(field, error);
    float *to = field->values;
    for (int z = 0; good && z < grid->cells[1]; z++)
        for (int index = grid_index(grid, 0, z, 0), end = index + grid->cells[0]; index < end; index++)
            for (int k = 0; k < field->channels; k++)
                *to++ = name == FIELD_HEIGHT ? sea->position.depth * (1 + cells[index])
                        : land[index] == 0   ? sea->position.speed_unit * current_at(sea, cells + index, k)
                                             : 0;
    compute_unmap(sea->compute, sea->land, land);
    compute_unmap(sea->compute, sea->newer, cells);
    return good;
}
