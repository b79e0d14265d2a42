/* Encodes numbered pictures into a video file, repeating a picture where numbers were left out. */
#pragma once

#include "io/video/picture_queue.h"
#include "io/video/video_format.h"

/* Touches no file until the encoder has started. */
bool video_sink_open(const VideoFormat *format, const RecorderSettings *settings, PictureSink *sink, Error *error);
