/* Rigid bodies: obstacles that have a density. They fall, float, and collide with walls and with each other. */
#pragma once

#include "sim/lbm/lbm.h"
#include "sim/shapes/probe.h"

/* Every obstacle has a Body. One without a density is kinematic: its inverse mass is 0. "Body axes" are those of the
 * shape before any rotation. */
typedef struct {
    float inverse_mass;
    mat3 inertia;     /* for a unit mass, in body axes, about the centre of mass */
    vec3 offset;      /* from the pivot to the centre of mass, in body axes */
    double centre[3]; /* of mass */
    vec3 velocity, angular_velocity;
    vec3 force, torque; /* the liquid's, one step earlier */
    vec3 *points;       /* samples of its surface for finding contacts, in body axes and from the pivot */
    int point_count;
    vec3 size;  /* the half sides of its bounding box when it was last measured */
    float cell; /* the grid's cell size then */

    /* These hold for the step being taken. */
    ShapeProbe probe;
    vec3 reach;               /* the half sides of its bounding box in world axes */
    mat3 inverse_inertia;     /* in world axes, with the added mass */
    float inverse_total_mass; /* 1 / (mass + added mass) */
} Body;

typedef struct BodyContact BodyContact;

typedef struct {
    Shapes *shapes;
    Body at[MAX_PARTS];
    BodyContact *contacts;
    int contact_count, contact_room;
} Bodies;

bool scene_has_bodies(const Scene *scene);

/* The caller owns the shapes. The bodies start from where their shapes stand at the first step. */
Bodies *bodies_create(Shapes *shapes, Error *error);
void bodies_destroy(Bodies *bodies);

/* Advances the bodies, writes their Movements, and places their shapes. Call it between the halves of the liquid's
 * step. */
bool bodies_step(Bodies *bodies, LbmSolver *lbm, Error *error);

void bodies_serialize(Bodies *bodies, Archive *archive);

/* mass_properties.c. Computes the mass, the inertia and the surface points, if the size or the grid has changed. */
bool body_measure(Body *body, const Shapes *shapes, int index, Error *error);
/* Returns the collision shape. A mesh loses the thickening that it has for the grid, unless it is a thin sheet. */
ShapeProbe body_probe(const Shapes *shapes, const Part *part, Shape shape);

/* contacts.c. Applies contact impulses, so that no body goes further into a wall or an obstacle. */
bool bodies_solve_contacts(Bodies *bodies, double time_step, Error *error);
