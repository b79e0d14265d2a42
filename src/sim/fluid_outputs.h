/* What a fluid offers to those who draw or export it. A fluid fills in the kinds that it has, and leaves the rest zero.
 * Buffers and pointers stay the fluid's, and last until it next changes. */
#pragma once

#include <cglm/cglm.h>

#include "core/compute/grid.h"

/* Planes of floats on the device, one for each channel. `buffer` is NULL if the fluid has no such field. */
typedef struct {
    cl_mem buffer;
    Grid grid; /* covers the domain */
} DeviceField;

/* A gas fills the domain, so its fields are dense. Only `dye` is required. */
typedef struct {
    DeviceField dye;         /* linear red, green and blue */
    DeviceField temperature; /* K above `ambient` */
    DeviceField velocity;    /* m/s, staggered: component i lies on the low face of its cell along axis i */
    DeviceField pressure;    /* times `pascals`, it is in Pa */
    bool is_grey;            /* the dye's three channels are known to be equal */
    /* kernels/sim/grid/planes.h has the planes of these. */
    bool has_flame;   /* `temperature` has all three planes of a fine fire */
    DeviceField coat; /* of paint, whose dye is pigment */
    cl_mem paper;     /* one plane on the coat's grid */
    double ambient, pascals;
    int open_walls; /* bit w is set if wall w is open. With none, only differences of pressure have a meaning */
} GasFields;

enum { HEIGHT_MAP_PLANES = 3 };

/* A surface y(x, z). Rows run along x, and follow each other along z. */
typedef struct {
    DeviceField planes;     /* the height over `depth`, less 1; then the discharge along x and z */
    cl_mem land;            /* one plane on the same grid: 1 on land and beyond the edges */
    float low[2];           /* m: the corner along x and z */
    float cell_size, depth; /* m */
    float speed_unit;       /* the current in m/s is this × discharge / (1 + the first plane) */
    bool is_endless;        /* it is shown as going on to the horizon */
    bool has_region;        /* a 3D liquid takes the height map's place inside `region` */
    double region[2][2];    /* m: its low and high corner along x and z */
    double overlap;         /* m inside the region's edge, over which the two blend */
    double time;            /* simulated seconds; with a region, it may be ahead of the liquid */
} HeightMap;

/* Ripples on a 3D liquid, over the domain's floor. Without a buffer the surface has none. */
typedef struct {
    DeviceField planes; /* see kernels/sim/ripples/ripples.h */
    double texel;       /* m */
    double age;         /* ticks since the planes' time, from -1 to 0 */
} RippleMap;

/* Drops and whitewater. */
typedef struct {
    cl_mem pool;         /* see kernels/sim/spray/pool.h */
    int slots;           /* that may be in use, from the first; a multiple of SPRAY_BATCH */
    double age;          /* s since their positions were updated; add age × velocity */
    bool can_exist;      /* the fluid may have drops, now or later */
    bool has_whitewater; /* likewise */
    bool has_dye;
} SprayPoints;

typedef struct {
    GasFields gas;
    bool has_liquid;      /* there is a liquid in the domain's cells: read it by blocks, and in 3D as a surface mesh */
    bool has_air_pockets; /* the liquid may hold air that lasts */
    HeightMap height_map;
    SprayPoints spray;
} FluidOutputs;
