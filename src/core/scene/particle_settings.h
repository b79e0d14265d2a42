/* The [particles] and [tracers] sections. particle_keys.c and sections.c give each field's unit, range and meaning. */
#pragma once

#include "core/scene/part.h"

enum { MAX_CLOUDS = 4, MAX_PARTICLES = 4000000, AXIOM_SIZE = 256, RULES_SIZE = 1024 };

typedef enum { COLOUR_GRADIENT, COLOUR_FLUID, COLOUR_CAMERA, COLOUR_PICTURE, COLOUR_VISITORS } ColourSource;
/* What rasterises the sprites: an OpenCL kernel, or OpenGL. */
typedef enum { PATH_KERNEL, PATH_OPENGL } MarkPath;

typedef struct {
    char axiom[AXIOM_SIZE], rules[RULES_SIZE];
    int depth;
    double angle, wildness, trunk;
} PlantSettings;

typedef struct {
    Part home; /* comes first, because it holds the section's name */
    PlantSettings plant;
    int count, colour, by, path;
    double mass, drag, weight, spring, grip, lifetime, fade, variety, size, streak, strength;
    Gradient gradient;
    Numbers range;
} CloudSettings;

typedef struct {
    int count;
    double lifetime;
} TracerSettings;
