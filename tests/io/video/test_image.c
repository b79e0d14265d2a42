#include <libavutil/crc.h>
#include <libavutil/intreadwrite.h>
#include <stdio.h>

#include "io/video/image.h"
#include "io/video/pictures.h"
#include "sim/shapes/image_file.h"

static Picture read_scratch(const char *name)
{
    Picture picture;
    Error error;
    assert_ok(image_read(scratch_path(name), &picture, &error), error);
    return picture;
}

static void write_scratch(const char *name, const void *head, size_t head_size, const void *body, size_t body_size)
{
    Error error;
    assert_ok(file_write(scratch_path(name), head, head_size, body, body_size, &error), error);
}

static void assert_refused(const char *name, const char *part)
{
    Picture picture;
    Error error;
    assert_fails(image_read(scratch_path(name), &picture, &error), error, STATUS_BAD_INPUT, part);
    assert_contains(error.message, name);
    assert_null(strstr(error.message, ", or "));
    assert_null(picture.rgba);
}

static void any_picture_comes_back_from_png(void **state)
{
    (void)state;
    for (uint32_t seed = 1, trial = 0; trial < 24; trial++) {
        const int width = random_int(&seed, 1, 70), height = random_int(&seed, 1, 40), with_alpha = (int)trial % 2;
        const Picture written = noise_picture(width, height, &seed);
        Error error;
        assert_ok(image_write_png(scratch_path("noise.png"), &written, with_alpha, &error), error);
        for (size_t i = 3; !with_alpha && i < picture_bytes(&written); i += 4) written.rgba[i] = 255;
        const Picture read = read_scratch("noise.png");
        assert_same_picture(&read, &written);
        free(read.rgba);
        free(written.rgba);
    }
    run_quietly("grep -q sRGB noise.png && test -z \"$(ls | grep part)\"");
}

static void formats_and_depths_keep_their_colours(void **state)
{
    (void)state;
    static const struct {
        const char *options, *name;
        int channels, within;
    } files[] = {
        /* A newer FFmpeg rounds the palettes that it makes. */
        {"-pix_fmt rgba64be", "deep.png", 4, 1},
        {"-vf format=rgb24,split[a][b]\\;[a]palettegen[p]\\;[b][p]paletteuse", "palette.png", 3, NEWER_FFMPEG},
        {"-vf format=rgb24,split[a][b]\\;[a]palettegen[p]\\;[b][p]paletteuse", "palette.gif", 3, NEWER_FFMPEG},
        {"-q 1 -pix_fmt yuvj420p", "photo.JPG", 3, 3},
        {"-lossless 1", "exact.webp", 3, 0},
        {"-pix_fmt rgb48le", "deep.tiff", 3, 1},
        {"", "plain.bmp", 3, 0},
        {"", "suffix-only.tga", 4, 0},
        {"-f image2 -c:v png", "really-png.jpg", 4, 0},
    };
    for (int i = 0; i < COUNT_OF(files); i++) {
        char output[256];
        snprintf(output, sizeof output, "%s %s", files[i].options, files[i].name);
        make_quartered_file(67, 45, output);
        const Picture picture = read_scratch(files[i].name);
        assert_size(&picture, 67, 45);
        /* WebP forgets the colour of pixels that cannot be seen. */
        if (strstr(output, "webp")) memcpy((uint8_t *)quarter_centre(&picture, 3), quarter_colours[3], 3);
        assert_quarters(&picture, "0123", files[i].channels, files[i].within);
        free(picture.rgba);
    }
}

static void every_grey_level_is_kept(void **state)
{
    (void)state;
    uint8_t ramp[256];
    for (int i = 0; i < 256; i++) ramp[i] = (uint8_t)i;
    write_scratch("grey.pgm", "P5 256 1 255\n", 13, ramp, sizeof ramp);
    run_quietly(FFMPEG "-i grey.pgm grey.png -pix_fmt gray16be grey16.png -pix_fmt ya8 grey-alpha.png");
    const char *names[] = {"grey.pgm", "grey.png", "grey16.png", "grey-alpha.png"};
    for (int i = 0; i < COUNT_OF(names); i++) {
        const Picture picture = read_scratch(names[i]);
        for (int x = 0; x < 256; x++)
            for (int channel = 0; channel < 4; channel++)
                assert_near(pixel_at(&picture, x, 0)[channel], channel == 3 ? 255 : x, i == 2);
        free(picture.rgba);
    }
}

