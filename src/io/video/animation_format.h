/* The kinds of animated picture that can be recorded: GIF and WebP. They loop, and hold no sound. */
#pragma once

#include "core/base/picture.h"
#include "io/video/flat_colours.h"
#include "io/video/growing_file.h"
#include "io/video/recorder_settings.h"

typedef struct {
    const char *suffix, *name;
    int ticks_per_second, most_ticks; /* the unit of a frame's duration, and the longest that one can have */
    double highest_fps;               /* browsers slow shorter frames down to a tenth of a second */
    int longest_side, most_pixels;    /* of a frame */
    double most_total_pixels;         /* of all frames together */

    /* Returns the writer, or NULL. It keeps the file's `good_bytes` at the end of the last whole frame. */
    void *(*open)(GrowingFile *file, const RecorderSettings *settings, Error *error);
    /* Each pixel that is near a flat colour has exactly that colour. */
    bool (*write)(void *writer, const Picture *picture, const FlatColours *flat, int ticks, Error *error);
    /* Leaves a well-formed file of the whole frames, frees the writer, and returns `ok` unless that fails. */
    bool (*close)(void *writer, bool ok, Error *error);
} AnimationFormat;
