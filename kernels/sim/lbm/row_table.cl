/* For a CPU: the addresses of all rows in and round a tile, found once. Each row is a neighbour of up to nine, so a
 * kernel that reads them all for most spans would spend a sixth of its time on finding them again. */
#pragma once

#include "kernels/sim/lbm/tile.cl"

#if LANES > 1
enum { BORDER_Z = DIMENSIONS == 3 };

typedef struct {
    RowView at[TILE_X / LANES][ROWS_Z + 2 * BORDER_Z][ROWS_Y + 2];
} RowTable;

/* Gives the row at `place` along an axis, from -1 on, and returns whether it is in the tile before or after. The rows
 * that pad a short tile are solid, so they read nothing, and the next tile's first row takes their places. */
INLINE int tile_step_to(TileContext context, int axis, int place, int *row)
{
    const int step = place < 0 ? -1 : place >= context.tile->size[axis];
    *row = step < 0 ? context.tile->size_before[axis] - 1 : step ? 0 : place;
    return step;
}

INLINE void list_rows(TileContext context, RowTable *table)
{
    const int size = context.tile->size[0], size_before = context.tile->size_before[0];
    for (int z = -BORDER_Z; z < ROWS_Z + BORDER_Z; z++)
        for (int y = -1; y <= ROWS_Y; y++) {
            int row_y, row_z = 0;
            const int tile = SELF + 3 * tile_step_to(context, 1, y, &row_y) +
                             (BORDER_Z ? 9 * tile_step_to(context, 2, z, &row_z) : 0);
            const int start = (row_y + ROWS_Y * row_z) * context.row_floats;
            UNROLLED_FOR (int x = 0; x < TILE_X; x += LANES) {
                const Floats span = context.near[tile] + start + x;
                table->at[x / LANES][z + BORDER_Z][y + 1] =
                    (RowView){span, x > 0 ? span - 1 : context.near[tile - 1] + start + size_before - 1,
                              x + LANES < LESSER_OF(size, TILE_X) ? span + LANES : context.near[tile + 1] + start};
            }
        }
}

INLINE Neighbourhood look_up_around(TileContext context, const RowTable *table, int cell)
{
    Neighbourhood around;
    around.is_listed = true;
    around.listed = &table->at[local_coordinate(cell, 0) / LANES][local_coordinate(cell, 2) + BORDER_Z]
                              [local_coordinate(cell, 1) + 1];
    around.is_last = last_lane(context, cell);
    return around;
}
#endif
