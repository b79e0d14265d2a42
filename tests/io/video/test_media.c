/* Pictures and video as people bring them: transparent, drawn, HDR and interlaced. */
#include <libavutil/crc.h>
#include <libavutil/intreadwrite.h>
#include <stdio.h>

#include "core/base/srgb.h"
#include "core/base/text.h"
#include "io/camera/camera.h"
#include "io/video/image.h"
#include "io/video/pictures.h"
#include "io/video/pixels.h"
#include "sim/shapes/cutout.h"
#include "sim/shapes/image_file.h"

enum { GREY = 0, RGB = 2, PALETTE = 3, WIDTH = 16 };

static Picture read_scratch(const char *name)
{
    Picture picture;
    Error error;
    assert_ok(image_read(scratch_path(name), &picture, &error), error);
    return picture;
}

static Picture first_frame(const char *name, int longest_side)
{
    Error error;
    Camera *camera = camera_open(scratch_path(name), longest_side, &error);
    assert_ok(camera, error);
    CameraFrame frame;
    Picture picture = {0};
    camera_take(camera, 0, true, &frame);
    assert_ok(pixels_copy(&picture, &frame.picture, &error), error);
    camera_close(camera);
    return picture;
}

static void add_chunk(Text *png, const char *name, const uint8_t *data, uint32_t length)
{
    uint8_t chunk[12 + 768];
    AV_WB32(chunk, length);
    memcpy(mempcpy(chunk + 4, name, 4), data, length);
    AV_WB32(chunk + 8 + length, ~av_crc(av_crc_get_table(AV_CRC_32_IEEE_LE), UINT32_MAX, chunk + 4, 4 + length));
    text_add(png, (const char *)chunk, 12 + length);
}

/* One row of grey levels, in which `hidden` is transparent. zlib's stream is one stored block, and then Adler's sums.
 */
static void write_png(const char *name, int type, int bits, const int levels[WIDTH], int hidden)
{
    const int channels = type == RGB ? 3 : 1, row = 1 + WIDTH * channels * bits / 8, most = (1 << bits) - 1;
    uint8_t stream[128] = {0x78, 1, 1, (uint8_t)row, 0, (uint8_t)~row, 0xff}, *pixels = stream + 8, table[768];
    for (int i = 0; i < WIDTH * channels * bits; i++)
        pixels[i / 8] |= (uint8_t)((levels[i / bits / channels] >> (bits - 1 - i % bits) & 1) << (7 - i % 8));
    uint32_t low = 1, high = 0;
    for (int i = 0; i < row; i++) high += low += stream[7 + i];
    AV_WB32(stream + 7 + row, high % 65521 << 16 | low);

    Text png = {0};
    text_print(&png, "\x89PNG\r\n\x1a\n");
    add_chunk(&png, "IHDR", (uint8_t[13]){0, 0, 0, WIDTH, 0, 0, 0, 1, (uint8_t)bits, (uint8_t)type}, 13);
    if (type == PALETTE) {
        for (int i = 0; i < 3 * (most + 1); i++) table[i] = (uint8_t)(i / 3 * 255 / most);
        add_chunk(&png, "PLTE", table, 3 * (most + 1));
        for (int i = 0; i <= hidden; i++) table[i] = i == hidden ? 0 : 255;
    } else
        for (int i = 0; i < channels; i++) AV_WB16(table + 2 * i, hidden);
    add_chunk(&png, "tRNS", table, type == PALETTE ? hidden + 1 : 2 * channels);
    add_chunk(&png, "IDAT", stream, 11 + row);
    add_chunk(&png, "IEND", stream, 0);
    Error error;
    assert_ok(file_write(scratch_path(name), NULL, 0, png.chars, png.length, &error), error);
    free(png.chars);
}

static void a_png_of_any_depth_keeps_its_transparent_level(void **state)
{
    static const int kinds[][2] = {{GREY, 1},    {GREY, 2},    {GREY, 4},    {GREY, 8}, {GREY, 16}, {PALETTE, 1},
                                   {PALETTE, 2}, {PALETTE, 4}, {PALETTE, 8}, {RGB, 8},  {RGB, 16}};
    uint32_t seed = 12;
    for (int trial = 0; trial < 4 * COUNT_OF(kinds); trial++) {
        const int type = kinds[trial / 4][0], bits = kinds[trial / 4][1], most = (1 << bits) - 1;
        int levels[WIDTH];
        for (int x = 0; x < WIDTH; x++) levels[x] = random_int(&seed, 0, most);
        const int hidden = levels[random_int(&seed, 1, WIDTH - 1)];
        levels[0] = hidden ^ 1;
        write_png("keyed.png", type, bits, levels, hidden);
        Picture pictures[3] = {read_scratch("keyed.png"), first_frame("keyed.png", 640)};
        Error error;
        assert_ok(image_file_read(scratch_path("keyed.png"), &pictures[2], &error), error);
        for (int i = 0; i < COUNT_OF(pictures); i++) {
            for (int x = 0; x < WIDTH; x++) {
                const uint8_t *pixel = pixel_at(&pictures[i], x, 0);
                if (levels[x] == hidden ? pixel[3] != 0
                                        : pixel[3] != 255 || fabs(pixel[1] - 255.0 * levels[x] / most) > 1.5)
                    stop_test(__FILE__, __LINE__, "reader %d, type %d, %d bits: level %d gives %d with alpha %d", i,
                              type, bits, levels[x], pixel[1], pixel[3]);
            }
            free(pictures[i].rgba);
        }
    }
}

