/* Where the domain lies in a picture. For a 3D scene, the frame of ORBIT_ASPECT stands in for the domain. */
#pragma once

#include "core/scene/scene.h"

/* A place in the picture times `scale`, plus `shift`, is a place in the domain. Both run from 0 to 1, and as the
 * domain is centred, y may point up or down. */
typedef struct {
    double scale[2], shift[2];
} View;

/* Only the ratio of the picture's sides counts. */
View view_of(const Scene *scene, double width, double height);
