/* Fills the ghost cells of a field, and the faces that lie on walls. */
#include "kernels/compute/maths.cl"
#include "kernels/smoke/walls.cl"

/* A ghost is `scale` times an inner cell plus `offset`. It never reads what this kernel writes. */
typedef struct {
    int source[3];
    float scale, offset;
    float outward; /* unless 0, values of the other sign count as zero */
    bool is_ghost;
} Reflection;

/* Adds what the walls across one axis do to the cell `at`. */
INLINE void reflect(Reflection *sum, Grid grid, const Side *sides, int face_axis, const int *at, int axis)
{
    const int place = at[axis], count = grid.cells[axis], on_faces = axis == face_axis;
    const bool is_high = place >= count;
    const Side side = sides[2 * axis + is_high];
    const bool on_wall = on_faces && side.kind != SIDE_WRAP && (place == 0 || place == count);
    sum->source[axis] = place;
    if (on_wall ? side.kind == SIDE_OPEN : place >= 0 && !is_high) return;
    sum->is_ghost = true;

    const int mirrored = is_high ? 2 * count - 1 + on_faces - place : on_faces - 1 - place;
    sum->source[axis] = LESSER_OF(GREATER_OF(mirrored, on_faces), count - 1);
    if (side.kind == SIDE_WRAP) {
        sum->source[axis] = (place + LOW_GHOSTS * count) % count;
    } else if (side.kind == SIDE_OPEN && on_faces) {
        sum->source[axis] = is_high ? count : 0;
        sum->outward = is_high ? 1.0f : -1.0f;
    } else if (side.kind != SIDE_MIRROR) {
        const bool reflects = side.kind == SIDE_HELD && !on_wall && count > on_faces;
        const float value = side_value(side, grid, at, axis);
        sum->offset = reflects ? 2.0f * value - sum->offset : value;
        sum->scale = reflects ? -sum->scale : 0.0f;
    }
}

/* Serves floats and lanes. */
#define REFLECTED(reflection, inner)                                                                                   \
    (reflection.offset + ((inner)*reflection.outward < 0.0f ? 0.0f : reflection.scale * (inner)))

INLINE Reflection reflection_of(Grid grid, const Side *sides, int face_axis, Span ghost)
{
    Reflection reflection = {{0, 0, 0}, 1.0f, 0.0f, 0.0f, false};
    FOR_EACH_AXIS (axis) reflect(&reflection, grid, sides, face_axis, ghost.at, axis);
    return reflection;
}

INLINE int source_index(Grid grid, Reflection reflection)
{
    return span_at(grid, reflection.source[0], reflection.source[1], reflection.source[2]).index;
}

INLINE void fill_cell(__global float *field, Grid grid, const Side *sides, int face_axis, Span ghost)
{
    const Reflection reflection = reflection_of(grid, sides, face_axis, ghost);
    if (!reflection.is_ghost) return;
    const float inner = reflection.scale != 0.0f ? field[source_index(grid, reflection)] : 0.0f;
    field[ghost.index] = REFLECTED(reflection, inner);
}

INLINE void fill_row(__global float *field, Grid grid, const Side *sides, int face_axis, int y, int z)
{
    /* The cells from 1 to `end` are all alike, unless a wall's profile varies along them. */
    const Span second = span_at(grid, 1, y, z);
    const Reflection alike = reflection_of(grid, sides, face_axis, second);
    bool varies = grid.cells[0] < 2;
    for (int wall = 2; wall < 2 * DIMENSIONS; wall++) varies = varies || sides[wall].parabolic;
    const int middle = varies ? 0 : !alike.is_ghost ? grid.cells[0] - 1 : (grid.cells[0] - 1) / LANES * LANES;

    FOR_EACH_SPAN (x, alike.is_ghost ? middle : 0) {
        const lanes inner = alike.scale != 0.0f ? load(field + source_index(grid, alike) + x) : 0.0f;
        store(field + second.index + x, REFLECTED(alike, inner));
    }
    for (int item = get_global_id(0); item < grid.cells[0] + LOW_GHOSTS + HIGH_GHOSTS - middle;
         item += get_global_size(0))
        fill_cell(field, grid, sides, face_axis,
                  span_at(grid, item - LOW_GHOSTS + (item > LOW_GHOSTS ? middle : 0), y, z));
}

__kernel void fill_ghosts(__global float *field, Grid grid, WallRules rules)
{
    const int y = (int)get_global_id(1) - LOW_GHOSTS, z = DIMENSIONS == 3 ? (int)get_global_id(2) - LOW_GHOSTS : 0;
    for (int channel = 0; channel < rules.channels; channel++)
        fill_row(field + channel * grid.plane, grid, rules.sides[channel], rules.staggered ? channel : -1, y, z);
}
