/* Chooses the water's time step. */
#pragma once

#include "sim/lbm/water.h"

/* The longest step for water of this speed in m/s, and this depth along gravity in cells. */
double pace_longest_step(const Scene *scene, double speed, double depth);

double pace_first_step(const Scene *scene);

/* The step to go on with after a survey. It shrinks at once and grows slowly. */
double pace_next_step(const Water *water);

/* An estimate from the scene alone, for its most violent moment. */
typedef struct {
    double steps_per_second, wet_cells;
} WaterCost;

WaterCost pace_cost(const Scene *scene);
