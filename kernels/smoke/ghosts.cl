/* Fills the ghost cells of a field, and the faces that lie on walls. */
#include "kernels/smoke/walls.cl"

/* A ghost is `scale` times some inner cell plus `offset`. It never reads what this kernel writes. */
INLINE void fill_ghost(__global float *field, Grid grid, const Side *sides, int face_axis, Span ghost)
{
    int source[3] = {0, 0, 0};
    float scale = 1.0f, offset = 0.0f, outward = 0.0f;
    bool is_ghost = false;
    FOR_EACH_AXIS (axis) {
        const int at = ghost.at[axis], count = grid.cells[axis], on_faces = axis == face_axis;
        const bool is_high = at >= count;
        const Side side = sides[2 * axis + is_high];
        const bool on_wall = on_faces && side.kind != SIDE_WRAP && (at == 0 || at == count);
        source[axis] = at;
        if (on_wall ? side.kind == SIDE_OPEN : at >= 0 && !is_high) continue;
        is_ghost = true;

        const int mirrored = is_high ? 2 * count - 1 + on_faces - at : on_faces - 1 - at;
        source[axis] = clamp(mirrored, on_faces, count - 1);
        if (side.kind == SIDE_WRAP) {
            source[axis] = (at + LOW_GHOSTS * count) % count;
        } else if (side.kind == SIDE_OPEN && on_faces) {
            source[axis] = is_high ? count : 0;
            outward = is_high ? 1.0f : -1.0f;
        } else if (side.kind != SIDE_MIRROR) {
            const bool reflects = side.kind == SIDE_HELD && !on_wall && count > on_faces;
            const float value = side_value(side, grid, ghost.at, axis);
            offset = reflects ? 2.0f * value - offset : value;
            scale = reflects ? -scale : 0.0f;
        }
    }
    if (!is_ghost) return;
    const float inner = scale != 0.0f ? field[span_at(grid, source[0], source[1], source[2]).index] : 0.0f;
    field[ghost.index] = offset + (inner * outward < 0.0f ? 0.0f : scale * inner);
}

__kernel void fill_ghosts(__global float *field, Grid grid, WallRules rules)
{
    const int y = (int)get_global_id(1) - LOW_GHOSTS, z = DIMENSIONS == 3 ? (int)get_global_id(2) - LOW_GHOSTS : 0;
    const int count = grid.cells[0], first_inner = rules.staggered;
    const bool inner_row =
        y >= first_inner && y < grid.cells[1] && (DIMENSIONS == 2 || (z >= first_inner && z < grid.cells[2]));
    const int skipped = inner_row ? count - first_inner : 0;
    for (int item = get_global_id(0); item < count + LOW_GHOSTS + HIGH_GHOSTS - skipped; item += get_global_size(0)) {
        const int x = item - LOW_GHOSTS + (item < LOW_GHOSTS + first_inner ? 0 : skipped);
        for (int channel = 0; channel < rules.channels; channel++)
            fill_ghost(field + channel * grid.plane, grid, rules.sides[channel], rules.staggered ? channel : -1,
                       span_at(grid, x, y, z));
    }
}
