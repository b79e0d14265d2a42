/* Slots for new particles, without a race. Every source of particles has an entry in one list, which a prefix sum has
 * scanned: first the pool's rows, whose drops may split, and then the liquid's sources. An entry's x counts births, and
 * a row's y its free slots. Birth number n takes the free slot number n, so the pool stays full from the bottom. */
#pragma once

#include "kernels/sim/spray/particle.cl"

typedef struct {
    __global float *pool;
    __global const int2 *entries;
    __global const uint *free_masks; /* a bit for each free slot of a row */
    int rows;
    int room; /* the births that are still to be had */
    int row;
    uint unused; /* the free slots of that row which no earlier birth takes */
} Births;

/* Begins the births of one entry. Its `room` is less than it asked for if the pool is full. */
INLINE Births births_of(__global float *pool, __global const int2 *entries, __global const uint *free_masks, int rows,
                        int entry)
{
    const int first = entries[entry].x;
    Births births = {pool, entries, free_masks, rows, LESSER_OF(entries[entry + 1].x, entries[rows].y) - first, 0, 0};
    if (births.room <= 0) return births;
    for (int end = rows; end - births.row > 1;) {
        const int middle = (births.row + end) / 2;
        if (entries[middle].y <= first)
            births.row = middle;
        else
            end = middle;
    }
    births.unused = free_masks[births.row];
    for (int taken = entries[births.row].y; taken < first; taken++) births.unused &= births.unused - 1;
    return births;
}

/* Takes the next slot. There must be room. */
INLINE Particle next_birth(Births *births, int kind)
{
    while (!births->unused) births->unused = births->free_masks[++births->row];
    const int bit = 31 - clz(births->unused & -births->unused);
    births->unused &= births->unused - 1;
    births->room--;
    const Particle particle = particle_at(births->pool, births->row * SPRAY_ROW + bit);
    FLAGS(particle) = kind;
    FIELD(particle, SPRAY_AGE) = 0.0f;
    return particle;
}
