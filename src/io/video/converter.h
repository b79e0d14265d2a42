/* Turns decoded frames into upright RGBA pictures. */
#pragma once

#include <libavutil/frame.h>

#include "core/base/error.h"
#include "core/base/picture.h"
#include "io/video/camera_request.h"

typedef struct {
    int from_width, from_height, layout, matrix, full_range, to_width, to_height;
} Conversion;

/* Set `request` and `square_pixels`, and leave the rest zero. */
typedef struct {
    CameraRequest request;
    bool square_pixels; /* stretch frames whose pixels are not square */
    Conversion prepared;
    struct SwsContext *scaler;
    AVFrame *scaled;
} Converter;

/* `picture` is zeroed or holds an earlier result; the caller frees its pixels. Frames may change in size and layout. */
bool converter_run(Converter *converter, const AVFrame *frame, Picture *picture, Error *error);
void converter_free(Converter *converter);
