/* What drops do among themselves: the census, merging and splitting. Each keeps mass, momentum and dye. */
#pragma once

#include "kernels/sim/spray/births.cl"

#define MERGED_RADIUS 1.3f /* the largest that merging makes, in units of SprayStep.largest_radius */
#define CROWD_SMOOTHING 0.3f
#define SEPARATION_SPEED 0.1f /* of the halves of a drop, as a share of its speed through the air */

enum { NOT_A_DROP = -1 }; /* in a link's w */

/* The drops of each cell are found by a spatial hash with chaining. A head, and a link's w, is 1 + a slot, or 0 at a
 * chain's end. A link's x, y and z are the drop's cell. The order of a chain is arbitrary. */
INLINE __global int *head_of(__global int *heads, int head_count, int3 cell)
{
    return heads + (hash_of_cell(cell) & (head_count - 1));
}

INLINE void count_left_mass(__global SprayCensus *census, float cells)
{
    const int whole = (int)within(cells + 0.5f, 0.0f, 1e6f);
    atomic_add(census->left, whole);
    atomic_add(census->left + 1, (int)round_down(within(cells - whole, -1.0f, 1.0f) * SPRAY_MASS_UNIT + 0.5f));
}

/* A work item has a row. It counts the particles, chains the drops, and fills in the row's entry: see births.cl. */
__kernel void take_census(__global float *pool, int rows, int used_rows, SprayStep step, __global SprayCensus *census,
                          __global int2 *entries, __global uint *free_masks, __global int *heads, int head_count,
                          __global int4 *links)
{
    const int row = get_global_id(0);
    if (row < SPRAY_STRAYS && census->strays[row])
        UNROLLED_FOR (int axis = 0; axis < 3; axis++)
            census->stray_positions[row][axis] =
                FIELD(particle_at(pool, census->strays[row] - 1), SPRAY_POSITION + axis);
    if (row >= rows) return;
    uint free_mask = ~0u;
    int drops = 0, whitewater = 0, splits = 0, end = 0;
    float left = 0.0f;
    for (int bit = 0; bit < SPRAY_ROW && row < used_rows; bit++) {
        const int slot = row * SPRAY_ROW + bit;
        const Particle particle = particle_at(pool, slot);
        const int flags = FLAGS(particle);
        if ((flags & SPRAY_KIND) == SPRAY_LEFT) {
            left += FIELD(particle, SPRAY_MASS);
            FLAGS(particle) = SPRAY_FREE;
        }
        if ((flags & SPRAY_KIND) <= SPRAY_LEFT) continue;
        free_mask &= ~(1u << bit);
        end = slot + 1;
        whitewater += SPRAY_IS_WHITEWATER(flags);
        if (!SPRAY_HAS_MASS(flags)) {
            links[slot].w = NOT_A_DROP;
            continue;
        }
        drops++;
        splits += (flags & (SPRAY_SPLITS | SPRAY_LANDS)) == SPRAY_SPLITS;
        const int3 cell = cell_of_particle(step.grid, particle);
        links[slot] = (int4)(cell, atomic_xchg(head_of(heads, head_count, cell), slot + 1));
    }
    entries[row] = (int2)(splits, SPRAY_ROW - drops - whitewater);
    free_masks[row] = free_mask;
    if (drops) atomic_add(&census->drops, drops);
    if (whitewater) atomic_add(&census->whitewater, whitewater);
    if (end) atomic_max(&census->end, end);
    if (left != 0.0f) count_left_mass(census, left / step.cell_mass);
}

INLINE bool is_in_cell(int4 link, int3 cell)
{
    return link.x == cell.x && link.y == cell.y && link.z == cell.z;
}

/* Returns the lowest slot above `after` among the drops of a cell, or INT_MAX. */
INLINE int next_in_cell(__global const int4 *links, int head, int3 cell, int after)
{
    int next = INT_MAX;
    for (int slot = head - 1; slot >= 0; slot = links[slot].w - 1) {
        const int4 link = links[slot];
        if (slot > after && slot < next && is_in_cell(link, cell)) next = slot;
    }
    return next;
}

/* Gives one drop the other's mass, with the mean of their velocities and dyes. Returns the other's share. */
INLINE float absorb(Particle drop, Particle other)
{
    const float mass = FIELD(drop, SPRAY_MASS) + FIELD(other, SPRAY_MASS);
    const float share = mass > 0.0f ? FIELD(other, SPRAY_MASS) / mass : 0.0f;
    UNROLLED_FOR (int k = 0; k < 6; k++) {
        const int plane = k < 3 ? SPRAY_VELOCITY + k : SPRAY_DYE + k - 3;
        FIELD(drop, plane) = blend(FIELD(drop, plane), FIELD(other, plane), share);
    }
    FIELD(drop, SPRAY_MASS) = mass;
    FIELD(other, SPRAY_MASS) = 0.0f;
    return share;
}

