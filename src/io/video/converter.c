#include "io/video/converter.h"

#include <libavutil/pixdesc.h>
#include <libswscale/swscale.h>
#include <string.h>

#include "core/base/numbers.h"
#include "io/video/alpha.h"
#include "io/video/decoder.h"
#include "io/video/pixels.h"

/* One of the eight EXIF orientations: the axes are swapped first, and then the result is mirrored. */
typedef struct {
    bool transpose, mirror_x, mirror_y;
} Orientation;

/* A display matrix takes (x, y) to (m[0] x + m[3] y, m[1] x + m[4] y). Other angles go to the nearest quarter turn. */
static Orientation orientation_of_matrix(const int32_t *m)
{
    if (llabs(m[1]) > llabs(m[0])) return (Orientation){true, m[3] < 0, m[1] < 0};
    return (Orientation){false, m[0] < 0, m[4] < 0};
}

static Orientation orientation_of(const AVFrame *frame)
{
    const AVFrameSideData *matrix = av_frame_get_side_data(frame, AV_FRAME_DATA_DISPLAYMATRIX);
    if (matrix && matrix->size >= 9 * sizeof(int32_t)) return orientation_of_matrix((const int32_t *)matrix->data);

    /* The WebP decoder makes no matrix of the EXIF orientation. */
    static const Orientation exif_orientations[] = {{0, 0, 0}, {0, 1, 0}, {0, 1, 1}, {0, 0, 1},
                                                    {1, 0, 0}, {1, 1, 0}, {1, 1, 1}, {1, 0, 1}};
    const AVDictionaryEntry *tag = av_dict_get(frame->metadata, "Orientation", NULL, 0);
    const long orientation = tag ? strtol(tag->value, NULL, 10) : 1;
    return exif_orientations[orientation >= 1 && orientation <= COUNT_OF(exif_orientations) ? orientation - 1 : 0];
}

/* Untagged video is read as players do: BT.709 from HD sizes up, else BT.601. */
static int matrix_of(const AVFrame *frame)
{
    if (frame->colorspace != AVCOL_SPC_UNSPECIFIED) return (int)frame->colorspace;
    if (hdr_needs_tone_map(frame)) return SWS_CS_BT2020;
    const bool high_definition = max_int(frame->width, frame->height) >= 1280 || frame->height > 576;
    return high_definition ? SWS_CS_ITU709 : SWS_CS_ITU601;
}

static bool has_full_range(const AVFrame *frame)
{
    if (frame->color_range != AVCOL_RANGE_UNSPECIFIED) return frame->color_range == AVCOL_RANGE_JPEG;
    const AVPixFmtDescriptor *layout = av_pix_fmt_desc_get(frame->format);
    return layout && (layout->nb_components < 3 || strncmp(layout->name, "yuvj", 4) == 0);
}

static bool has_alpha(const AVFrame *frame)
{
    const AVPixFmtDescriptor *layout = av_pix_fmt_desc_get(frame->format);
    return layout && layout->flags & AV_PIX_FMT_FLAG_ALPHA;
}

static Conversion conversion_for(const Converter *converter, const AVFrame *frame)
{
    double width = frame->width;
    const AVRational shape = frame->sample_aspect_ratio;
    if (converter->square_pixels && shape.num > 0 && shape.den > 0) width *= clamp(av_q2d(shape), 0.125, 8);
    const double scale = fmin(1, converter->request.longest_side / fmax(width, frame->height));
    const int row_step = decoder_is_interlaced(frame) ? 2 : 1;
    const bool is_hdr = hdr_needs_tone_map(frame);
    return (Conversion){.from_width = frame->width,
                        .from_height = divide_up(frame->height, row_step),
                        .layout = frame->format,
                        .matrix = matrix_of(frame),
                        .full_range = has_full_range(frame),
                        .to_width = max_int(1, (int)lround(width * scale)),
                        .to_height = max_int(1, (int)lround(frame->height * scale)),
                        .row_step = row_step,
                        .transfer = is_hdr ? (int)frame->color_trc : 0,
                        .primaries = is_hdr ? (int)frame->color_primaries : 0};
}

static bool open_scaler(Scaler *scaler, const Conversion *wanted, int width, int height, Error *error)
{
    /* The scaler writes past the ends of rows, so it gets a padded frame and not the picture. */
    AVFrame *result = scaler->result = av_frame_alloc();
    if (!result) return OUT_OF_MEMORY(error);
    result->width = width;
    result->height = height;
    result->format = wanted->transfer ? AV_PIX_FMT_RGBA64 : AV_PIX_FMT_RGBA;
    if (av_frame_get_buffer(result, 0) < 0) return OUT_OF_MEMORY(error);

    const int flags = SWS_BILINEAR | SWS_ACCURATE_RND | SWS_FULL_CHR_H_INT | SWS_FULL_CHR_H_INP;
    scaler->context = sws_getContext(wanted->from_width, wanted->from_height, wanted->layout, width, height,
                                     result->format, flags, NULL, NULL, NULL);
    if (!scaler->context)
        return REFUSE(error, "FFmpeg cannot convert these %dx%d pixels to RGB; save them as PNG or H.264",
                      wanted->from_width, wanted->from_height);
    const int *matrix = sws_getCoefficients(wanted->matrix), unchanged = 1 << 16;
    sws_setColorspaceDetails(scaler->context, matrix, wanted->full_range, matrix, 1, 0, unchanged, unchanged);
    return true;
}

