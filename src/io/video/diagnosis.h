/* Finds why FFmpeg could not read a file. Its own error codes do not tell. */
#pragma once

#include "io/video/ffmpeg.h"

/* Refuses the open file `descriptor`, with its one cause. Call it on the thread that tried to read the file. `type`
 * is what was looked for. `format` is NULL unless the file opened. Returns false. */
bool diagnosis_refuse(const char *path, int descriptor, enum AVMediaType type, const AVFormatContext *format,
                      Error *error);

/* Refuses a picture of this size as above the limit. Returns false. */
bool diagnosis_refuse_size(const char *path, int64_t width, int64_t height, Error *error);
