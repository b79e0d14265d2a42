/* The viewport transform between a picture and the domain. In 3D, a frame of ORBIT_ASPECT replaces the domain. */
#pragma once

#include "core/scene/scene.h"

/* domain position = picture position × scale + shift. Both run from 0 to 1. The domain is centred, so the transform
 * is the same whether y points up or down. */
typedef struct {
    double scale[2], shift[2];
} View;

/* Only the ratio of `width` to `height` matters. */
View view_of(const Scene *scene, double width, double height);
