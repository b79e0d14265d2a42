/* The orbit camera of a 3D scene, in the domain's coordinates. */
#pragma once

#include "core/scene/scene.h"

/* Strokes in a 3D scene are given in a frame of this aspect ratio, which is as high as the picture. */
#define ORBIT_ASPECT (16.0 / 9)

typedef struct {
    double position[3], right[3], up[3], forward[3];
    double distance;  /* to the target, m */
    double spread;    /* tan(vertical field of view / 2) */
    double zenith[3]; /* opposite to gravity; the camera stays upright, so the domain appears to tilt */
} ViewCamera;

/* `time` is simulated seconds, for `orbit.turn`. */
ViewCamera orbit_camera(const Scene *scene, double time);

/* The share of the frame's width that holds the domain at the start, or from every side if the view turns; at most 1.
 */
double orbit_domain_share(const Scene *scene);

/* How many heights of the frame a picture of this width over height shows, so that `orbit.subject` stays in it. */
double orbit_frame_heights(const OrbitSettings *orbit, double aspect);

/* Makes it look through a point of a thin lens, given in the unit disc, and moves the view by `shift` heights of the
 * picture. What lies at the focus stays in place under the first. */
void view_camera_offset(ViewCamera *camera, const OrbitSettings *orbit, const double lens[2], const double shift[2]);

/* The unit direction of the ray through a point of the frame. x and y run from 0 to 1, from the top left. */
void view_camera_ray(const ViewCamera *camera, double x, double y, double direction[3]);