/* Returns how many pixels are partly transparent. All that can be seen must have this colour. */
static int expect_colour(const Picture *picture, const uint8_t colour[3], int least_alpha, int within)
{
    int edge = 0;
    for (const uint8_t *pixel = picture->rgba; pixel < picture->rgba + picture_bytes(picture); pixel += 4) {
        edge += pixel[3] > 0 && pixel[3] < 255;
        for (int k = 0; k < 3 && pixel[3] >= least_alpha; k++) assert_near(pixel[k], colour[k], within);
    }
    return edge;
}

static void hidden_colours_reach_neither_a_scaled_video_nor_a_shape(void **state)
{
    static const uint8_t orange[4] = {250, 130, 10, 255};
    uint32_t seed = 4;
    const Picture spotted = noise_picture(96, 64, &seed);
    for (uint8_t *pixel = spotted.rgba; pixel < spotted.rgba + picture_bytes(&spotted); pixel += 4) {
        if (pixel[3] < 100) memcpy(pixel, orange, 4);
        if (pixel[3] < 255 || memcmp(pixel, orange, 4) != 0) pixel[3] = 0;
    }
    Error error;
    assert_ok(image_write_png(scratch_path("spotted.png"), &spotted, true, &error), error);
    free(spotted.rgba);
    run_quietly(FFMPEG "-i spotted.png -c:v qtrle spotted.mov -c:v ffv1 spotted.mkv");
    for (int trial = 0; trial < 6; trial++) {
        const Picture scaled = first_frame(trial % 2 ? "spotted.mov" : "spotted.mkv", random_int(&seed, 16, 90));
        assert_true(expect_colour(&scaled, orange, 1, 2) > 50);
        free(scaled.rgba);
    }
    /* At its own size, a bilinear sample that can be seen finds no other colour. */
    const Picture frame = first_frame("spotted.mov", 96);
    for (int i = 0; i < 95 * 63; i++) {
        int alpha = 0;
        for (int k = 0; k < 4; k++) alpha += pixel_at(&frame, i % 95 + k % 2, i / 95 + k / 2)[3];
        for (int k = 0; k < 4 && alpha; k++)
            assert_memory_equal(pixel_at(&frame, i % 95 + k % 2, i / 95 + k / 2), orange, 3);
    }
    free(frame.rgba);
    Part part = {.mask = -1};
    snprintf(part.image, sizeof part.image, "%s", scratch_path("spotted.png"));
    Picture cutout;
    assert_ok(cutout_make(&part, true, image_read, &cutout, &error), error);
    expect_colour(&cutout, orange, 0, 0);
    free(cutout.rgba);
}

static void a_webm_keeps_its_alpha(void **state)
{
    make_quartered_file(64, 64, "-c:v libvpx-vp9 -lossless 1 -pix_fmt yuva420p keyed.webm");
    const Picture picture = read_scratch("keyed.webm");
    assert_quarters(&picture, "0123", 4, 3);
    free(picture.rgba);
}

/* A disc that is drawn at its size has an edge of one pixel, and at most 8 pixels of it for each of its radius. */
static void an_svg_is_drawn_at_the_size_of_its_use(void **state)
{
    static const uint8_t colour[3] = {255, 204, 51};
    static const int widths[] = {12, 300, 90000};
    for (int i = 0; i < COUNT_OF(widths); i++) {
        char text[300];
        snprintf(text, sizeof text,
                 "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' viewBox='0 0 3 2'>"
                 "<circle cx='1.5' cy='1' r='0.75' fill='#fc3'/></svg>",
                 widths[i], widths[i] * 2 / 3);
        Picture pictures[3] = {{0}};
        bool is_drawn;
        Error error;
        assert_ok(image_read_to_cover(scratch_file("disc.svg", text), 600, 300, &pictures[0], &is_drawn, &error),
                  error);
        assert_true(is_drawn);
        pictures[1] = first_frame("disc.svg", 480);
        pictures[2] = read_scratch("disc.svg");
        for (int k = 0; k < COUNT_OF(pictures); k++) {
            assert_int_equal(pictures[k].width, ((const int[]){600, 480, CUTOUT_LONGEST_SIDE})[k]);
            assert_near(pictures[k].height, pictures[k].width * 2.0 / 3, 0.5);
            assert_between(expect_colour(&pictures[k], colour, 64, 2) / (pictures[k].width / 4.0), 4, 8);
            free(pictures[k].rgba);
        }
    }
}

