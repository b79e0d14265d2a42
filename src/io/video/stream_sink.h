/* Sends pictures to an address as H.264. While nobody takes them they are dropped, and it keeps calling. */
#pragma once

#include "io/video/picture_queue.h"
#include "io/video/recorder.h"

bool stream_sink_open(const RecorderSettings *settings, PictureSink *sink, Error *error);
