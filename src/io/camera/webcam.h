/* One camera that is streaming, through libavdevice. */
#pragma once

#include "io/video/camera_request.h"
#include "io/video/ffmpeg.h"

/* Zero while it is closed. */
typedef struct {
    AVFormatContext *format;
    AVCodecContext *codec;
    AVPacket *newest, *incoming;
    AVFrame *frame; /* the result of webcam_read; its pts is in microseconds */
} Webcam;

typedef enum { WEBCAM_FRAME, WEBCAM_NOTHING_YET, WEBCAM_LOST } WebcamRead;

/* Starts the camera at `path` in its best mode. */
bool webcam_open(Webcam *webcam, const char *path, CameraRequest request, Error *why);

/* Starts the first camera in `folder` that can be started. */
bool webcam_open_first(Webcam *webcam, const char *folder, CameraRequest request, Error *why);
void webcam_close(Webcam *webcam);

/* Decodes the newest frame that has come, and skips older ones to keep the latency low. Never blocks. */
WebcamRead webcam_read(Webcam *webcam, Error *why);
