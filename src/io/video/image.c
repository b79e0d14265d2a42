#include "io/video/image.h"

#include <limits.h>
#include <stdlib.h>

#include "core/base/file.h"
#include "io/video/converter.h"
#include "io/video/decoder.h"
#include "io/video/png.h"

/* Pixels on a side. A shape keeps no more than SHAPE_DRAWING of any picture. */
enum { PROBED_DRAWING = 16, SHAPE_DRAWING = 2048 };

static bool read_picture(const char *path, DrawingSize size, Picture *picture, bool *is_drawn, Error *error)
{
    *picture = (Picture){0};
    Decoder decoder = {.drawing = size};
    Converter converter = {.request.longest_side = INT_MAX};
    AVFrame *frame = av_frame_alloc();
    bool ok = decoder_open(&decoder, path, frame, error);
    *is_drawn = ok && decoder.codec->codec_id == AV_CODEC_ID_SVG;
    decoder_close(&decoder);
    if (ok && !converter_run(&converter, frame, picture, error)) {
        error_prefix(error, "%s: ", path);
        ok = false;
    }
    converter_free(&converter);
    av_frame_free(&frame);
    return ok;
}

bool image_read(const char *path, Picture *picture, Error *error)
{
    *picture = (Picture){0};
    return image_read_shape(path, picture, error);
}

bool image_read_shape(const char *path, Picture *picture, Error *error)
{
    bool is_drawn;
    const int side = picture->width ? picture->width : SHAPE_DRAWING;
    return read_picture(path, (DrawingSize){side, side, side}, picture, &is_drawn, error);
}

bool image_read_to_cover(const char *path, int width, int height, Picture *picture, bool *is_drawn, Error *error)
{
    return read_picture(path, (DrawingSize){width, height, LONGEST_DRAWING}, picture, is_drawn, error);
}

bool image_probe(const char *path, bool *moves, Error *error)
{
    Decoder decoder = {.drawing = {PROBED_DRAWING, PROBED_DRAWING, LONGEST_DRAWING}};
    AVFrame *frame = av_frame_alloc();
    const bool ok = decoder_open(&decoder, path, frame, error);
    *moves = ok && decoder_next(&decoder, frame);
    decoder_close(&decoder);
    av_frame_free(&frame);
    return ok;
}

bool image_write_png(const char *path, const Picture *picture, bool with_alpha, Error *error)
{
    AVPacket *png = png_encode(picture, with_alpha, false, error);
    const bool ok = png && file_write(path, NULL, 0, png->data, png->size, error);
    av_packet_free(&png);
    return ok;
}
