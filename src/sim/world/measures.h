/* What a world tells its peers. Each call waits for the device. Positions run from 0 to 1 and from the top left, and
 * speeds are in widths and heights for each second shown. A 3D scene gives its middle plane across z. */
#pragma once

#include "sim/world/world.h"

#define LEAST_VISITOR 0.002 /* the share of a picture that moves when somebody is there */

typedef struct {
    double share;               /* that moves; for the flow, faster than a twentieth of the height in a second */
    double speed, fastest;      /* the mean of the whole, and the greatest */
    double swirl;               /* the mean size of the curl, in 1/s */
    double position[2], way[2]; /* where the motion is, and its mean velocity there */
} Measures;

/* Two channels with the top row first, and at most `longest_side` on a side. The caller frees the values. */
bool world_flow_field(World *world, int longest_side, Field *field, Error *error);
/* The same of a camera's optical flow; it has no cells while nothing moves there. */
bool world_motion_field(World *world, const CameraInput *camera, int longest_side, Field *field, Error *error);

Measures measures_of(const Field *velocity);
Measures world_measure_motion(World *world, const CameraInput *camera);

/* One row of positions, with three channels: of the first cloud of particles, or else of tracers, or of drops and foam.
 */
bool world_particle_field(World *world, int most, Field *field, Error *error);
