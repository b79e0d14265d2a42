/* The frames of a video or picture file, in the order of showing. */
#pragma once

#include "io/video/demuxer.h"

typedef struct {
    Demuxer *demuxer;
    AVCodecContext *codec;
    AVPacket *packet;
    bool draining;
} Decoder;

/* Fills a zeroed decoder, and `first` with the first frame; a file without one is refused. Close it either way. */
bool decoder_open(Decoder *decoder, const char *path, AVFrame *first, Error *error);
void decoder_close(Decoder *decoder);

bool decoder_rewind(Decoder *decoder, AVFrame *first, Error *error);

/* False at the end. Damaged frames are left out. The frame carries the container's rotation and pixel shape. */
bool decoder_next(Decoder *decoder, AVFrame *frame);

/* An open decoder for a stream, with the size limit set, that gives each frame at once. `name` is for messages. */
AVCodecContext *decoder_for_stream(const AVCodecParameters *stream, const char *name, Error *error);
