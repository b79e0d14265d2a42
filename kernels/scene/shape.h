/* A shape as kernels take it. */
#pragma once

/* A box with rounded edges, in metres: a sphere has no sides, and a plain box no radius. */
typedef struct {
    float centre[3], half_sides[3], radius;
    float hollow;     /* above 0, the thickness of a vessel that is open at the top */
    float slip;       /* for an obstacle in water */
    float heat;       /* for an obstacle: K above ambient */
    float holds_heat; /* 1, or 0 if it insulates */
} Shape;
