/* Writes numbered pictures as numbered PNG files, repeating a picture where numbers were left out. */
#pragma once

#include "io/video/picture_queue.h"
#include "io/video/recorder_settings.h"

/* Refuses a name that has no %d for the number. Without `overwrite`, also refuses if a frame of any number exists. */
bool png_sink_check(const RecorderSettings *settings, Error *error);

bool png_sink_open(const RecorderSettings *settings, PictureSink *sink, Error *error);
