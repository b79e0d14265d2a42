/* Writes numbered pictures as a GIF or an animated WebP. A picture lasts until the next one's number. */
#pragma once

#include "io/video/animation_format.h"
#include "io/video/picture_queue.h"

/* Finds the format by the path's suffix, in any letter case. Returns NULL if that is no animation's. */
const AnimationFormat *animation_format_of(const char *path);

/* Refuses a size, frame rate or length that is past the format's limits. */
bool animation_sink_check(const AnimationFormat *format, const RecorderSettings *settings, Error *error);

/* A recording whose length was not known beforehand is complete at the limit, and the log says so. */
bool animation_sink_open(const AnimationFormat *format, const RecorderSettings *settings, PictureSink *sink,
                         Error *error);
