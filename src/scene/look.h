/* How water and its surroundings are drawn. look.c gives each field's unit, range and meaning. */
#pragma once

#include "base/parameter.h"

typedef struct {
    Numbers water;
} LookSettings;
