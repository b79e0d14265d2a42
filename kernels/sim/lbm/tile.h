/* The memory layout of the sparse lattice. Shared by host and kernels.
 *
 * Space is cut into tiles of 16 × 4 × 4 cells (16 × 16 in 2D), and only those in or near liquid exist. A tile is a
 * header and then its rows along x, ordered by y and then z. A row holds TILE_X floats for each plane, one plane
 * after another. A plane is one scalar field. */
#pragma once

enum { TILE_X = 16, TILE_HEADER = 16, MAX_CHUNKS = 48, SLOT_BITS = 24 };
#define TILE_Y(dimensions) ((dimensions) == 3 ? 4 : 16)
#define TILE_Z(dimensions) ((dimensions) == 3 ? 4 : 1)

enum {
    /* A float whose lowest byte holds the flags below. Its value is a wet cell's fill (volume fraction), from 0 to 1;
     * or a solid's slip, or MOVING_BOUNDARY_MARK. */
    PLANE_STATE,
    PLANE_PENDING, /* the pending state between the two passes of a step, with the conversion flags */
    PLANE_MASS,    /* an interface cell's mass, in cells of liquid; in any other cell, excess mass */
    PLANE_EXCESS,  /* the excess mass that this cell hands to each neighbour that takes some: see excess_mass.cl */
    PLANE_MOMENTS, /* two copies, which are read and written in turn; see lattice.cl */
};
#define MOMENT_COUNT(dimensions) ((dimensions) == 3 ? 10 : 6)

enum {
    CELL_GAS = 0,
    CELL_SOLID = 1,
    CELL_INTERFACE = 2,
    CELL_LIQUID = 3,
    CELL_KIND = 3,
    CELL_WET = 2, /* this bit is set in interface and liquid cells */
    CELL_FLAGS = 255,

    /* Flags of gas cells. */
    GAS_DRAINS = 4,   /* beyond an open wall or the fall limit */
    GAS_MISSING = 8,  /* in a sentinel tile */
    GAS_FALLING = 16, /* its excess mass falls into the cell below */
    GAS_HAS_EXCESS = 32,
    /* Flags of interface and liquid cells. */
    WET_BY_SOLID = 4, /* a neighbour is solid */
    LIQUID_HAS_EXCESS = 8,
    LIQUID_DEFERS = 32,       /* its entry in PLANE_MASS is not excess mass, but held on account: see rescale.cl */
    INTERFACE_NO_LIQUID = 8,  /* no neighbour is liquid */
    INTERFACE_NO_GAS = 16,    /* no neighbour is gas */
    INTERFACE_STEADY = 32,    /* it had no conversion flag, and so takes excess mass */
    INTERFACE_WAITS = 64,     /* it must be steady in the next step, since a neighbour is overdrawn or overfull */
    INTERFACE_AIRBORNE = 128, /* it is in flight with no liquid neighbour, and may become spray; never pending */
    /* Conversion flags of interface cells, only in PLANE_PENDING. */
    CONVERT_OVERFULL = 4,  /* goes with CONVERT_FILL, if the fill is far above 1 */
    CONVERT_OVERDRAWN = 8, /* goes with CONVERT_EMPTY, if it is far below 0 */
    CONVERT_ENCLOSED = 16, /* becomes liquid, and has no gas neighbour to turn into interface */
    CONVERT_FILL = 64,     /* becomes liquid */
    CONVERT_EMPTY = 128,   /* becomes gas */
};

enum { EVERY_SIDE = 63 }; /* the bits of PLANE_EXCESS that tell where it goes */

/* The ints in a tile's header: the stamps of the last step in which it had interface cells or excess mass, and of
 * the last in which it had a conversion flag. They let the conversion pass skip most tiles. With one lane, the third
 * does the same for stream_edges; a stale one there only costs time. */
enum { HEADER_ACTIVE, HEADER_CONVERTING, HEADER_EDGES };

/* A tile's class is its AMR level, from 0 for the finest, plus one of the GHOST_ offsets if it is a ghost tile. A
 * ghost tile lies where a coarser or a finer level has the liquid, and is filled from that level before each step. A
 * sentinel tile (see Tile.near) has the class -1 - level. */
enum {
    MOST_LEVELS = 4,
    GHOST_OF_COARSER = MOST_LEVELS,
    GHOST_OF_FINER = 2 * MOST_LEVELS,
    TILE_CLASSES = 3 * MOST_LEVELS
};
#define LEVEL_OF(tile_class) ((tile_class) < 0 ? -1 - (tile_class) : (tile_class) % MOST_LEVELS)

/* Whether this rank computes a tile, and if so, whether the tile lies beside another rank's. */
enum { OWNED_INTERIOR, OWNED_BORDER, NOT_OWNED };
enum { EVERY_ROW = 0xffff };

typedef struct {
    int corner[3]; /* its first cell, on its own level; cell (0, 0, 0) lies at the domain's low corner */
    int level;     /* its class, which for an ordinary tile is its level */
    /* Cells along each axis, in this tile and in the one before it. Only the last tile at a periodic wall is short. */
    int size[3], size_before[3];
    /* The pool slots (chunk << SLOT_BITS | index) of the 3 × 3 × 3 tiles round it, x first, with itself at 13. A
     * neighbour that does not exist is replaced by a shared, read-only sentinel tile. That holds the domain's walls,
     * and GAS_MISSING elsewhere, so kernels need no test for a missing neighbour. */
    int near[27];
    /* For amr.cl: the slots of the children that it fills or is filled from, or -1; and masks of the rows to fill. */
    int children[8], rows[8];
    int ownership;
} Tile;

/* Which planes hold what, and which tiles a launch covers. */
typedef struct {
    int row_floats, tile_floats;
    int first;                 /* the index in the tile list at which the launch starts */
    int skipped_ownerships;    /* a bit for each ownership whose tiles the launch skips */
    int moments, next_moments; /* the first planes of the newest copy, and of the one that a step writes */
    int colour, next_colour;   /* the same for red, green and blue; 0 if the liquid has no dye */
    int tension;               /* the first of two planes for surface tension and the air's pressure, or 0 */
} TileLayout;

/* The ints that each tile reports to the host at a tile update. The first four and TALLY_WORK accumulate over the
 * steps in between; the kernels of tile_update.cl fill in the others. */
enum {
    TALLY_UPDATES, /* wet cells, summed over the steps */
    TALLY_ENTERED, /* mass, in units of 1 / TALLY_UNIT of a cell */
    TALLY_LEFT,
    TALLY_CLAMPED,      /* cell updates in which a limiter acted */
    TALLY_NEEDS,        /* bit n: tile near[n] must exist; and HAS_AIRBORNE_CELLS */
    TALLY_FASTEST,      /* the bits of the greatest squared speed; a NaN's are greater than any */
    TALLY_LIQUID,       /* a bit for each x (from bit 0), y (from bit 16) and z (from bit 20) that has liquid */
    TALLY_REFINE,       /* the same for refinement flags: interface cells, obstacles and excess mass */
    TALLY_WORK,         /* for load balancing; about 2 for a cell of bulk liquid in a step */
    TALLY_HEAD,         /* the pressure head δρ / 3 g in whole cells, in a weighted sum over the liquid cells */
    TALLY_HEAD_SQUARED, /* the sum of its squares */
    TALLIES,
};
enum { HAS_AIRBORNE_CELLS = 1 << 27 };
#define TALLY_UNIT 262144.0F