/* Drops coalesce if one's centre has come within the other, unless the result would only break up again. */
INLINE bool try_merging(Particle drop, Particle other, SprayStep step)
{
    const float3 position = vector_of(drop, SPRAY_POSITION), apart = vector_of(other, SPRAY_POSITION) - position;
    const float reach = greater(FIELD(drop, SPRAY_RADIUS), FIELD(other, SPRAY_RADIUS));
    const float most = step.cell_mass * ball_volume(MERGED_RADIUS * step.largest_radius / step.grid.cell_size);
    if (!(inner(apart, apart) < reach * reach) || FIELD(drop, SPRAY_MASS) + FIELD(other, SPRAY_MASS) > most ||
        inner(apart, vector_of(other, SPRAY_VELOCITY) - vector_of(drop, SPRAY_VELOCITY)) >= 0.0f)
        return false;
    set_vector(drop, SPRAY_POSITION, position + absorb(drop, other) * apart);
    set_mass(drop, FIELD(drop, SPRAY_MASS), step);
    FLAGS(other) = SPRAY_FREE;
    return true;
}

/* The drop with a cell's lowest slot goes through all of that cell's in order, so the bits do not depend on the chain.
 * Those that land are summed into one, and so the liquid's cell has a single writer. */
__kernel void merge_drops(__global float *pool, SprayStep step, __global const uint *free_masks, __global int *heads,
                          int head_count, __global const int4 *links)
{
    FOR_EACH_SLOT (slot) {
        if (free_masks[slot / SPRAY_ROW] >> slot % SPRAY_ROW & 1 || links[slot].w == NOT_A_DROP) continue;
        const int3 cell = links[slot].xyz;
        const int head = *head_of(heads, head_count, cell);
        if (next_in_cell(links, head, cell, -1) != slot) continue;
        int landing = -1, flying = -1, crowd = 0;
        for (int next = head - 1; next >= 0; next = links[next].w - 1) crowd += is_in_cell(links[next], cell);
        for (int next = slot; next != INT_MAX; next = next_in_cell(links, head, cell, next)) {
            const Particle drop = particle_at(pool, next);
            FIELD(drop, SPRAY_CROWD) = blend(FIELD(drop, SPRAY_CROWD), crowd, CROWD_SMOOTHING);
            if (FLAGS(drop) & SPRAY_LANDS) {
                if (landing >= 0) absorb(particle_at(pool, landing), drop);
                if (landing < 0) landing = next;
            } else if (!(FLAGS(drop) & SPRAY_SPLITS)) {
                if (flying < 0 || !try_merging(particle_at(pool, flying), drop, step)) flying = next;
            }
        }
    }
}

/* A work item has a row. The halves start at one place, and drift apart. `entry_count` is that of the whole list. */
__kernel void split_drops(__global float *pool, int rows, SprayStep step, __global SprayCensus *census,
                          __global const int2 *entries, int entry_count, __global const uint *free_masks)
{
    const int row = get_global_id(0);
    if (row == 0) census->births = entries[entry_count].x;
    if (row >= rows) return;
    Births births = births_of(pool, entries, free_masks, rows, row);
    for (int bit = 0; bit < SPRAY_ROW && births.room > 0; bit++) {
        const Particle drop = particle_at(pool, row * SPRAY_ROW + bit);
        if (free_masks[row] >> bit & 1 || !SPRAY_HAS_MASS(FLAGS(drop)) ||
            (FLAGS(drop) & (SPRAY_SPLITS | SPRAY_LANDS)) != SPRAY_SPLITS)
            continue;
        const Particle child = next_birth(&births, FLAGS(drop) & SPRAY_KIND);
        for (int plane = SPRAY_POSITION; plane < SPRAY_PLANES; plane++) FIELD(child, plane) = FIELD(drop, plane);
        uint rng = hash_mix(step.rng_seed + row * SPRAY_ROW + bit);
        const float share = 0.1f + 0.4f * next_random(&rng), mass = FIELD(drop, SPRAY_MASS);
        const float3 velocity = vector_of(drop, SPRAY_VELOCITY);
        const float3 through_air = velocity - (float3)(step.wind[0], step.wind[1], step.wind[2]);
        const float3 parting = 2.0f * SEPARATION_SPEED * root(inner(through_air, through_air)) * random_offset(&rng);
        set_mass(drop, mass - share * mass, step);
        set_mass(child, mass - FIELD(drop, SPRAY_MASS), step);
        set_vector(drop, SPRAY_VELOCITY, velocity - share * parting);
        set_vector(child, SPRAY_VELOCITY, velocity + (1.0f - share) * parting);
    }
}
