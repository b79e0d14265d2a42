/* The [smoke], [levelset], [fire] and [paint] sections. sections.c gives each field's unit, range and meaning. */
#pragma once

#include "core/base/parameter.h"

typedef enum { SEMI_LAGRANGIAN, MACCORMACK, CORRECTED_MAP, CUBIC } Advection;

/* The settings of the MAC grid solver. [smoke] and [levelset] each set a subset of them. */
typedef struct {
    double viscosity, density, expansion, ambient, diffusivity, cooling, vorticity, drag, fade, time_step, turbulence;
    Numbers fade_channels;
    int advection, dye_advection, dye_cells, pressure_cycles;
    double drop_radius;
    int keep_volume;
} SmokeSettings;

typedef struct {
    double ignition, rate, heat, expansion, radiation, vorticity;
    Numbers soot;
    int detail;
} FireSettings;

typedef enum { GROUND_PAPER, GROUND_CANVAS } Ground;

typedef struct {
    double grain, water, bleed, drying, edges, separation, relief, gloss, shimmer;
    int ground;
} PaintSettings;
