/* The [knob] section: a parameter that a scene offers to players, under a plain name. */
#pragma once

#include "core/scene/animation_settings.h"

enum { MAX_KNOBS = 8 };

typedef struct {
    char name[NAME_SIZE]; /* its label */
    Numbers range;
    char parameter[ADDRESS_SIZE];
} Knob;
