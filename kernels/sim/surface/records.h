/* What the passes of meshing hand to each other, shared by host and kernels.
 *
 * A cube joins the centres of eight cells; its corner number is x + 2y + 4z. A direction is 2 × axis, + 1 if it points
 * up that axis. A vertex lies on the way from a cell inside the water to one outside, and belongs to the first. A cube
 * belongs to its first corner inside. So whatever owns something is wet, and its tile exists. */
#pragma once

enum { TILE_ROWS = 16, DIRECTIONS = 6, CUBE_CASES = 256, CUBE_EDGES = 12, MAX_CUBE_TRIANGLES = 5, RING = 4 };

#define END_GAP 0.0004F /* cells: keeps apart the vertices round one centre */

/* An edge of a cube that the surface crosses. */
typedef struct {
    unsigned char corner, direction; /* from its inner end */
    unsigned char quarter;           /* the cube's place round the edge, anticlockwise seen from outside */
    unsigned char next;              /* the crossing after it on the rim of its polygon */
} Crossing;

typedef struct {
    Crossing crossings[CUBE_EDGES];
    unsigned char triangles[MAX_CUBE_TRIANGLES][3]; /* of crossings */
    unsigned char crossing_count, triangle_count;
} CubeCase;

/* The tiles round one, as in Tile.near, by their places in the list. -1 if there is none, or across a periodic wall. */
typedef struct {
    int at[27];
} Neighbours;

/* A row's vertices are numbered by direction and then by x. */
typedef struct {
    unsigned short leaving[DIRECTIONS]; /* bit x: cell x has a vertex in this direction */
    unsigned short before[DIRECTIONS];  /* vertices in earlier directions */
} RowVertices;

/* First what a row owns; then, added up, what all rows before it own. */
typedef struct {
    int vertices, triangles;
} Amount;

/* The cells that water may be in, and what is in its way. */
typedef struct {
    int low[3], high[3];
    int solid_walls; /* a bit for each direction */
    int obstacle_count;
    float cell_size; /* m */
} Room;

enum { MEETS_AIR, MEETS_WALL, MEETS_OBSTACLE };

/* A vertex in the making. */
typedef struct {
    float position[3]; /* cells */
    float normal[3];
    int ring[RING];  /* its neighbours, anticlockwise */
    float shares[2]; /* of neighbours 0 and 1, against those opposite, when normals are smoothed */
    unsigned char meets, direction;
    unsigned char walls; /* a bit for each direction in which it is to move onto the wall */
    unsigned char unused;
} Draft;

/* The floats of a Vertex. */
enum { VERTEX_POSITION = 0, VERTEX_NORMAL = 3, VERTEX_DYE = 6, VERTEX_ON_SOLID = 9, VERTEX_FLOATS = 10 };
