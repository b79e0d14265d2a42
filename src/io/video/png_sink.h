/* Writes numbered pictures as numbered PNG files, repeating a picture where numbers were left out. */
#pragma once

#include "io/video/picture_queue.h"
#include "io/video/recorder.h"

/* Refuses a name without a place for the number and, unless they may be overwritten, frames of any number. */
bool png_sink_check(const RecorderSettings *settings, Error *error);

bool png_sink_open(const RecorderSettings *settings, PictureSink *sink, Error *error);
