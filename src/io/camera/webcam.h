/* One camera that is streaming, through libavdevice. */
#pragma once

#include "io/camera/v4l2.h"
#include "io/video/ffmpeg.h"

/* Zero while it is closed. */
typedef struct {
    AVFormatContext *format;
    AVCodecContext *codec;
    AVPacket *newest, *incoming;
    AVFrame *frame; /* the result of webcam_read; its pts is in microseconds */
    CameraMode mode;
    bool has_worked; /* it has given a picture */
    int bad_frames;  /* empty or not decodable, before that picture */
} Webcam;

/* WEBCAM_BAD_MODE means that frames come, but that none since the start was of use. */
typedef enum { WEBCAM_FRAME, WEBCAM_NOTHING_YET, WEBCAM_BAD_MODE, WEBCAM_LOST } WebcamRead;

/* Starts the camera at `path` in its best mode that has not failed. Modes that do not start are added to `failed`. */
bool webcam_open(Webcam *webcam, const char *path, CameraRequest request, FailedModes *failed, Error *why);

/* The same for the first camera in `folder` that can be started. An infrared one is taken only where there is no other,
 * not even a busy one, and one that needs libcamera never. */
bool webcam_open_first(Webcam *webcam, const char *folder, CameraRequest request, FailedModes *failed, Error *why);
void webcam_close(Webcam *webcam);

/* Decodes the newest frame that has come, and skips older ones to keep the latency low. Never blocks. */
WebcamRead webcam_read(Webcam *webcam, Error *why);
