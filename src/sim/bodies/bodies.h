/* Obstacles that have a density: they fall, float, and run into walls and each other. */
#pragma once

#include "sim/lbm/water.h"
#include "sim/shapes/probe.h"

/* Every obstacle has one. Those that do not float have endless mass. */
typedef struct {
    float per_mass;
    mat3 inertia;     /* for a unit of mass, upright, and about its centre */
    vec3 offset;      /* from the pivot to that centre, upright */
    double centre[3]; /* of mass */
    vec3 velocity, spin;
    vec3 force, moment; /* the water's, in the step before the last */
    vec3 *points;       /* on its surface, upright and from the pivot */
    int point_count;
    vec3 size;  /* that it was measured at: its room's half sides, with the radius */
    float cell; /* the same for the grid */

    /* Of the step being taken. */
    Probe probe;
    vec3 reach;
    mat3 per_inertia;
    float per_moving_mass;
} Body;

typedef struct Touch Touch;

typedef struct {
    Shapes *shapes;
    Body at[MAX_PARTS];
    Touch *touches;
    int touch_count;
} Bodies;

bool scene_has_bodies(const Scene *scene);

/* The shapes are the owner's. The bodies start from where these stand at their first step. */
Bodies *bodies_create(Shapes *shapes, Error *error);
void bodies_destroy(Bodies *bodies);

/* Between the two passes of the water's step. It writes the bodies' Movements, and places their shapes. */
bool bodies_step(Bodies *bodies, Water *water, Error *error);

void bodies_serialize(Bodies *bodies, Archive *archive);

/* measure.c. Finds the mass, the inertia and the points anew if the obstacle's size or the grid has changed. */
bool body_measure(Body *body, const Shapes *shapes, int index, Error *error);
/* The shape that other bodies touch: a mesh without what the grid adds to it, unless it is a sheet. */
Probe body_probe(const Shapes *shapes, const Part *part, Shape shape);

/* touches.c. Changes the velocities so that no body goes further into a wall or an obstacle. */
bool bodies_touch(Bodies *bodies, double time_step, Error *error);
