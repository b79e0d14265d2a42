/* Which layer shows which particles. */
#pragma once

#include "core/scene/scene.h"

/* A layer with a cloud's name shows that cloud. Any other layer of particles shows those that have no such layer. */
bool layer_shows_cloud(const Scene *scene, const Layer *layer, const CloudSettings *cloud);
