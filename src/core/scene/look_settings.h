/* The [look] section: how liquids, 3D smoke and their surroundings are drawn. look_keys.c describes each field. */
#pragma once

#include "core/base/parameter.h"

typedef enum { PATH_FAST, PATH_FINE } DrawingPath;
typedef enum { MATERIAL_WATER, MATERIAL_MILK, MATERIAL_MUD, MATERIAL_PAINT } Material;

typedef struct {
    Numbers water, sky, backdrop, floor, sun, colour;
    double haze, dye, flames, ripples, tiles, glass, sun_yaw, sun_pitch, slice_at;
    int slice, path, material;
} LookSettings;
