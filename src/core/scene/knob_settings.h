/* The [knob] section: parameters that a scene offers to players as one control, under a plain name. */
#pragma once

#include "core/scene/animation_settings.h"

enum { MAX_KNOBS = 8, MAX_KNOB_TARGETS = 24 };

typedef struct {
    char name[NAME_SIZE]; /* its label */
    Numbers range;
    char parameter[TEXT_SIZE]; /* the names of its targets, separated by | */
} Knob;
