/* Decodes the frames of a video or picture file, in presentation order. */
#pragma once

#include "io/video/demuxer.h"

enum { LONGEST_DRAWING = 8192 }; /* pixels */

/* An SVG is drawn just large enough to cover `width` by `height` pixels, but with no side above `longest_side`. */
typedef struct {
    int width, height, longest_side;
} DrawingSize;

typedef struct {
    DrawingSize drawing; /* zeros leave an SVG at the size that it states */
    Demuxer *demuxer;
    AVCodecContext *codec;
    AVPacket *packet;
    bool draining;
} Decoder;

/* Fills a decoder that is zeroed but for `drawing`, and decodes the first frame into `first`; a file without one is
 * refused. Call decoder_close even if this fails. */
bool decoder_open(Decoder *decoder, const char *path, AVFrame *first, Error *error);
void decoder_close(Decoder *decoder);

bool decoder_rewind(Decoder *decoder, AVFrame *first, Error *error);

/* False at the end. Damaged frames are left out. The frame has straight alpha, and carries the container's rotation,
 * pixel shape and interlacing. */
bool decoder_next(Decoder *decoder, AVFrame *frame);

bool decoder_is_interlaced(const AVFrame *frame);

/* Opens a decoder for a live stream: single-threaded, so that each packet gives its frame at once. `name` is for
 * messages. */
AVCodecContext *decoder_for_stream(const AVCodecParameters *stream, const char *name, Error *error);
