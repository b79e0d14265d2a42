/* Writes one video stream into a file that can be played at any moment. */
#pragma once

#include "io/video/ffmpeg.h"

typedef struct Muxer Muxer;

/* `container` is FFmpeg's name for it. The encoder is open, and ticks once a frame. */
Muxer *muxer_open(const char *path, const char *container, const AVCodecContext *encoder, bool overwrite, Error *error);

/* Writes the packet as frame `index`, and leaves it as it is. Indices rise. */
bool muxer_write(Muxer *muxer, const AVPacket *packet, int64_t index, Error *error);

/* Ends the file as growing_file_close does, and frees the muxer. Gives `ok` back for NULL. */
bool muxer_close(Muxer *muxer, bool ok, Error *error);
