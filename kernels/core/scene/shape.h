/* The description of a shape that host and kernels share. */
#pragma once

enum { MAX_OBSTACLES = 257 };

/* A rounded box, in metres: a sphere has zero `half_sides`, and a plain box zero `radius`. A sampled signed distance
 * field (SDF) may fill the box. An SDF with one layer of texels is extruded along z. A cylinder has zero `radius`,
 * and `half_sides` are those of the box round it. */
typedef struct {
    float centre[3], half_sides[3], radius;
    int cylinder;     /* 1, 2 or 3 for a cylinder along x, y or z; otherwise 0 */
    float hollow;     /* above 0, the thickness of a vessel that is open at the top, or of a lying pipe */
    float slip;       /* for an obstacle in water */
    float heat;       /* for an obstacle: K above ambient */
    float holds_heat; /* 1, or 0 if it insulates */
    int sdf;          /* the SDF's offset in floats in the shape buffer (src/sim/shapes/shapes.h); 0 if it has none */
    int texels[3];
    int edition;  /* a version number, which changes whenever the SDF does */
    int flows;    /* whether the SDF deforms, and so holds a velocity for each texel */
    float growth; /* the distance by which the SDF's surface is offset outward */
    /* An obstacle may move, and may be rotated about a unit axis through its centre. `versine` is 1 - cos(angle). */
    int has_moved;
    float velocity[3], angular_velocity[3]; /* m/s and rad/s */
    float axle[3], angle, sine, versine;
} Shape;

/* Whether the shape has only the flat faces of its box. It may still be hollow or rotated. */
#define SHAPE_IS_BOX(shape) ((shape).radius == 0.0F && !(shape).cylinder && !(shape).sdf)

/* The cells of a moving boundary in the LBM hold a mark in place of their slip, which tells whose they are. A mark is a
 * float too small to act as slip, whose lowest byte is 0. That of an obstacle with slip is less than all of these: its
 * bits are those of LEAST_MARK, plus 256 times (the obstacle's index × SLIP_LEVELS + its slip's level). */
enum { SLIP_LEVELS = 2048 };
#define LEAST_MARK 0x1p-64F
#define MOVING_BOUNDARY_MARK(obstacle) ((float)((obstacle) + 1) * 0x1p-40F)
