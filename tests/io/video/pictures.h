/* Pictures to test with, and ffmpeg's own view of a file to compare them with. */
#pragma once

#include <libavformat/version.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "core/base/file.h"
#include "core/base/numbers.h"
#include "core/base/picture.h"
#include "support/support.h"

#define NEWER_FFMPEG (LIBAVFORMAT_VERSION_MAJOR >= 60)
#define FFMPEG "ffmpeg -nostdin -v error -y "

/* Runs a command line that must succeed and print nothing. */
#define run_quietly(...)                                                                                               \
    do {                                                                                                               \
        const ShellResult ran = shell(__VA_ARGS__);                                                                    \
        assert_string_equal(ran.output, "");                                                                           \
        assert_int_equal(ran.status, 0);                                                                               \
    } while (0)

#define assert_fails(call, error, wanted_status, part)                                                                 \
    do {                                                                                                               \
        if (call) stop_test(__FILE__, __LINE__, "%s did not fail", #call);                                             \
        assert_contains((error).message, part);                                                                        \
        assert_int_equal((error).status, wanted_status);                                                               \
    } while (0)

static inline int random_int(uint32_t *seed, int low, int high)
{
    return min_int((int)random_between(seed, (float)low, (float)high + 1), high);
}

static inline uint8_t *pixel_at(const Picture *picture, int x, int y)
{
    return picture->rgba + ((size_t)y * picture->width + x) * 4;
}

static inline Picture grey_picture(int width, int height, int level)
{
    Picture picture = {width, height, malloc((size_t)width * height * 4)};
    if (!picture.rgba) stop_test(__FILE__, __LINE__, "out of memory");
    memset(picture.rgba, level, picture_bytes(&picture));
    return picture;
}

static inline Picture noise_picture(int width, int height, uint32_t *seed)
{
    const Picture picture = grey_picture(width, height, 0);
    for (size_t i = 0; i < picture_bytes(&picture); i++) picture.rgba[i] = (uint8_t)random_int(seed, 0, 255);
    return picture;
}

/* Strong colours, which a wrong matrix or range moves far, and four levels of alpha. */
static const uint8_t quarter_colours[4][4] = {
    {230, 30, 20, 255}, {20, 200, 60, 170}, {30, 60, 220, 85}, {40, 40, 40, 0}};

static inline Picture quartered_picture(int width, int height)
{
    const Picture picture = grey_picture(width, height, 0);
    for (int y = 0; y < height; y++)
        for (int x = 0; x < width; x++)
            memcpy(pixel_at(&picture, x, y), quarter_colours[(2 * y >= height) * 2 + (2 * x >= width)], 4);
    return picture;
}

static inline const uint8_t *quarter_centre(const Picture *picture, int quarter)
{
    return pixel_at(picture, picture->width * (1 + quarter % 2 * 2) / 4, picture->height * (1 + quarter / 2 * 2) / 4);
}

/* `order` names the colour in each quarter, row by row: "0123" is upright. */
static inline void assert_quarters(const Picture *picture, const char *order, int channels, int within)
{
    for (int quarter = 0; quarter < 4; quarter++)
        for (int channel = 0; channel < channels; channel++)
            assert_near(quarter_centre(picture, quarter)[channel], quarter_colours[order[quarter] - '0'][channel],
                        within);
}

static inline void assert_size(const Picture *picture, int width, int height)
{
    assert_int_equal(picture->width, width);
    assert_int_equal(picture->height, height);
}

static inline void assert_same_picture(const Picture *picture, const Picture *wanted)
{
    assert_size(picture, wanted->width, wanted->height);
    assert_true(memcmp(picture->rgba, wanted->rgba, picture_bytes(wanted)) == 0);
}

static inline uint8_t *scratch_bytes(const char *name, size_t *size)
{
    Error error;
    char *bytes = file_read(scratch_path(name), 1 << 28, size, &error);
    assert_ok(bytes, error);
    return (uint8_t *)bytes;
}

/* Makes a file of quartered pictures with ffmpeg. `output` is its options and name. */
static inline void make_quartered_file(int width, int height, const char *output)
{
    const Picture picture = quartered_picture(width, height);
    Error error;
    assert_ok(file_write(scratch_path("quarters.raw"), NULL, 0, picture.rgba, picture_bytes(&picture), &error), error);
    free(picture.rgba);
    run_quietly(FFMPEG "-f rawvideo -pix_fmt rgba -s %dx%d -i quarters.raw %s", width, height, output);
}

/* Stands in for a disk with so much room; RLIM_INFINITY lifts it. */
static inline void limit_file_size(rlim_t bytes)
{
    struct rlimit limit;
    assert_int_equal(getrlimit(RLIMIT_FSIZE, &limit), 0);
    limit.rlim_cur = bytes < limit.rlim_max ? bytes : limit.rlim_max;
    assert_int_equal(setrlimit(RLIMIT_FSIZE, &limit), 0);
}

/* Polls until the condition holds. The limit only keeps a broken build from hanging. */
#define await(condition)                                                                                               \
    for (int polls = 0; !(condition); usleep(2000))                                                                    \
        if (++polls > 30000) stop_test(__FILE__, __LINE__, "never came true: %s", #condition)
