/* The [domain] and [wall] sections. sections.c gives each field's unit, range and meaning. */
#pragma once

#include "core/base/parameter.h"

enum { MAX_WALLS = 6 };

typedef enum { WALL_NO_SLIP, WALL_FREE_SLIP, WALL_PERIODIC, WALL_OPEN, WALL_PART_SLIP, WALL_NONE } WallType;
typedef enum { SHAPE_WRITTEN, SHAPE_SCREEN } DomainShape;
typedef enum { PROFILE_EVEN, PROFILE_PARABOLIC } Profile;

typedef struct {
    Numbers size, gravity;
    int shape, cells, walls, seed;
    double time_scale, slip;
} DomainSettings;

typedef struct {
    char name[NAME_SIZE];
    int type, profile;
    Numbers velocity;
    double temperature, slip;
} Wall;
