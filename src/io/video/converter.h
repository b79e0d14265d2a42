/* Turns decoded frames into upright, progressive RGBA pictures in sRGB. */
#pragma once

#include <libavutil/frame.h>

#include "core/base/error.h"
#include "core/base/picture.h"
#include "io/video/camera_request.h"
#include "io/video/hdr.h"

typedef struct {
    int from_width, from_height, layout, matrix, full_range, to_width, to_height;
    int row_step;            /* 2 takes one field of an interlaced frame; `from_height` counts the rows taken */
    int transfer, primaries; /* of HDR; otherwise 0 */
} Conversion;

typedef struct {
    struct SwsContext *context;
    AVFrame *result;
} Scaler;

/* Set `request`, `square_pixels` and `bleeds`, and leave the rest zero. */
typedef struct {
    CameraRequest request;
    bool square_pixels; /* stretch frames whose pixels are not square */
    bool bleeds;        /* see alpha_bleed */
    Conversion prepared;
    Scaler scaler;
    Scaler unscaled;      /* only for frames with alpha that change in size */
    HdrToneMap *tone_map; /* only for HDR */
} Converter;

/* `picture` is zeroed or holds an earlier result; the caller frees its pixels. Frames may change in size and layout. */
bool converter_run(Converter *converter, const AVFrame *frame, Picture *picture, Error *error);
void converter_free(Converter *converter);