/* One flat block for each ink. Adobe stores 255 for no ink; this has the inks of orange: 0, 50, 100 and 0%. */
static void cmyk_jpeg_becomes_rgb(void **state)
{
    (void)state;
    uint8_t head[87] = "\xff\xd8\xff\xee\0\016Adobe\0\x64\0\0\0\0\0\xff\xdb\0\x43\0";
    memset(head + 23, 8, 64);
    /* The DC codes are 00 for no change, 01 for 7 bits and 10 for 8 bits; the one AC code, 0, ends a block. */
    static const char body[] = "\xff\xc0\0\x14\x08\0\x08\0\x08\x04\x43\x11\0\x4d\x11\0\x59\x11\0\x4b\x11\0"
                               "\xff\xc4\0\x16\x00\0\3\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\7\x08"
                               "\xff\xc4\0\x14\x10\1\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0"
                               "\xff\xda\0\x0e\x04\x43\0\x4d\0\x59\0\x4b\0\0\x3f\0"
                               "\x7f\x84\xfe\x7f\xbf\xff\xd9";
    write_scratch("print.jpg", head, sizeof head, body, sizeof body - 1);
    const Picture picture = read_scratch("print.jpg");
    const uint8_t orange[4] = {255, 128, 0, 255};
    for (int channel = 0; channel < 4; channel++) assert_near(pixel_at(&picture, 4, 4)[channel], orange[channel], 2);
    free(picture.rgba);
}

static void every_exif_orientation_comes_upright(void **state)
{
    (void)state;
    make_quartered_file(64, 32, "-q 1 plain.jpg");
    size_t size;
    uint8_t *jpeg = scratch_bytes("plain.jpg", &size);
    const char *orders[] = {"0123", "1032", "3210", "2301", "0213", "2031", "3120", "1302"};
    for (int orientation = 1; orientation <= 8; orientation++) {
        uint8_t head[38] = "\xff\xd8\xff\xe1\0\042Exif\0\0MM\0*\0\0\0\x08\0\1\x01\x12\0\3\0\0\0\1";
        head[31] = (uint8_t)orientation;
        write_scratch("turned.jpg", head, sizeof head, jpeg + 2, size - 2);
        const Picture picture = read_scratch("turned.jpg");
        assert_size(&picture, orientation > 4 ? 32 : 64, orientation > 4 ? 64 : 32);
        assert_quarters(&picture, orders[orientation - 1], 3, 3);
        free(picture.rgba);
    }
    free(jpeg);
}

static void a_webp_comes_upright(void **state)
{
    (void)state;
    make_quartered_file(64, 32, "-vf format=rgb24 -lossless 1 plain.webp");
    size_t size;
    uint8_t *webp = scratch_bytes("plain.webp", &size);
    uint8_t head[64] = "RIFF....WEBPVP8X\x0a\0\0\0\x08\0\0\0\x3f\0\0\x1f\0\0"
                       "EXIF\x1a\0\0\0MM\0*\0\0\0\x08\0\1\x01\x12\0\3\0\0\0\1\0\6";
    /* The chunks of the plain file follow, without its 12 bytes of header. */
    AV_WL32(head + 4, sizeof head - 8 + size - 12);
    write_scratch("turned.webp", head, sizeof head, webp + 12, size - 12);
    const Picture picture = read_scratch("turned.webp");
    assert_size(&picture, 32, 64);
    assert_quarters(&picture, "2031", 3, 0);
    free(picture.rgba);
    free(webp);
}

static void names_are_only_names(void **state)
{
    (void)state;
    assert_int_equal(chdir(scratch_path("")), 0);
    run_quietly("mkdir http:");
    const char *names[] = {"100%.png", "frame%03d.png", "12:30.png",    "-dash.png", "concat:a.png|b.png",
                           "pipe:0",   "file:x.png",    "http://x.png", "*{a}?.png", "wäßrig 水.png"};
    for (uint32_t seed = 7, i = 0; i < COUNT_OF(names); i++) {
        Picture written = noise_picture(5, 3, &seed), read;
        Error error;
        assert_fails(image_read(names[i], &read, &error), error, STATUS_BAD_INPUT, "No such file");
        assert_ok(image_write_png(names[i], &written, true, &error) && image_read(names[i], &read, &error), error);
        assert_same_picture(&read, &written);
        free(read.rgba);
        free(written.rgba);
    }
}

