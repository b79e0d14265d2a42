/* Records into one video after another, each named for the time at which it began: show-20270131-100000.mp4. */
#pragma once

#include "io/video/picture_queue.h"
#include "io/video/recorder_settings.h"

/* With `most_bytes`, the sink deletes the oldest files of that pattern, including those of earlier runs, and no
 * others. */
bool segment_sink_open(const RecorderSettings *settings, PictureSink *sink, Error *error);
