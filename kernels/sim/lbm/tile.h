/* How water lies in memory, shared by host and kernels.
 *
 * Space is cut into tiles, and only those in or near water exist. A tile is a header and then rows along x, y before z.
 * A row holds TILE_X floats for each plane, one plane after another. */
#pragma once

enum { TILE_X = 16, TILE_HEADER = 16, MAX_CHUNKS = 48, SLOT_BITS = 24 };
#define TILE_Y(dimensions) ((dimensions) == 3 ? 4 : 16)
#define TILE_Z(dimensions) ((dimensions) == 3 ? 4 : 1)

enum {
    PLANE_STATE,   /* the fill from 0 to 1, whose lowest byte holds the flags below; for a solid, its slip or MOVER_MARK
                    */
    PLANE_WISH,    /* the same, between the two passes of a step */
    PLANE_MASS,    /* of a surface cell, in cells of water; in any other, mass that waits to be passed on */
    PLANE_SHARE,   /* mass on its way to each neighbour that may take it */
    PLANE_MOMENTS, /* two copies that take turns; see lattice.cl */
};
#define MOMENT_COUNT(dimensions) ((dimensions) == 3 ? 10 : 6)

enum {
    CELL_GAS = 0,
    CELL_SOLID = 1,
    CELL_SURFACE = 2,
    CELL_LIQUID = 3,
    CELL_KIND = 3,
    CELL_WET = 2, /* set in surface and liquid */
    CELL_FLAGS = 255,

    /* Gas. */
    GAS_DRAINS = 4,  /* beyond an open wall or the fall limit */
    GAS_MISSING = 8, /* in a tile that does not exist */
    GAS_DROPS = 16,  /* its share goes to the cell below alone */
    GAS_HOLDS = 32,  /* mass waits in it */
    /* Surface and liquid. */
    WET_BY_SOLID = 4,
    WET_HOLDS = 8,       /* a liquid cell in which mass waits */
    SURFACE_LONE = 8,    /* no liquid beside it */
    SURFACE_BURIED = 16, /* no gas beside it */
    SURFACE_STEADY = 32, /* it wished for no change, and so takes shares */
    /* Only in PLANE_WISH. To settle is to fill with no gas beside it. */
    WISH_SETTLE = 16,
    WISH_FILL = 64,
    WISH_EMPTY = 128,
};

/* Ints in a tile's header: the last step in which it had a surface or waiting mass, and in which a cell had a wish. */
enum { HEADER_BUSY, HEADER_WISHED };

/* A tile's sort is its level, from 0 for the finest, plus its role. A ghost lies where another level has the water, and
 * is filled from that before each step. The sort of a stand-in is -1 less its level. */
enum {
    MOST_LEVELS = 4,
    GHOST_OF_COARSER = MOST_LEVELS,
    GHOST_OF_FINER = 2 * MOST_LEVELS,
    TILE_SORTS = 3 * MOST_LEVELS
};
#define LEVEL_OF(sort) ((sort) < 0 ? -1 - (sort) : (sort) % MOST_LEVELS)

/* Whether this rank computes it, and then whether it lies beside another rank's. */
enum { DUTY_INNER, DUTY_BORDER, DUTY_NONE };
enum { EVERY_ROW = 0xffff };

typedef struct {
    int corner[3]; /* its first cell, on its own level; cell (0, 0, 0) lies at the domain's low corner */
    int level;     /* its sort */
    /* Cells along each axis, in this tile and the one before it. Less than a whole tile only at a periodic wall. */
    int size[3], size_before[3];
    /* Where the tiles round it lie, x before y before z with itself at 13, as chunk << SLOT_BITS | slot. One that does
     * not exist has a stand-in, which holds the walls and otherwise GAS_MISSING, and is never written. */
    int near[27];
    /* For levels.cl: where the children that it trades with lie, or -1; and a bit for each row that is to be filled. */
    int children[8], rows[8];
    int duty;
} Tile;

typedef struct {
    int row_floats, tile_floats;
    int first;                 /* in the list, of the tiles that a kernel is launched on */
    int skipped_duties;        /* a bit for each */
    int moments, next_moments; /* planes: of the newest copy, and of the one that a step writes */
    int colour, next_colour;   /* the same for red, green and blue; 0 if the water has no colour */
    int tension;               /* the first of two planes, or 0 */
} Layout;

/* Ints that kernels add up for each tile between two surveys, and that the survey fills in. */
enum {
    TALLY_UPDATES,
    TALLY_ENTERED, /* mass, in 1 / TALLY_UNIT of a cell */
    TALLY_LEFT,
    TALLY_NEEDS,   /* bit n: tile near[n] must exist */
    TALLY_FASTEST, /* the bits of the greatest squared speed; a NaN's are greater than any */
    TALLY_LIQUID,  /* bits of the x (0 to 15), then y, then z (from 16 on) at which there is liquid */
    TALLY_SHALLOW, /* the same of cells that must stay fine: all but air, walls and plain liquid */
    TALLY_WORK,    /* about 2 for a cell of plain liquid in a step */
    TALLIES = 8,
};
#define TALLY_UNIT 262144.0F
