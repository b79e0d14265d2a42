/* What follows from a scene for its spray, for those who simulate, draw or export it. */
#pragma once

#include "core/scene/scene.h"

/* Returns the simulated seconds over which a drop is drawn stretched. */
static inline double spray_shutter(const Scene *scene)
{
    return fmin(scene->domain.time_scale, 1) / 100;
}

/* Whether any key asks for whitewater. */
static inline bool scene_has_whitewater(const Scene *scene)
{
    bool any = scene->spray.foam > 0 || scene->water.air;
    for (int i = 0; i < scene->pumps.count; i++) any |= scene->pumps.at[i].bubbles > 0;
    return any;
}
