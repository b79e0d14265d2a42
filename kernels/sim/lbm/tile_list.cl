/* Kernels that keep the list of tiles and their tallies, and touch no cell. */
#include "kernels/sim/lbm/tile.cl"
#include "kernels/sim/lbm/tile_list.h"

__kernel void gather_measures(__global TileMeasure *measures, __global const int *tallies, int count)
{
    const int tile = get_global_id(0);
    if (tile >= count) return;
    __global const int *tally = tallies + TALLIES * tile;
    measures[tile] = (TileMeasure){tally[TALLY_NEEDS],  tally[TALLY_FASTEST], tally[TALLY_LIQUID],
                                   tally[TALLY_REFINE], tally[TALLY_HEAD],    tally[TALLY_HEAD_SQUARED]};
}

/* Moves the tallies that accumulate into the totals, and clears all. */
__kernel void total_tallies(__global long *totals, __global int *tallies, int count)
{
    const int stripe = get_global_id(0);
    for (int tile = stripe; tile < count; tile += TOTAL_STRIPES) {
        __global int *tally = tallies + TALLIES * tile;
        for (int k = 0; k < TOTALS; k++) totals[TOTALS * stripe + k] += tally[k];
        for (int k = 0; k < TALLIES; k++) tally[k] = 0;
    }
}

/* Closes the idle tiles that no tile needs, or opens all again. A tile is neighbour 26 - n of its neighbour n. */
__kernel void link_idle_tiles(__global Tile *tiles, __global const IdleTile *idle_tiles, int count,
                              __global const TileMeasure *measures, int closes)
{
    if (get_global_id(0) >= count) return;
    __global const IdleTile *idle = idle_tiles + get_global_id(0);
    for (int n = 0; n < 27 && closes; n++)
        if (idle->near[n] >= 0 && measures[idle->near[n]].needs >> (26 - n) & 1) return;
    __global Tile *tile = tiles + idle->near[SELF];
    tile->ownership = closes ? NOT_OWNED : idle->ownership;
    const int slot = closes ? idle->sentinel : tile->near[SELF];
    for (int n = 0; n < 27; n++)
        if (n != SELF && idle->near[n] >= 0) tiles[idle->near[n]].near[26 - n] = slot;
}

/* The `count` edits are followed by their patches. */
__kernel void edit_tiles(__global int *to, __global const int *from, __global const TileEdit *edits, int count)
{
    const int tile = get_global_id(0), ints = sizeof(Tile) / sizeof(int);
    if (tile >= count) return;
    __global const TilePatch *patches = (__global const TilePatch *)(edits + count);
    for (int k = 0; k < ints; k++) to[ints * tile + k] = from[ints * edits[tile].source + k];
    for (int i = tile ? edits[tile - 1].patch_end : 0; i < edits[tile].patch_end; i++)
        to[ints * tile + patches[i].index] = patches[i].value;
}
