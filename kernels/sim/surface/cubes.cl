/* The topology of marching cubes, from the bits that say which cells are inside. A work item has one row of a tile.
 * count_rows counts vertices and triangles; a prefix sum turns those into each row's first ones, `starts`; and
 * connect_vertices writes the triangles. */
#include "kernels/core/compute/lanes.cl"
#include "kernels/sim/lbm/tile.h"
#include "kernels/sim/surface/records.h"

enum { ROWS_Y = TILE_Y(3), ROWS_Z = TILE_Z(3), WHOLE_ROW = (1 << TILE_X) - 1 };

INLINE int count_bits(uint bits)
{
#if defined(__clang__) && (defined(__x86_64__) || defined(__aarch64__))
    return __builtin_popcount(bits);
#else
    return popcount(bits);
#endif
}

/* The row that lies y and z rows from `row`, and `tile_x` tiles along x from its tile. -1 if there is none. */
INLINE int row_near(__global const TileNeighbours *neighbours, uint row, int tile_x, int y, int z)
{
    const uint to_y = row % ROWS_Y + ROWS_Y + y, to_z = row % TILE_ROWS / ROWS_Y + ROWS_Z + z;
    const int tile = neighbours[row / TILE_ROWS].at[tile_x + 1 + to_y / ROWS_Y * 3 + to_z / ROWS_Z * 9];
    return tile < 0 ? -1 : tile * TILE_ROWS + (int)(to_y % ROWS_Y + to_z % ROWS_Z * ROWS_Y);
}

/* A row and the eight round it, each with one more cell at either end: cell x is bit x + 1. */
typedef struct {
    uint rows[3][3]; /* [z + 1][y + 1] */
} RowWindow;

INLINE void read_row_window(RowWindow *window, __global const TileNeighbours *neighbours, __global const ushort *inside,
                            int row)
{
    UNROLLED_FOR (int z = -1; z <= 1; z++)
        UNROLLED_FOR (int y = -1; y <= 1; y++) {
            ulong bits = 0;
            UNROLLED_FOR (int x = -1; x <= 1; x++) {
                const int near = row_near(neighbours, row, x, y, z);
                if (near >= 0) bits |= (ulong)inside[near] << (x + 1) * TILE_X;
            }
            window->rows[z + 1][y + 1] = bits >> (TILE_X - 1);
        }
}

/* Bit n: the cell that is (x, y, z) from cell n is inside. */
INLINE uint inside_at(const RowWindow *window, int x, int y, int z)
{
    return window->rows[z + 1][y + 1] >> (x + 1) & WHOLE_ROW;
}

/* The same for corner `other` of the cubes that have the row's cells as corner `own`. */
INLINE uint corner_inside(const RowWindow *window, int own, int other)
{
    return inside_at(window, other % 2 - own % 2, other / 2 % 2 - own / 2 % 2, other / 4 - own / 4);
}

/* Bit n: cell n owns the cube of which it is corner `own`, and the surface passes through that. */
INLINE uint owned_cubes(const RowWindow *window, int own)
{
    uint owned = inside_at(window, 0, 0, 0), full = WHOLE_ROW;
    UNROLLED_FOR (int other = 0; other < 8; other++) {
        const uint bits = corner_inside(window, own, other);
        if (other < own) owned &= ~bits;
        full &= bits;
    }
    return owned & ~full;
}

/* The case of the cube that has cell x as corner `own`. */
INLINE int case_of(const RowWindow *window, int own, int x)
{
    int inside = 0;
    UNROLLED_FOR (int pair = 0; pair < 4; pair++)
        inside |= (window->rows[1 + pair / 2 - own / 4][1 + pair % 2 - own / 2 % 2] >> (x + 1 - own % 2) & 3)
                  << 2 * pair;
    return inside;
}

INLINE int lowest_bit(uint bits)
{
    return count_bits(~bits & (bits - 1));
}

