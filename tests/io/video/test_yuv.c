#include <libavutil/pixdesc.h>

#include "io/video/pictures.h"
#include "io/video/yuv.h"

/* The code value that BT.709 gives, before rounding. */
static double exact_code(const uint8_t *pixel, int plane, int bits)
{
    const double red = pixel[0] / 255.0, green = pixel[1] / 255.0, blue = pixel[2] / 255.0;
    const double luma = 0.2126 * red + 0.7152 * green + 0.0722 * blue;
    const double codes[] = {16 + 219 * luma, 128 + 224 * (blue - luma) / 1.8556, 128 + 224 * (red - luma) / 1.5748};
    return plane == 3 ? pixel[3] / 255.0 * ((1 << bits) - 1) : codes[plane] * (1 << (bits - 8));
}

static void assert_plane(const Picture *picture, const AVFrame *frame, int plane)
{
    const AVPixFmtDescriptor *layout = av_pix_fmt_desc_get(frame->format);
    const int bits = layout->comp[0].depth, side = plane == 1 || plane == 2 ? 1 << layout->log2_chroma_w : 1;
    for (int y = 0; y < picture->height; y += side)
        for (int x = 0; x < picture->width; x += side) {
            double sum = 0, weights = 0;
            for (int i = 0; i < side * side; i++) {
                const int column = min_int(x + i % side, picture->width - 1);
                const int row = min_int(y + i / side, picture->height - 1);
                const uint8_t *pixel = pixel_at(picture, column, row);
                const double weight = layout->nb_components == 4 ? pixel[3] + 1e-9 : 1;
                sum += weight * exact_code(pixel, plane, bits);
                weights += weight;
            }
            const uint8_t *codes = frame->data[plane] + y / side * frame->linesize[plane];
            assert_near(bits == 8 ? codes[x / side] : ((const uint16_t *)codes)[x / side], sum / weights, 0.501);
        }
}

static void every_sample_is_the_nearest_code(void **state)
{
    (void)state;
    const enum AVPixelFormat layouts[] = {AV_PIX_FMT_YUV420P, AV_PIX_FMT_YUVA420P, AV_PIX_FMT_YUV444P,
                                          AV_PIX_FMT_YUVA444P10};
    for (uint32_t seed = 6, trial = 0; trial < 60; trial++) {
        AVFrame *frame = av_frame_alloc();
        frame->width = random_int(&seed, 1, 400);
        frame->height = random_int(&seed, 1, 9);
        frame->format = layouts[trial % COUNT_OF(layouts)];
        assert_int_equal(av_frame_get_buffer(frame, 0), 0);
        const Picture picture = noise_picture(frame->width, frame->height, &seed);
        yuv_from_picture(&picture, frame);
        for (int plane = 0; plane < av_pix_fmt_count_planes(frame->format); plane++)
            assert_plane(&picture, frame, plane);
        free(picture.rgba);
        av_frame_free(&frame);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(every_sample_is_the_nearest_code)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
