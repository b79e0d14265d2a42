/* The eye that sees a 3D scene, in the domain's own coordinates. */
#pragma once

#include "core/scene/scene.h"

/* Strokes in a 3D scene lie in a frame of this shape, which is as high as the picture. */
#define ORBIT_ASPECT (16.0 / 9)

typedef struct {
    double position[3], right[3], up[3], forward[3];
    double distance;  /* to the point looked at, m */
    double spread;    /* the tangent of half the angle from the picture's bottom to its top */
    double zenith[3]; /* against gravity. The eye stays upright, so it is the domain that looks tilted */
} ViewCamera;

/* `time` is simulated seconds, for `orbit.turn`. */
ViewCamera orbit_camera(const Scene *scene, double time);

/* The unit direction through a place in the frame, from 0 to 1 from the top left. */
void view_camera_ray(const ViewCamera *eye, double x, double y, double direction[3]);
