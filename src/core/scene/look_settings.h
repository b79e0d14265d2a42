/* The [look] section: how liquids, 3D smoke and their surroundings are drawn. look_keys.c describes each field. */
#pragma once

#include "core/base/parameter.h"

typedef enum { PATH_FAST, PATH_FINE } DrawingPath;
typedef enum { MATERIAL_WATER, MATERIAL_MILK, MATERIAL_MUD, MATERIAL_PAINT } Material;
typedef enum { PATTERN_PLAIN, PATTERN_STONE, PATTERN_WOOD, PATTERN_SAND, PATTERN_MARBLE, PATTERN_WINDOWS } Pattern;

/* The kinds up to ENVIRONMENT_CAMERA have a name. */
typedef enum {
    ENVIRONMENT_STUDIO,
    ENVIRONMENT_DAY,
    ENVIRONMENT_SUNSET,
    ENVIRONMENT_NIGHT,
    ENVIRONMENT_CAMERA,
    ENVIRONMENT_FILE,
    ENVIRONMENT_NONE
} EnvironmentKind;

typedef struct {
    Numbers water, sky, backdrop, floor, sun, colour, tile_colour;
    double haze, dye, flames, ripples, tiles, glass, sun_yaw, sun_pitch, slice_at;
    double environment_strength, floor_radius, floor_roughness, glass_height, embers, heat_haze;
    double ripple_scale; /* no key: above 1, by how much a finer grid lengthens the ripples, counted in cells */
    int slice, path, material, floor_pattern;
    char environment[PATH_SIZE];
} LookSettings;

extern const char *const pattern_names[];

EnvironmentKind look_environment(const LookSettings *look);
/* Refuses a name that no environment has. */
bool look_check_environment(const LookSettings *look, Error *error);
