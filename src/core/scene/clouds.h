/* Which layer shows which particles. */
#pragma once

#include "core/scene/scene.h"

/* A layer that is named after a cloud shows that cloud. Any other particle layer shows the clouds without such a
 * layer. */
bool layer_shows_cloud(const Scene *scene, const Layer *layer, const CloudSettings *cloud);