/* The first frame's peak serves for all that follow, so that their brightness holds still. */
static bool prepare(Converter *converter, const AVFrame *frame, Error *error)
{
    const Conversion wanted = conversion_for(converter, frame);
    if (memcmp(&wanted, &converter->prepared, sizeof wanted) == 0) return true;
    converter_free(converter);
    const bool scales_alpha =
        has_alpha(frame) && (wanted.from_width != wanted.to_width || wanted.from_height != wanted.to_height);
    if (!open_scaler(&converter->scaler, &wanted, wanted.to_width, wanted.to_height, error) ||
        (scales_alpha && !open_scaler(&converter->unscaled, &wanted, wanted.from_width, wanted.from_height, error)))
        return false;
    if (wanted.transfer && !(converter->tone_map = hdr_tone_map_create(frame))) return OUT_OF_MEMORY(error);
    converter->prepared = wanted;
    return true;
}

static void copy_oriented(const AVFrame *from, Orientation orient, Picture *to)
{
    const ptrdiff_t step_x = orient.transpose ? from->linesize[0] : 4,
                    step_y = orient.transpose ? 4 : from->linesize[0];
    for (int y = 0; y < to->height; y++) {
        const uint8_t *line = from->data[0] + (orient.mirror_y ? to->height - 1 - y : y) * step_y;
        uint8_t *row = to->rgba + (size_t)y * to->width * 4;
        if (!orient.transpose && !orient.mirror_x) {
            memcpy(row, line, (size_t)to->width * 4);
            continue;
        }
        for (int x = 0; x < to->width; x++)
            memcpy(row + x * 4, line + (orient.mirror_x ? to->width - 1 - x : x) * step_x, 4);
    }
}

/* Nearest-neighbour scaling, because a mean across an edge would be a depth at which nothing stands. */
static bool scale_depth(const AVFrame *from, AVFrame *to, Error *error)
{
    const AVPixFmtDescriptor *layout = av_pix_fmt_desc_get(from->format);
    if (layout->nb_components != 1 || layout->comp[0].step != 2 || layout->flags & AV_PIX_FMT_FLAG_FLOAT)
        return REFUSE(error, "camera.finder = depth needs frames of 16-bit grey, and these are %s", layout->name);
    const int high = layout->flags & AV_PIX_FMT_FLAG_BE ? 0 : 1;
    for (int y = 0; y < to->height; y++) {
        const uint8_t *line = from->data[0] + (ptrdiff_t)((y + 0.5) * from->height / to->height) * from->linesize[0];
        for (int x = 0; x < to->width; x++) {
            const uint8_t *level = line + 2 * (ptrdiff_t)((x + 0.5) * from->width / to->width);
            memcpy(to->data[0] + y * to->linesize[0] + 4 * x, (const uint8_t[4]){level[high], level[1 - high], 0, 255},
                   4);
        }
    }
    return true;
}

/* Deinterlaces by scaling one field up, which needs no other frame and so adds no delay. */
static bool run_scaler(const Converter *converter, const Scaler *scaler, const AVFrame *frame, Error *error)
{
    int strides[4];
    for (int i = 0; i < COUNT_OF(strides); i++) strides[i] = frame->linesize[i] * converter->prepared.row_step;
    if (sws_scale(scaler->context, (const uint8_t *const *)frame->data, strides, 0, converter->prepared.from_height,
                  scaler->result->data, scaler->result->linesize) < 0)
        return REFUSE(error, "a frame is damaged; save the file again");
    if (converter->tone_map) hdr_tone_map_apply(converter->tone_map, scaler->result);
    return true;
}

static bool scale_frame(Converter *converter, const AVFrame *frame, Error *error)
{
    AVFrame *scaled = converter->scaler.result;
    if (converter->request.is_depth) return scale_depth(frame, scaled, error);
    if (!run_scaler(converter, &converter->scaler, frame, error)) return false;
    if (converter->unscaled.context && alpha_has_edges(scaled)) {
        if (!run_scaler(converter, &converter->unscaled, frame, error)) return false;
        alpha_remove_fringe(converter->unscaled.result, scaled);
    }
    if (converter->bleeds && has_alpha(frame)) alpha_bleed(scaled);
    return true;
}

bool converter_run(Converter *converter, const AVFrame *frame, Picture *picture, Error *error)
{
    if (!prepare(converter, frame, error) || !scale_frame(converter, frame, error)) return false;
    const AVFrame *scaled = converter->scaler.result;
    const Orientation orient = orientation_of(frame);
    if (!pixels_resize(picture, orient.transpose ? scaled->height : scaled->width,
                       orient.transpose ? scaled->width : scaled->height, error))
        return false;
    copy_oriented(scaled, orient, picture);
    return true;
}

static void close_scaler(Scaler *scaler)
{
    sws_freeContext(scaler->context);
    scaler->context = NULL;
    av_frame_free(&scaler->result);
}

void converter_free(Converter *converter)
{
    close_scaler(&converter->scaler);
    close_scaler(&converter->unscaled);
    free(converter->tone_map);
    converter->tone_map = NULL;
    converter->prepared = (Conversion){0};
}
