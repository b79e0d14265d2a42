/* The pool of spray particles: drops, which carry liquid, and whitewater, which has no mass. Shared by host and
 * kernels. All is in SI units, so it outlasts a change of the grid or of the time step. */
#pragma once

/* The pool is a list of rows, each with these planes for SPRAY_ROW particles. A particle keeps its slot for life. A
 * launch gives a work group SPRAY_BATCH slots. */
enum { SPRAY_ROW = 32, SPRAY_BATCH = 256 };
enum {
    SPRAY_FLAGS,        /* an int: see below */
    SPRAY_POSITION,     /* a plane for each axis */
    SPRAY_VELOCITY = 4, /* likewise */
    SPRAY_RADIUS = 7,
    SPRAY_AGE,   /* a drop's, in s; for whitewater, the share of its life that is spent */
    SPRAY_MASS,  /* a drop's; a bubble has its depth under the surface here */
    SPRAY_CROWD, /* how many drops share a drop's cell, as a mean over its last moves */
    SPRAY_DYE,   /* red, green and blue */
    SPRAY_PLANES = SPRAY_DYE + 3,
    SPRAY_DEPTH = SPRAY_MASS,
};
#define UNKNOWN_DEPTH (-1.0F) /* of whitewater that has not looked at the liquid yet; such a bubble is not drawn */
#define SPRAY_INDEX(slot, plane)                                                                                       \
    (((size_t)(slot) / SPRAY_ROW * SPRAY_PLANES + (plane)) * SPRAY_ROW + (slot) % SPRAY_ROW)

enum {
    SPRAY_FREE,
    SPRAY_LEFT,   /* a drop that has left the domain, until its mass is counted */
    SPRAY_PARCEL, /* a drop of liquid that was too thin for the grid */
    SPRAY_DROP,   /* one that `spray.drops` has torn from the surface */
    SPRAY_MIST,   /* whitewater in the air, */
    SPRAY_FOAM,   /* on the surface, */
    SPRAY_BUBBLE, /* and under it */
    SPRAY_KIND = 7,

    SPRAY_TOUCHES = 8,   /* it has met a solid in its last move */
    SPRAY_RESTS = 16,    /* and has stopped on top of it */
    SPRAY_LANDS = 32,    /* the liquid has taken this drop's mass; it is only drawn, until the next move */
    SPRAY_SPLASHES = 64, /* it lands in liquid, and may leave foam */
    SPRAY_SPLITS = 128,
    /* Three bits for the way out of the solid that it touches, and three for the neighbouring cell in which it lands.
     * Each is 1 + a side (2 × axis, + 1 for up that axis), or 0 for none. */
    SPRAY_CONTACT_SHIFT = 8,
    SPRAY_LANDING_SHIFT = 11,
};
#define SPRAY_HAS_MASS(flags) (((flags)&6) == SPRAY_PARCEL)
#define SPRAY_IS_WHITEWATER(flags) (((flags)&4) != 0)

/* The cells that particles may be in. `high` is exclusive. */
typedef struct {
    int low[3], high[3], periodic[3];
    float cell_size;
} SprayGrid;

/* An interval between two exchanges with the liquid. */
typedef struct {
    SprayGrid grid;
    float seconds, phase; /* its length; and the time, in periods of the foam's pattern */
    float gravity[3], wind[3];
    float drag;           /* the air slows a drop by this × speed² / radius */
    float raindrop_scale; /* shrinks that radius for a SPRAY_DROP, which stands for several raindrops */
    float largest_radius; /* of a drop that lasts */
    float breakup;        /* the chance that a larger one splits, for each radius that it flies */
    float least_reynolds; /* it holds together while speed × radius is under this, */
    float least_weber;    /* or speed² × radius under this */
    float ageing;         /* the share of whitewater's life that passes */
    float foam_chance;    /* that a drop which lands leaves foam */
    float cell_mass;
    float slip[6];  /* of each wall */
    int open_walls; /* a bit for each */
    int down;       /* the wall that gravity points at most nearly, or -1 */
    int sink_count;
    unsigned rng_seed;
} SprayStep;

enum { SPRAY_STRAYS = 32, SPRAY_MASS_UNIT = 1 << 20 };

/* What an exchange reports to the host. */
typedef struct {
    int drops, whitewater; /* before the births */
    int births;            /* as asked for; the pool may have had no room for some */
    int end;               /* one more than the last slot that was in use before them */
    int left[2];           /* the mass that has left the domain, in cells, and in 1 / SPRAY_MASS_UNIT of a cell */
    /* Some of the drops that rest where the liquid has no cells yet: 1 + the slot, or 0; and their positions. */
    int strays[SPRAY_STRAYS];
    float stray_positions[SPRAY_STRAYS][3];
} SprayCensus;

/* How readily the liquid's surface gives off particles. Speeds are in units of sqrt(g Δx), for the cell size Δx. */
typedef struct {
    float drops, whitewater; /* particles from a cell in one exchange, for each unit of their potential */
    float pockets;           /* the share of a small pocket's air that becomes bubbles */
    float calm;              /* the squared speed of eddies that give off nothing */
    float largest_radius;    /* in cells */
    float unit_speed;        /* sqrt(g Δx) in m/s */
} SprayRates;
