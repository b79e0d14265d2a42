/* The rectangle in which strokes and a camera's picture lie: a 2D domain, or the eye's view through a 3D one. */
#pragma once

#include "core/scene/orbit.h"

typedef struct {
    double sides[2]; /* m */
    double centre[3], right[3], up[3];
} ViewPlane;

ViewPlane view_plane_of(const Scene *scene, double time);

/* From a place in the frame, 0 to 1 from the top left, to metres. */
void view_plane_point(const ViewPlane *frame, const float position[2], double point[3]);

/* The metres that a pixel covers, when a picture of these sides is cropped to fill the frame. */
double view_plane_pixel_size(const Scene *scene, const double pixels[2]);

/* The greatest speed that a visitor may give water, in m/s: about that of a fall through the domain. */
double visitor_speed_limit(const Scene *scene);
