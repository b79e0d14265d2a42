/* The [sea] section. sea_keys.c gives each field's unit, range and meaning. */
#pragma once

#include "core/base/parameter.h"

typedef enum { EDGES_ABSORB, EDGES_REFLECT } Edges;

typedef struct {
    char name[NAME_SIZE], follow[NAME_SIZE];
    double depth, viscosity, drag, rain, drop_radius;
    Numbers size, centre;
    int coupled, cells, edges, dispersion;
} SeaSettings;
