/* The [stir] and [idle] sections. sections.c gives each field's unit, range and meaning. */
#pragma once

#include "core/base/parameter.h"

/* The values of `stir.tool`. */
typedef enum { STIR_TOOL_BRUSH, STIR_TOOL_WALL, STIR_TOOL_ERASE } StirTool;

typedef struct {
    double radius, force, dye, streaks, bristles, heat, fuel;
    int hover, tool;
    Gradient palette;
} StirSettings;

typedef struct {
    int brushes, watch;
    double delay, period, rest, speed;
} IdleSettings;
