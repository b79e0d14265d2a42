/* Decodes the frames of a video or picture file, in presentation order. */
#pragma once

#include "io/video/demuxer.h"

typedef struct {
    Demuxer *demuxer;
    AVCodecContext *codec;
    AVPacket *packet;
    bool draining;
} Decoder;

/* Fills a zeroed decoder, and decodes the first frame into `first`; a file without one is refused. Call
 * decoder_close even if this fails. */
bool decoder_open(Decoder *decoder, const char *path, AVFrame *first, Error *error);
void decoder_close(Decoder *decoder);

bool decoder_rewind(Decoder *decoder, AVFrame *first, Error *error);

/* False at the end. Damaged frames are left out. The frame carries the container's rotation and pixel shape. */
bool decoder_next(Decoder *decoder, AVFrame *frame);

/* Opens a decoder for a live stream: single-threaded, so that each packet gives its frame at once. `name` is for
 * messages. */
AVCodecContext *decoder_for_stream(const AVCodecParameters *stream, const char *name, Error *error);
