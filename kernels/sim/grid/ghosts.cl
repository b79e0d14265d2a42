/* Applies boundary conditions: fills a field's ghost cells, and the faces that lie on walls.
 *
 *   periodic    ghost = the cell at the far side
 *   Neumann     ghost = its mirror image
 *   Dirichlet   ghost = 2 value - its mirror image, so that their mean on the wall is the value
 *   inflow      ghost = value
 *   open        ghost = 0, but the normal velocity is continued where it points outward */
#include "kernels/core/compute/maths.cl"
#include "kernels/sim/grid/boundary.cl"

/* A ghost is `scale` times the interior cell `source`, plus `offset`. No source is a cell that this kernel writes. */
typedef struct {
    int source[3];
    float scale, offset;
    float outward; /* unless 0, values of the other sign count as zero */
    bool is_ghost;
} Reflection;

/* Composes `sum` with the condition that the walls across one axis put on the cell `at`. */
INLINE void reflect(Reflection *sum, Grid grid, const BoundaryCondition *sides, int face_axis, const int *at, int axis)
{
    const int position = at[axis], count = grid.cells[axis], on_faces = axis == face_axis;
    const bool is_high = position >= count;
    const BoundaryCondition low = sides[2 * axis], high = sides[2 * axis + 1];
    const BoundaryCondition side = {is_high ? high.kind : low.kind, is_high ? high.parabolic : low.parabolic,
                                    is_high ? high.value : low.value};
    const bool on_wall = on_faces && side.kind != BOUNDARY_PERIODIC && (position == 0 || position == count);
    sum->source[axis] = position;
    if (on_wall ? side.kind == BOUNDARY_OPEN : position >= 0 && !is_high) return;
    sum->is_ghost = true;

    const int mirrored = is_high ? 2 * count - 1 + on_faces - position : on_faces - 1 - position;
    sum->source[axis] = LESSER_OF(GREATER_OF(mirrored, on_faces), count - 1);
    if (side.kind == BOUNDARY_PERIODIC) {
        sum->source[axis] = (position + LOW_GHOSTS * count) % count;
    } else if (side.kind == BOUNDARY_OPEN && on_faces) {
        sum->source[axis] = is_high ? count : 0;
        sum->outward = is_high ? 1.0f : -1.0f;
    } else if (side.kind != BOUNDARY_NEUMANN) {
        const bool reflects = side.kind == BOUNDARY_DIRICHLET && !on_wall && count > on_faces;
        const float value = boundary_value(side, grid, at, axis);
        sum->offset = reflects ? 2.0f * value - sum->offset : value;
        sum->scale = reflects ? -sum->scale : 0.0f;
    }
}

/* Serves floats and lanes. */
#define REFLECTED(reflection, inner)                                                                                   \
    (reflection.offset + ((inner)*reflection.outward < 0.0f ? 0.0f : reflection.scale * (inner)))

INLINE Reflection reflection_of(Grid grid, const BoundaryCondition *sides, int face_axis, Span ghost)
{
    Reflection reflection = {{0, 0, 0}, 1.0f, 0.0f, 0.0f, false};
    FOR_EACH_AXIS (axis) reflect(&reflection, grid, sides, face_axis, ghost.at, axis);
    return reflection;
}

INLINE int source_index(Grid grid, Reflection reflection)
{
    return span_at(grid, reflection.source[0], reflection.source[1], reflection.source[2]).index;
}

INLINE void fill_cell(__global float *field, Grid grid, const BoundaryCondition *sides, int face_axis, Span ghost)
{
    const Reflection reflection = reflection_of(grid, sides, face_axis, ghost);
    if (!reflection.is_ghost) return;
    const float inner = reflection.scale != 0.0f ? field[source_index(grid, reflection)] : 0.0f;
    field[ghost.index] = REFLECTED(reflection, inner);
}

/* The cells at the ends of a row: its ghosts, and the first cell, whose face may lie on a wall. */
enum { END_CELLS = LOW_GHOSTS + HIGH_GHOSTS + 1 };

INLINE int end_cell(Grid grid, int number)
{
    return number - LOW_GHOSTS + (number > LOW_GHOSTS ? grid.cells[0] - 1 : 0);
}

/* Fills one row with vector stores. `ends` are the reflections of its end cells by the walls across x alone; the cells
 * between the ends all share one reflection. */
INLINE void fill_row(__global float *field, Grid grid, const BoundaryCondition *sides, int face_axis,
                     const Reflection *ends, int y, int z)
{
    Reflection alike = {{1, y, z}, 1.0f, 0.0f, 0.0f, false};
    if (y < 1 || y >= grid.cells[1] || (DIMENSIONS == 3 && (z < 1 || z >= grid.cells[2])))
        alike = reflection_of(grid, sides, face_axis, span_at(grid, 1, y, z));
    __global float *row = field + span_at(grid, 0, y, z).index;
    __global const float *source = field + source_index(grid, alike) - 1;
    for (int x = 1; alike.is_ghost && x < grid.cells[0]; x += LANES) {
        const int first = LESSER_OF(x, grid.cells[0] - LANES);
        const lanes inner = alike.scale != 0.0f ? load(source + first) : 0.0f;
        store(row + first, REFLECTED(alike, inner));
    }
    UNROLLED_FOR (int i = 0; i < END_CELLS; i++) {
        if (!ends[i].is_ghost && !alike.is_ghost) continue;
        const Reflection both = {{0, 0, 0},
                                 alike.scale * ends[i].scale,
                                 alike.offset + alike.scale * ends[i].offset,
                                 alike.outward + ends[i].outward,
                                 true};
        const float inner = both.scale != 0.0f ? source[ends[i].source[0]] : 0.0f;
        row[end_cell(grid, i)] = REFLECTED(both, inner);
    }
}

/* A work item may have several rows. Narrow grids and parabolic profiles are filled cell by cell. */
__kernel void fill_ghosts(__global float *planes, Grid grid, BoundaryConditions conditions)
{
    const int z = DIMENSIONS == 3 ? (int)get_global_id(2) - LOW_GHOSTS : 0;
    NARROW_UNROLLED_FOR (int channel = 0; channel < 3; channel++) {
        if (channel >= conditions.channels) continue;
        __global float *field = planes + channel * grid.plane;
        const BoundaryCondition *sides = conditions.sides[channel];
        const int face_axis = conditions.staggered ? channel : -1;
        bool one_by_one = LANES == 1 || grid.cells[0] <= LANES;
        for (int wall = 0; wall < 2 * DIMENSIONS && !one_by_one; wall++) one_by_one = sides[wall].parabolic;
        Reflection ends[END_CELLS];
        for (int i = 0; i < END_CELLS && !one_by_one; i++) {
            ends[i] = (Reflection){{0, 0, 0}, 1.0f, 0.0f, 0.0f, false};
            const int at[3] = {end_cell(grid, i), 0, 0};
            reflect(&ends[i], grid, sides, face_axis, at, 0);
        }
        for (int y = (int)get_global_id(1) - LOW_GHOSTS; y < grid.cells[1] + HIGH_GHOSTS; y += get_global_size(1)) {
            if (!one_by_one) fill_row(field, grid, sides, face_axis, ends, y, z);
            for (int x = (int)get_global_id(0) - LOW_GHOSTS; one_by_one && x < grid.cells[0] + HIGH_GHOSTS;
                 x += get_global_size(0))
                fill_cell(field, grid, sides, face_axis, span_at(grid, x, y, z));
        }
    }
}
