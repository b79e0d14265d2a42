/* Rigid bodies on the device. Shared by host and kernels. All is in SI units unless it says otherwise.
 *
 * Every obstacle has one of each struct. One without a density is kinematic: its inverse mass is 0. "Body axes" are
 * those of the shape before any rotation, and the pivot is the centre of the box that the part is fitted into. */
#pragma once

/* For its buoyancy a body is cut into blocks, 16² or 8³. Each is a centroid in body axes, from the pivot, and a volume.
 * Empty blocks come last. */
enum { BODY_BLOCKS = 512 };

/* What the host tells of a body. */
typedef struct {
    float inverse_mass;
    float inertia[3][3], inverse_inertia[3][3]; /* for a unit mass, in body axes, about the centre of mass */
    float offset[3];                            /* from the pivot to the centre of mass, in body axes */
    float shape_offset[3];                      /* likewise to Shape.centre, which differs for a mesh's voxel grid */
    float longest_half_side, radius;            /* of its bounding box, and half of its diagonal */
    float growth_share;                         /* of Shape.growth, which counts for contacts */
    float new_pull[3];                          /* what this step adds to BodyState.pull */
    float block_sides[3];
    int first_point, point_count;
} BodyForm;

/* All of a floating body that later steps depend on. */
typedef struct {
    float pivot[3], pivot_rest[3]; /* their sum is the position, to twice a float's precision */
    float orientation[4];          /* a unit quaternion, with its real part last */
    float velocity[3], angular_velocity[3];
    float force[3], torque[3]; /* the liquid's, one step earlier */
    float pull[3];             /* the displacement that a pointer or keyframes ask for, and that is yet to come */
    float box_centre[3], box_reach[3]; /* the bounding box in world axes, when the liquid last saw it */
    float radius;                      /* of the bounding sphere then */
    int contact_count;                 /* found at its surface points in the last step, before reduction */
} BodyState;

/* A contact faces along the axis that its normal lies nearest to: 2 × axis, and 1 more for the negative direction. */
enum { FACINGS = 6, CONTACTS_FOR_FACING = 9, MANIFOLD_SIZE = FACINGS * CONTACTS_FOR_FACING };
enum { POINT_BITS = 16, MOST_BODY_POINTS = 1 << POINT_BITS };

/* A surface point that has gone into a wall or an obstacle. Each point has room for one contact of each facing. */
typedef struct {
    unsigned stamp; /* of the step that found it */
    int bodies[2];  /* the point's own, and the other; -1 for a wall or a kinematic obstacle */
    float point[3], depth;
    float normal[3]; /* toward the first body */
    float
        kinematic_velocity[3]; /* the first's velocity less the second's, as far as it is due to kinematic obstacles */
    float normal_impulse, friction_impulse[3];
} BodyContact;

/* What holds for one step only. */
typedef struct {
    unsigned
        bids[MANIFOLD_SIZE]; /* the best score for each place in the manifold, above POINT_BITS of a point's index */
    int found;
    unsigned linked_at;                              /* the stamp of the last step in which it met another obstacle */
    int manifold[MANIFOLD_SIZE], manifold_size;      /* indices of contacts */
    float centre[3];                                 /* of mass */
    float inverse_total_mass, inverse_inertia[3][3]; /* with the added mass, and in world axes */
} BodyScratch;

typedef struct {
    int count;
    unsigned stamp; /* differs from step to step; never 0 */
    float time_step, cell_size;
    float gravity[3];
    float sides[3];
    int solid_walls;            /* a bit for each wall */
    float first_down[3], floor; /* a body has fallen out of the world once it is so far along this unit vector */
    float drag_speed;           /* the greatest at which a body follows its pull */
    float cell_mass, liquid_density;
    /* These two are for the time step that the sums were taken with. */
    float force_unit;      /* newtons for a lattice unit */
    float lattice_gravity; /* its strength */
    float low[3], high[3]; /* the cells that a moving boundary may reach */
    int age;               /* the steps before this one, counted up to 2 */
    int keeps_sums;        /* 0 on all ranks but one, since the merged sums must count once */
} BodyStep;
