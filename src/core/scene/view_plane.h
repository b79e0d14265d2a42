/* The rectangle in which strokes and a camera's picture lie: a 2D domain itself, or in 3D the plane that faces the
 * view camera and passes through its target. */
#pragma once

#include "core/scene/orbit.h"

typedef struct {
    double sides[2]; /* m */
    double centre[3], right[3], up[3];
} ViewPlane;

ViewPlane view_plane_of(const Scene *scene, double time);

/* Converts a position in the frame, from 0 to 1 from the top left, to a point in metres. */
void view_plane_point(const ViewPlane *frame, const float position[2], double point[3]);

/* The size of a pixel in metres, when a picture of these sides is cropped to fill the frame. */
double view_plane_pixel_size(const Scene *scene, const double pixels[2]);

/* The greatest speed that a visitor may give water, in m/s: about that of a fall through the domain. */
double visitor_speed_limit(const Scene *scene);
