/* What the passes of marching cubes (Lorensen and Cline 1987) hand to each other, shared by host and kernels.
 *
 * A cube joins the centres of eight cells, and its corners are numbered x + 2y + 4z. A direction is 2 × axis, plus 1 if
 * it points up that axis. A vertex lies on an edge from a cell inside the liquid to one outside, and belongs to the
 * first. A cube belongs to its first corner that is inside. So every owner is wet, and its tile exists. */
#pragma once

#include "kernels/core/compute/mesh_tally.h"
#include "kernels/sim/lbm/tile.h"

enum { TILE_ROWS = 16, DIRECTIONS = 6, CUBE_CASES = 256, CUBE_EDGES = 12, MAX_CUBE_TRIANGLES = 5, RING = 4 };

#define END_GAP 0.0004F /* cells from a vertex to either end of its edge, so that no two vertices coincide */

/* An edge of a cube that the surface crosses. */
typedef struct {
    unsigned char corner, direction; /* from its inner end */
    unsigned char quarter;           /* which of the edge's four cubes this is, anticlockwise from outside */
    unsigned char next;              /* the next crossing round its polygon */
} EdgeCrossing;

typedef struct {
    EdgeCrossing crossings[CUBE_EDGES];
    unsigned char triangles[MAX_CUBE_TRIANGLES][3]; /* of crossings */
    unsigned char crossing_count, triangle_count;
} CubeCase;

/* The indices in the list of the 3 × 3 × 3 tiles round one, x fastest. -1 if there is none, or across a periodic
 * wall. */
typedef struct {
    int at[27];
} TileNeighbours;

/* A row's vertices are numbered by direction and then by x. */
typedef struct {
    unsigned short leaving[DIRECTIONS]; /* bit x: cell x has a vertex in this direction */
    unsigned short before[DIRECTIONS];  /* vertices in earlier directions */
} RowVertices;

/* A fine tile that reads the cells of a coarse one: see src/sim/surface/proxy_tiles.h. */
typedef struct {
    int corner[3], size[3];
    int coarse; /* its index in the solver's list */
} ProxyTile;

/* The tiles of a level lie in the solver's list from starts[level] up to starts[level + 1]. */
typedef struct {
    int starts[MOST_LEVELS + 1];
} CoarseLevels;

/* The box of cells that the liquid may be in, with its walls and obstacles. */
typedef struct {
    int low[3], high[3];
    int solid_walls; /* a bit for each direction */
    int obstacle_count;
    float cell_size; /* m */
} MeshDomain;

/* What lies at the outer end of a vertex's edge. */
enum { MEETS_AIR, MEETS_WALL, MEETS_OBSTACLE };

/* A vertex before finish.cl has smoothed its normal and moved it onto walls and obstacles. */
typedef struct {
    float position[3]; /* cells */
    float normal[3];
    int ring[RING];  /* its one-ring of neighbours, anticlockwise */
    float shares[2]; /* the weights of neighbours 0 and 1 against those opposite, for smoothing normals */
    unsigned char meets, direction;
    unsigned char walls; /* a bit for each direction in which it is to move onto the wall */
    unsigned char unused;
} RawVertex;
