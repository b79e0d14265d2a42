/* An event is anything that acts on a world from outside. Saved input is a list of them. */
#pragma once

#include <stdint.h>

#include "core/base/picture.h"
#include "core/scene/quality.h"
#include "sim/stroke.h"

/* The count of beats starts again after this many: a month at 120 a minute, and a multiple of most bars. */
#define LONGEST_BEAT_COUNT (3 * 5 * 7 * 49152.0)

typedef enum {
    EVENT_SCENE,
    EVENT_STROKE,
    EVENT_PICTURE,
    EVENT_SET,
    EVENT_RESET,
    EVENT_QUALITY,
    EVENT_SIGNAL,
    EVENT_SCREEN,
    EVENT_DRIVES, /* the drives of `scene` take the place of the world's own */
    EVENT_BEAT,   /* `level` is the count of beats */
    EVENT_MASTER, /* `level` multiplies the picture */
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
    int64_t step; /* the steps taken before this event, in all scenes together */
    const Scene *scene;
    bool keeps_fluid; /* the new scene goes on with the old one's */
    Quality quality;  /* for EVENT_QUALITY and EVENT_SCENE */
    Stroke stroke;
    Picture picture;
    /* For a picture, as in CameraFrame. For a scene, the seconds of its cross-fade. For a time or an end, the seconds
     * shown so far. */
    double interval;
    const char *assignment; /* as after --set */
    int signal;             /* see core/scene/drives.h */
    double level;
    double aspect; /* of the screen, for a scene too; see undine_world_set_screen */
} Event;

static inline bool event_has_scene(EventKind kind)
{
    return kind == EVENT_SCENE || kind == EVENT_DRIVES;
}

static inline bool event_has_picture(EventKind kind)
{
    return kind == EVENT_PICTURE || (kind >= EVENT_FAR_PICTURE && kind <= EVENT_MASKED);
}
