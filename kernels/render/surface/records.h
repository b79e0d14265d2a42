/* What the host and the kernels that draw a 3D liquid agree on. */
#pragma once

enum {
    RUN = 16, /* vertices or triangles that one work item takes in turn */
    RIPPLE_TEXELS = 64,
    RIPPLE_WAVES = 18,
    BOUNDS_BIAS = 1 << 29,
};

/* A box of ints, from low up to but not including high. It holds BOUNDS_BIAS - low and BOUNDS_BIAS + high, so that
 * zeros are an empty box, and both ends grow by atomic_max. */
typedef struct {
    int low[3], high[3];
} AtomicBounds;

/* Which triangles are drawn, in metres. */
typedef struct {
    float eye[3];
    float split; /* triangles whose first vertex lies at this height or above are listed after the others */
    int room;    /* for triangles in the list; a list that would be longer is not written */
} Culling;

typedef struct {
    float crests[2];    /* across the pattern, along x and z */
    float phase;        /* in turns */
    float steepness[2]; /* the amplitudes of the two slopes */
} RippleWave;

typedef struct {
    RippleWave at[RIPPLE_WAVES];
} RippleWaves;

/* How a texture of ripples lies on the domain. */
typedef struct {
    int size[2], pitch;
    int is_pattern; /* it repeats, and is RIPPLE_TEXELS wide */
    float texels;   /* in the domain's longest side */
    float shear;    /* see RIPPLE_SHEAR */
} RippleLayout;

/* Texel (x, y, z) of a volume shows cell low + stride × (x, y, z). */
typedef struct {
    int low[3], stride, size[3];
} VolumeLayout;

/* The caustics map and its sun, as in Environment. The unit of length is the domain's longest side. */
typedef struct {
    float scale, sides[3], to_sun[3];
    int walled[3][2];
    float low[2], texel;
    int size[2];
    /* In a plane of numbers over the map, texel (x, z) lies at origin + x + z × pitch. Two rows and a span lie spare at
     * either end, so that a blur needs no test for the border. */
    int origin, pitch, plane;
} SunMap;

/* The planes of the sun's rays, which sun_raster.cl describes. */
enum { RAY_ENTRY, RAY_EXIT, RAY_WET_HEIGHT, RAY_PLANES };

/* What became of each ray: how far from its own texel it landed along x and z, the share of red, green and blue that it
 * lost, 1 if it met the liquid at all, and 1 if it did so before any obstacle. A ray that did not has zeros. */
enum { LANDING_SHIFT, LANDING_LOSS = 2, LANDING_IS_WET = 5, LANDING_IS_WET_FIRST, LANDING_PLANES };
/* The planes of sums for the fine caustics map. */
enum { FINE_RED_GREEN, FINE_BLUE, FINE_PLANES };

/* A vertex as the sun sees it. */
typedef struct {
    int x, z; /* on the map, in subtexels */
    float height;
} RasterVertex;

/* In texels of the map along x and z, and in HEIGHT_STEPS along y. */
typedef struct {
    AtomicBounds mesh;   /* all rays that meet the liquid */
    AtomicBounds strays; /* the photons that land outside those */
} SunBounds;

typedef struct {
    float clear[3], dye; /* extinction coefficients */
    float ripple_strength;
    RippleLayout ripples;
} PhotonMedium;
