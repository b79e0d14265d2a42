/* The [water] and [spray] sections. sections.c gives each field's unit, range and meaning. */
#pragma once

#include "core/base/number_text.h"

/* The settings of the lattice Boltzmann solver. */
typedef struct {
    double viscosity, density, surface_tension, smagorinsky, lattice_speed, compression, fall_limit, memory,
        drop_radius, drop_speed, keep_level, fade;
    int colour, levels, air;
} WaterSettings;

typedef struct {
    double drops, foam, calm, drag, lifetime, size;
    Numbers wind;
    int count, thin_water;
} SpraySettings;
