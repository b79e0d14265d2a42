/* Encodes numbered pictures into a video file, repeating a picture where numbers were left out. */
#pragma once

#include "io/video/picture_queue.h"
#include "io/video/video_format.h"

/* Touches no file until the encoders have started. The file's frame 0 is the recording's `first_frame`, and its sound
 * begins there. */
bool video_sink_open(const VideoFormat *format, const RecorderSettings *settings, int64_t first_frame,
                     PictureSink *sink, Error *error);