static Picture hdr_picture(const char *transfer, const char *source)
{
    run_quietly(FFMPEG "-f lavfi -i \"%s\" -frames 1 -color_trc %s -color_primaries bt2020 -colorspace bt2020nc "
                       "-color_range tv -c:v libx265 -x265-params lossless=1:log-level=none hdr.mov",
                source, transfer);
    return read_scratch("hdr.mov");
}

/* Both signals put 18% grey, 26 cd/m², at 38%. Reference white, 203 cd/m², is at 75% in HLG and at 58% in PQ. */
static void hdr_keeps_its_midtones_and_fits_its_highlights(void **state)
{
    static const char ramp[] = "color=s=200x16,format=yuv420p10,geq=lum=64+876*X/200:cb=512:cr=512";
    for (int is_pq = 0; is_pq < 2; is_pq++) {
        const Picture picture = hdr_picture(is_pq ? "smpte2084" : "arib-std-b67", ramp);
        assert_in_range(pixel_at(&picture, 0, 8)[1], 0, 1);
        assert_near(pixel_at(&picture, 2 * 38, 8)[1], 255 * linear_to_srgb(26.0 / 203), 2);
        assert_between(pixel_at(&picture, 2 * (is_pq ? 58 : 75), 8)[1], 220, 240);
        assert_int_equal(pixel_at(&picture, 199, 8)[1], 255);
        for (int x = 1; x < picture.width; x++) {
            assert_between(pixel_at(&picture, x, 8)[1] - pixel_at(&picture, x - 1, 8)[1], 0, 5);
            assert_near(pixel_at(&picture, x, 8)[0], pixel_at(&picture, x, 8)[2], 1);
        }
        free(picture.rgba);
    }
}

/* zimg takes sRGB to PQ and BT.2020. These colours lie below the knee, so they must come back. */
static void hdr_gives_back_the_colours_that_went_in(void **state)
{
    uint32_t seed = 9;
    for (int trial = 0; trial < 3; trial++) {
        int colour[3];
        for (int k = 0; k < 3; k++) colour[k] = random_int(&seed, 40, k == trial ? 170 : 100);
        char source[300];
        snprintf(source, sizeof source,
                 "color=s=16x16,format=gbrp,geq=r=%d:g=%d:b=%d,zscale=tin=iec61966-2-1:pin=bt709:min=gbr:rin=pc:"
                 "t=smpte2084:p=bt2020:m=bt2020nc:r=tv:npl=203,format=yuv420p10",
                 colour[0], colour[1], colour[2]);
        const Picture picture = hdr_picture("smpte2084", source);
        for (int k = 0; k < 3; k++) assert_near(pixel_at(&picture, 8, 8)[k], colour[k], 3);
        free(picture.rgba);
    }
}

/* The greatest difference between a pixel and the one below it. */
static int combing(Picture picture)
{
    int most = 0;
    for (int y = 1; y < picture.height; y++)
        for (int x = 0; x < picture.width; x++)
            most = max_int(most, abs(pixel_at(&picture, x, y)[1] - pixel_at(&picture, x, y - 1)[1]));
    free(picture.rgba);
    return most;
}

/* An upright edge that moves by 12 pixels from one field to the next. */
static void interlaced_video_has_no_combs(void **state)
{
    static const char *const files[][2] = {
        {"-c:v mpeg2video -q 1 -flags +ilme+ildct -top 1", "fields.ts"},
        {"-c:v libx264 -crf 5 -flags +ilme+ildct -top 0", "fields.mp4"},
        {"-c:v prores_ks -flags +ildct", "fields.mov"},
        {"-c:v huffyuv -pix_fmt yuv422p -field_order tt", "fields.mkv"},
        {"-frames 1 -flags +ildct", "adam7.png"},
        {"-vf setfield=prog -c:v libx264 -crf 5", "progressive.mp4"},
    };
    for (int i = 0; i < COUNT_OF(files); i++) {
        run_quietly(FFMPEG "-f lavfi -i \"color=s=96x64:r=50:d=0.2,geq=lum='if(lt(X,32+12*N),235,16)':cb=128:cr=128,"
                           "tinterlace=interleave_top\" %s %s",
                    files[i][0], files[i][1]);
        const bool has_fields = files[i][1][0] == 'f';
        const Picture still = read_scratch(files[i][1]);
        assert_size(&still, 96, 64);
        assert_between(combing(still), has_fields ? 0 : 240, has_fields ? 16 : 255);
        if (has_fields) assert_between(combing(first_frame(files[i][1], 80)), 0, 16);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_png_of_any_depth_keeps_its_transparent_level),
        cmocka_unit_test(hidden_colours_reach_neither_a_scaled_video_nor_a_shape),
        cmocka_unit_test(a_webm_keeps_its_alpha),
        cmocka_unit_test(an_svg_is_drawn_at_the_size_of_its_use),
        cmocka_unit_test(hdr_keeps_its_midtones_and_fits_its_highlights),
        cmocka_unit_test(hdr_gives_back_the_colours_that_went_in),
        cmocka_unit_test(interlaced_video_has_no_combs),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
