/* Writes one video stream into a file that can be played at any moment. */
#pragma once

#include "io/video/ffmpeg.h"

typedef struct Muxer Muxer;

/* `container` is FFmpeg's name for the format. The encoder must be open, with a time base of one frame. */
Muxer *muxer_open(const char *path, const char *container, const AVCodecContext *encoder, bool overwrite, Error *error);

/* Writes the packet as frame `index`, without changing it. Indices must rise. */
bool muxer_write(Muxer *muxer, const AVPacket *packet, int64_t index, Error *error);

/* Writes what it holds, ends the file as growing_file_close does, and frees the muxer. For a NULL muxer, just returns
 * `ok`. */
bool muxer_close(Muxer *muxer, bool ok, Error *error);
