/* Rigid bodies: obstacles that have a density. They fall, float, and collide with walls and with each other.
 *
 * The device moves them (kernels/sim/bodies), and writes their poses to the shapes' store. The host steers by an
 * estimate in `Shapes.obstacles`: it reads the states some steps late, at fixed step numbers, and extrapolates them. */
#pragma once

#include "kernels/sim/bodies/body.h"
#include "sim/lbm/lbm.h"
#include "sim/shapes/probe.h"

/* What the host has measured of an obstacle. See body.h for the terms. */
typedef struct {
    float inverse_mass;
    mat3 inertia; /* for a unit mass, in body axes, about the centre of mass */
    vec3 offset;  /* from the pivot to the centre of mass, in body axes */
    vec3 *points; /* samples of its surface for finding contacts, in body axes and from the pivot */
    int point_count;
    float blocks[BODY_BLOCKS][4]; /* see body.h */
    vec3 block_sides;
    bool has_new_points; /* and blocks, which the device lacks */
    vec3 size;           /* the half sides of its bounding box when it was last measured */
    float cell;          /* the grid's cell size then */
} Body;

typedef struct {
    Shapes *shapes;
    Body at[MAX_PARTS];
    BodyForm forms[MAX_PARTS]; /* as the device has them */
    struct {
        cl_mem forms, blocks, states, scratch, points, contacts;
        int point_room;
    } device;
    unsigned stamp;

    Readback read;             /* of `late` */
    BodyState late[MAX_PARTS]; /* the states as they were at `late_time` */
    double late_time;
    int contact_count; /* found in that step, before reduction */
} Bodies;

bool scene_has_bodies(const Scene *scene);

/* The caller owns the shapes. The bodies start from where their shapes stand at the first step. */
Bodies *bodies_create(Shapes *shapes, Error *error);
void bodies_destroy(Bodies *bodies);

/* Queues the bodies' step. Call it between the halves of the liquid's step. Only ranks wait for the device in it. */
bool bodies_step(Bodies *bodies, LbmSolver *lbm, Error *error);

/* serialize.c. Serialize the shapes first. */
void bodies_serialize(Bodies *bodies, Archive *archive);

/* estimate.c. The state of a body at rest, in the pose that the host has for it. */
BodyState body_state_at_rest(const Shapes *shapes, int index);
/* Puts the bodies at rest in the host's poses, as after the domain was stretched. */
void bodies_take_host_poses(Bodies *bodies, const LbmSolver *lbm);
/* Brings the host's poses to the end of the step that has just been queued. */
void bodies_estimate_poses(Bodies *bodies, const LbmSolver *lbm);

/* mass_properties.c. Computes the mass, the inertia and the surface points, if the size or the grid has changed. */
bool body_measure(Body *body, const Shapes *shapes, int index, Error *error);
/* The share of its thickening for the grid that a mesh keeps in contacts: none, unless it is a thin sheet. */
float body_growth_share(const Shapes *shapes, const Part *part);
