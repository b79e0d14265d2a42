/* Records into one video after another, each named for the time at which it began: show-20270131-100000.mp4. */
#pragma once

#include "io/video/picture_queue.h"
#include "io/video/recorder.h"

/* With a cap, it removes the oldest files of that pattern, those of earlier runs too, and no other. */
bool segment_sink_open(const RecorderSettings *settings, PictureSink *sink, Error *error);
