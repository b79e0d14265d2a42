/* A connection to a network camera. The calls block, but give up when the stream stalls or the worker stops. */
#pragma once

#include "io/system/worker.h"
#include "io/video/ffmpeg.h"

/* Set the worker, and leave the rest zero. */
typedef struct {
    Worker *worker;
    AVFormatContext *format;
    AVCodecContext *codec;
    AVPacket *packet;
    AVFrame *frame; /* the result of network_camera_read; its pts is in microseconds */
    int stream;
    double deadline, origin; /* `origin` is the clock's time at the stream's time 0 */
} NetworkCamera;

/* Call network_camera_close even if this fails. */
bool network_camera_open(NetworkCamera *camera, const char *address, Error *why);
void network_camera_close(NetworkCamera *camera);
bool network_camera_read(NetworkCamera *camera, Error *why);
