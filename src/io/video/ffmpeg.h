/* What every user of FFmpeg here shares: a silent log, error texts, and codecs that may be missing. */
#pragma once

#include <libavcodec/avcodec.h>
#include <libavformat/avformat.h>

#include "core/base/error.h"

#define FFMPEG_CURE "install a full build of FFmpeg's libraries (on Debian and Ubuntu, the package ffmpeg)"

/* Call before anything else of FFmpeg's. Safe on any thread, any number of times. */
void ffmpeg_start(void);

typedef struct {
    unsigned width, height;
} RefusedSize;

/* The last size of a picture that FFmpeg found too large on this thread, or zeros. It is forgotten once taken. */
RefusedSize ffmpeg_take_refused_size(void);

/* Turns FFmpeg's error code into an Error, and returns false. `doing` is the verb, as in "cannot encode". */
bool ffmpeg_failed(int code, const char *doing, const char *path, Error *error);

/* An encoder that is not yet open, for frames of this size and layout. */
AVCodecContext *ffmpeg_encoder(const char *name, int width, int height, enum AVPixelFormat layout, Error *error);

/* A frame with the encoder's size, layout and colour tags; NULL if memory ran out. */
AVFrame *ffmpeg_frame_for(const AVCodecContext *encoder);

/* For encoders that give a packet for each frame at once. Returns FFmpeg's code. */
int ffmpeg_encode_one(AVCodecContext *encoder, const AVFrame *frame, AVPacket *packet);

/* Buffered access to an open file, so that FFmpeg never sees a name that it could take for a protocol or a pattern.
 * `*descriptor` must outlive the result. NULL if memory ran out. */
AVIOContext *ffmpeg_io_open(int *descriptor, bool writing);
void ffmpeg_io_close(AVIOContext **io);
