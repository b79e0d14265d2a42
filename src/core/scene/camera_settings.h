/* The [camera] section, for a video camera. camera_keys.c gives each field's unit, range and meaning. */
#pragma once

#include "core/base/parameter.h"

enum { CORNERS_SIZE = 256 };

typedef enum { FRAME_AUTO, FRAME_COVER, FRAME_WHOLE } FrameMode;
typedef enum { FINDER_AUTO = -1, FINDER_PERSON, FINDER_ROOM, FINDER_DEPTH } FinderMode;

typedef struct {
    int use, flip, pixels, fine, frame, finder, hands;
    double blend, imprint, force, ink, contrast, memory, rotate, zoom, depth_unit;
    double body, trail, heat, flicker, gusts, reflection, room, vividness, own_colours, rim;
    Numbers crop, pan, depth, wind, tint;
    Gradient tones;
    char corners[CORNERS_SIZE];
} CameraSettings;
