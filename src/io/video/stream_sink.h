/* Streams pictures to an address as H.264, and their sound as AAC. While a live stream has no receiver, it says so in
 * the log, drops its pictures and keeps reconnecting. */
#pragma once

#include "io/video/picture_queue.h"
#include "io/video/recorder_settings.h"

bool stream_sink_open(const RecorderSettings *settings, PictureSink *sink, Error *error);