static void what_is_no_picture_is_refused(void **state)
{
    (void)state;
    make_quartered_file(256, 256, "-vf noise=alls=40 whole.jpg whole.png");
    run_quietly("mkdir folder.png && mkfifo pipe.png && : > empty.png && yes words | head -999 > notes.txt && "
                "cp notes.txt notes.png && head -c 2000 whole.jpg > cut.jpg && head -c 300 whole.png > cut.png && "
                "printf 'ffconcat version 1.0\\nfile whole.png\\n' > list.png && " FFMPEG
                "-f lavfi -i sine=d=0.1 a.wav");
    assert_refused("folder.png", "name a file");
    assert_refused("pipe.png", "name a file");
    assert_refused("empty.png", "empty");
    run_quietly(FFMPEG "-f lavfi -i testsrc=s=32x32:d=0.2 whole.mp4 -c:v libwebp_anim moving.webp && "
                       "head -c 900 whole.mp4 > cut.mp4 && printf '\\0\\0\\0\\20ftypheic\\0\\0\\0\\0' > phone.heic && "
                       "(head -c 60 whole.png; yes | head -c 99; tail -c +160 whole.png) > spoilt.png && "
                       "echo '<svg xmlns=\"http://www.w3.org/2000/svg\"><g></svg>' > spoilt.svg");
    static const char *const causes[][2] = {{"notes.txt", "is not a picture"},
                                            {"notes.png", "is not a picture"},
                                            {"list.png", "is a playlist"},
                                            {"a.wav", "has no picture"},
                                            {"cut.jpg", "cut off"},
                                            {"cut.png", "cut off"},
                                            {"cut.mp4", "cut off"},
                                            {"spoilt.png", "is damaged;"},
                                            {"spoilt.svg", "is damaged;"},
                                            {"phone.heic", "HEIC"}};
    for (int i = 0; i < COUNT_OF(causes); i++) assert_refused(causes[i][0], causes[i][1]);
    if (!NEWER_FFMPEG) assert_refused("moving.webp", "animated WebP");

    Picture picture;
    Error error;
    assert_fails(image_file_read(scratch_path("notes.png"), &picture, &error), error, STATUS_BAD_INPUT, "is no PNG");
    assert_fails(image_file_read(scratch_path("cut.png"), &picture, &error), error, STATUS_BAD_INPUT, "is damaged;");
}

static void a_huge_picture_is_refused_with_the_limit(void **state)
{
    (void)state;
    make_quartered_file(8, 8, "small.png");
    size_t size;
    uint8_t *png = scratch_bytes("small.png", &size);
    const uint32_t sides[] = {8193, 15000, 100000};
    for (int i = 0; i < COUNT_OF(sides); i++) {
        AV_WB32(png + 16, sides[i]);
        AV_WB32(png + 20, sides[i]);
        AV_WB32(png + 29, ~av_crc(av_crc_get_table(AV_CRC_32_IEEE_LE), UINT32_MAX, png + 12, 17));
        write_scratch("huge.png", NULL, 0, png, size);
        char cause[64];
        snprintf(cause, sizeof cause, "is %ux%u, above the limit", sides[i], sides[i]);
        assert_refused("huge.png", cause);
        assert_refused("huge.png", "8192x8192");
        Picture picture;
        Error error;
        assert_fails(image_file_read(scratch_path("huge.png"), &picture, &error), error, STATUS_BAD_INPUT, "more than");
    }
    free(png);
}

static void a_failed_write_keeps_the_older_file(void **state)
{
    (void)state;
    uint32_t seed = 3;
    const Picture picture = noise_picture(64, 64, &seed);
    Error error;
    assert_fails(image_write_png(scratch_path("none/a.png"), &picture, false, &error), error, STATUS_BAD_INPUT,
                 "folder");
    const char *path = scratch_file("dear.png", "dear");
    signal(SIGXFSZ, SIG_IGN);
    limit_file_size(4096);
    const bool written = image_write_png(path, &picture, false, &error);
    limit_file_size(RLIM_INFINITY);
    assert_fails(written, error, STATUS_FAILED, "write elsewhere");
    assert_string_equal(shell("cat dear.png*").output, "dear");
    free(picture.rgba);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_picture_comes_back_from_png),
        cmocka_unit_test(formats_and_depths_keep_their_colours),
        cmocka_unit_test(every_grey_level_is_kept),
        cmocka_unit_test(cmyk_jpeg_becomes_rgb),
        cmocka_unit_test(every_exif_orientation_comes_upright),
        cmocka_unit_test(a_webp_comes_upright),
        cmocka_unit_test(names_are_only_names),
        cmocka_unit_test(what_is_no_picture_is_refused),
        cmocka_unit_test(a_huge_picture_is_refused_with_the_limit),
        cmocka_unit_test(a_failed_write_keeps_the_older_file),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
