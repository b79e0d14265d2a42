/* The coarser run that a [control] section follows. */
#pragma once

#include "sim/control/guides.h"

/* NULL if it does not suit `scene`. The caller frees it. */
Scene *recording_load(const Scene *scene, const ControlSettings *settings, Error *error);

/* Simulates it. The caller frees the recording, also after a failure. */
bool recording_make(Recording *recording, const Shapes *shapes, const ControlSettings *settings, Error *error);
