/* Everything that acts on a world from outside. */
#pragma once

#include <stdint.h>

#include "base/picture.h"
#include "scene/scene.h"
#include "world/stroke.h"

typedef enum {
    EVENT_SCENE,
    EVENT_STROKE,
    EVENT_PICTURE,
    EVENT_SET,
    EVENT_RESET,
    EVENT_TIME,
    EVENT_END,
    EVENT_KINDS
} EventKind;

typedef struct {
    EventKind kind;
    int64_t step; /* the steps taken before it, in all scenes */
    const Scene *scene;
    Stroke stroke;
    Picture picture;
    double interval;        /* as in CameraFrame; for a time or an end, the seconds shown so far */
    const char *assignment; /* as after --set */
} Event;
