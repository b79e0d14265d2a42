/* A [control] section. control_keys.c gives each field's unit, range and meaning. */
#pragma once

#include "core/scene/part.h"

enum { MAX_CONTROLS = 8 };

typedef struct {
    Part target; /* comes first, because it holds the section's name */
    double attraction, lift, updraught, steering, detail, reach, spacing, radius, speed, seconds;
    double zooming, inflate, condensation, evaporation, scatter, level;
    int cells, backward, close_up;
    char path[TEXT_SIZE], run[PATH_SIZE];
} ControlSettings;
