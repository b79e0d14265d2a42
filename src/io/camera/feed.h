/* One network camera that is streaming. Its calls block, but give up when it stalls or the worker stops. */
#pragma once

#include "io/system/worker.h"
#include "io/video/ffmpeg.h"

/* Set the worker, and leave the rest zero. */
typedef struct {
    Worker *worker;
    AVFormatContext *format;
    AVCodecContext *codec;
    AVPacket *packet;
    AVFrame *frame; /* the result of feed_read; its pts is in microseconds */
    int stream;
    double deadline, origin; /* the second is the wall time of its time 0 */
} Feed;

/* Close it either way. */
bool feed_open(Feed *feed, const char *address, Error *why);
void feed_close(Feed *feed);
bool feed_read(Feed *feed, Error *why);
