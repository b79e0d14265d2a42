/* A shape as kernels take it. */
#pragma once

enum { MAX_OBSTACLES = 257 };

/* A box with rounded edges, in metres: a sphere has no sides, and a plain box no radius. A stencil fills the box; one
 * of a single layer is drawn out along z. */
typedef struct {
    float centre[3], half_sides[3], radius;
    float hollow;     /* above 0, the thickness of a vessel that is open at the top */
    float slip;       /* for an obstacle in water */
    float heat;       /* for an obstacle: K above ambient */
    float holds_heat; /* 1, or 0 if it insulates */
    int sdf;          /* the first of its floats in the store (see src/sim/shapes/shapes.h); 0 if it has none */
    int texels[3];
    int edition;  /* differs after the stencil has changed */
    int flows;    /* the stencil deforms, and holds its own velocities */
    float growth; /* how far the shape reaches beyond the stencil's surface */
    /* An obstacle may move, and be turned about a unit axle through its centre. */
    int has_moved;
    float velocity[3], spin[3]; /* m/s, radians in a second */
    float axle[3], angle, sine, versine;
} Shape;

/* An obstacle that moves in water has no slip. So its cells hold its number there, too small to act. */
#define MOVER_MARK(obstacle) ((float)((obstacle) + 1) * 0x1p-40F)
