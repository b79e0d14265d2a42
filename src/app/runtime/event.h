/* Everything that acts on a world from outside. */
#pragma once

#include <stdint.h>

#include "core/base/picture.h"
#include "core/scene/quality.h"
#include "sim/stroke.h"

typedef enum {
    EVENT_SCENE,
    EVENT_STROKE,
    EVENT_PICTURE,
    EVENT_SET,
    EVENT_RESET,
    EVENT_QUALITY,
    EVENT_SIGNAL,
    EVENT_SCREEN,
    EVENT_FAR_PICTURE,
    EVENT_PUSH,
    EVENT_WALLS,
    EVENT_MASKED, /* a camera's picture whose alpha is the visitors' mask */
    EVENT_TIME,
    EVENT_END,
    EVENT_KINDS
} EventKind;

typedef struct {
    EventKind kind;
    int64_t step; /* the steps taken before it, in all scenes */
    const Scene *scene;
    Quality quality; /* also that of a new scene */
    Stroke stroke;
    Picture picture;
    /* As in CameraFrame. For a scene, the seconds of its cross-fade; for a time or an end, those shown so far. */
    double interval;
    const char *assignment; /* as after --set */
    int signal;             /* see core/scene/drives.h */
    double level;
    double aspect; /* of the screen; see undine_world_set_screen */
} Event;

static inline bool event_has_picture(EventKind kind)
{
    return kind == EVENT_PICTURE || (kind >= EVENT_FAR_PICTURE && kind <= EVENT_MASKED);
}