__kernel void count_rows(int row_count, __global const TileNeighbours *neighbours, __global const ushort *inside,
                         __global const CubeCase *cases, __global RowVertices *rows, __global MeshCounts *counts)
{
    const int row = get_global_id(0);
    if (row >= row_count) return;
    int vertices = 0, triangles = 0;
    if (inside[row]) {
        RowWindow window;
        read_row_window(&window, neighbours, inside, row);
        UNROLLED_FOR (int direction = 0; direction < DIRECTIONS; direction++) {
            const int axis = direction / 2, sign = direction % 2 * 2 - 1;
            const uint leaving =
                inside[row] & ~inside_at(&window, (axis == 0) * sign, (axis == 1) * sign, (axis == 2) * sign);
            rows[row].leaving[direction] = leaving;
            rows[row].before[direction] = vertices;
            vertices += count_bits(leaving);
        }
        UNROLLED_FOR (int own = 0; own < 8; own++)
            for (uint cubes = owned_cubes(&window, own); cubes; cubes &= cubes - 1)
                triangles += cases[case_of(&window, own, lowest_bit(cubes))].triangle_count;
    }
    counts[row].vertices = vertices;
    counts[row].triangles = triangles;
}

/* One work item decides whether the mesh is made. */
__kernel void tally_mesh(__global MeshTally *tally, __global const MeshCounts *starts, int row_count, MeshCounts room)
{
    if (get_global_id(0) > 0) return;
    const MeshCounts total = starts[row_count];
    const bool fits = total.vertices <= room.vertices && total.triangles <= room.triangles;
    tally->needed = total;
    tally->made.vertices = fits ? total.vertices : 0;
    tally->made.triangles = fits ? total.triangles : 0;
}

typedef struct {
    __global const TileNeighbours *neighbours;
    __global const RowVertices *rows;
    __global const MeshCounts *starts;
} Numbering;

/* The vertex at a crossing of the cube that has the row's cell x as corner `own`. */
INLINE int vertex_at(Numbering numbering, int row, int own, int x, int corner, int direction)
{
    const uint to_x = x + TILE_X + corner % 2 - own % 2;
    const int owner = row_near(numbering.neighbours, row, (int)(to_x / TILE_X) - 1, corner / 2 % 2 - own / 2 % 2,
                               corner / 4 - own / 4);
    __global const RowVertices *vertices = numbering.rows + owner;
    return numbering.starts[owner].vertices + vertices->before[direction] +
           count_bits(vertices->leaving[direction] & ((1 << to_x % TILE_X) - 1));
}

/* Writes a cube's triangles. Each of the four cubes round a vertex's edge also writes one neighbour of its one-ring. */
INLINE void connect_cube(Numbering numbering, int row, int own, int x, __global const CubeCase *cube,
                         __global RawVertex *raw_vertices, __global uint *corners)
{
    int vertices[CUBE_EDGES];
    const int count = cube->crossing_count;
    for (int i = 0; i < count; i++)
        vertices[i] = vertex_at(numbering, row, own, x, cube->crossings[i].corner, cube->crossings[i].direction);
    for (int i = 0; i < count; i++)
        raw_vertices[vertices[i]].ring[cube->crossings[i].quarter] = vertices[cube->crossings[i].next];
    for (int i = 0; i < cube->triangle_count; i++)
        UNROLLED_FOR (int k = 0; k < 3; k++) corners[3 * i + k] = vertices[cube->triangles[i][k]];
}

__kernel void connect_vertices(int row_count, __global const TileNeighbours *neighbours, __global const ushort *inside,
                               __global const CubeCase *cases, __global const RowVertices *rows,
                               __global const MeshCounts *starts, __global RawVertex *raw_vertices,
                               __global uint *corners, __global const MeshTally *tally)
{
    const int row = get_global_id(0);
    if (row >= row_count || tally->made.vertices == 0) return;
    long triangle = starts[row].triangles;
    const int end = starts[row + 1].triangles;
    if (triangle == end) return;
    RowWindow window;
    read_row_window(&window, neighbours, inside, row);
    for (int own = 0; triangle < end; own++)
        for (uint cubes = owned_cubes(&window, own); cubes; cubes &= cubes - 1) {
            const int x = lowest_bit(cubes);
            __global const CubeCase *cube = cases + case_of(&window, own, x);
            connect_cube((Numbering){neighbours, rows, starts}, row, own, x, cube, raw_vertices,
                         corners + 3 * triangle);
            triangle += cube->triangle_count;
        }
}
