/* The [view], [orbit] and [layer] sections. sections.c gives each field's unit, range and meaning. */
#pragma once

#include "core/base/parameter.h"
#include "core/scene/subjects.h"

enum { MAX_LAYERS = 8 };

typedef enum { FIT_CONTAIN, FIT_COVER, FIT_STRETCH } Fit;
typedef enum { BLEND_ADD, BLEND_SUBTRACT, BLEND_COVER, BLEND_ABSORB, BLEND_PIGMENT } Blend;

typedef struct {
    int fit, tone_map, dither, alpha;
    Numbers background, obstacles;
    double exposure, shading, bloom, bloom_threshold, vividness, contrast, shafts;
    Numbers shafts_from;
} ViewSettings;

/* The orbit camera of a 3D scene. */
typedef struct {
    double yaw, pitch, zoom, lens, subject, turn, aperture, focus;
    Numbers target;
} OrbitSettings;

typedef struct {
    char name[NAME_SIZE];
    int show, blend;
    double strength, size, repeats, contours;
    Numbers range, tint;
    Gradient gradient;
    char picture[PATH_SIZE];
} Layer;
