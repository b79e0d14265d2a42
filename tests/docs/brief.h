/* Follows docs/artists/brief.md as a reader would, and judges the files as a client would. */
#pragma once

#include <stdlib.h>

#include "core/base/file.h"
#include "core/base/numbers.h"
#include "support/commands.h"

#define FFMPEG "ffmpeg -v error -y "

/* Pango sets an SVG's text, and keeps Fontconfig's configuration until the process ends. Only these commands overlook
 * that, so other tests still find our own leaks of Fontconfig's objects. */
#define WITH_PANGO_LEAKS                                                                                               \
    "{ cat '" SOURCE_DIR "/tests/sanitize/driver_leaks.txt'; echo leak:libfontconfig; } >leaks.txt && "                \
    "LSAN_OPTIONS=suppressions=leaks.txt:print_suppressions=0 "

/* `edit` is a script for sed -E, which may make the page's commands smaller. A window has no display, sees the video
 * in place of camera 0, and closes after a second. */
static inline void follow_the_brief(const char *edit)
{
    expect_run(0, "",
               "cp '" SOURCE_DIR "/docs/pictures/harbour.svg' . && " FFMPEG
               "-f lavfi -i sine=440:d=21 music.mp3 && " FFMPEG
               "-f lavfi -i color=gray:s=160x90:r=15:d=20 -f lavfi -i testsrc2=s=32x80:r=1 "
               "-lavfi 'overlay=x=60*t-32:y=10:shortest=1' visitors.mp4");
    expect_run(0, "6 commands",
               "sed -n '/^```sh/,/^```$/{/^undine/p}' '" SOURCE_DIR "/docs/artists/brief.md' | "
               "sed -E -e 's/--camera 0/--camera visitors.mp4 --seconds 1/' -e '%s' >brief.sh && " WITH_PANGO_LEAKS
               "SDL_VIDEODRIVER=offscreen SDL_AUDIODRIVER=dummy sh -e brief.sh && echo $(wc -l <brief.sh) commands",
               edit);
}

enum { FILM_PIXELS = 128 * 128, FRAME_BYTES = 3 * FILM_PIXELS };

/* Scaled to a square by picking pixels, so that no colours are mixed. */
typedef struct {
    uint8_t *rgb;
    size_t frames;
} Film;

static inline Film film_read(const char *name)
{
    Error error;
    size_t size;
    expect_run(0, "",
               FFMPEG "-i %s -vsync cfr -vf scale=128:128:flags=neighbor+accurate_rnd+full_chroma_int -pix_fmt rgb24 "
                      "-f rawvideo film.rgb",
               name);
    uint8_t *rgb = (uint8_t *)file_read(scratch_path("film.rgb"), 1 << 28, &size, &error);
    assert_ok(rgb, error);
    return (Film){rgb, size / FRAME_BYTES};
}

/* The share of a frame that is within `levels` of a colour. */
static inline double film_share(const Film *film, size_t frame, uint32_t colour, int levels)
{
    double count = 0;
    for (const uint8_t *pixel = film->rgb + frame * FRAME_BYTES; pixel < film->rgb + (frame + 1) * FRAME_BYTES;
         pixel += 3)
        count += abs(pixel[0] - (int)(colour >> 16)) <= levels && abs(pixel[1] - (int)(colour >> 8 & 255)) <= levels &&
                 abs(pixel[2] - (int)(colour & 255)) <= levels;
    return count / FILM_PIXELS;
}

static inline double film_change(const Film *film, size_t from, size_t to)
{
    double sum = 0;
    for (size_t at = 0; at < FRAME_BYTES; at++)
        sum += abs(film->rgb[from * FRAME_BYTES + at] - film->rgb[to * FRAME_BYTES + at]);
    return sum / FRAME_BYTES;
}

/* `levels` allows for the codec. */
static inline void check_loop(const char *name, int width, int height, int levels)
{
    char size[32];
    snprintf(size, sizeof size, "%d,%d", width, height);
    expect_run(0, size, "ffprobe -v error -of csv=p=0 -show_entries stream=width,height %s", name);
    const Film film = film_read(name);
    assert_between(film_share(&film, 0, 0xFFFFFF, levels), 0.7, 0.99);
    assert_between(film_share(&film, 0, 0xE4002B, levels), 0.005, 0.15);
    assert_between(film_share(&film, 0, 0x00205B, levels), 0.001, 0.1);
    double usual = 0;
    for (size_t frame = 1; frame < film.frames; frame++)
        usual += film_change(&film, frame - 1, frame) / (double)(film.frames - 1);
    assert_between(film_change(&film, film.frames - 1, 0), 0, 1.5 * usual);
    assert_between(film_change(&film, 0, film.frames * 35 / 100), 2, 255);
    free(film.rgb);
}

/* The visitor passes in the first three seconds, before any idle stroke. */
static inline void check_film(double seconds)
{
    expect_run(0, "audio", "ffprobe -v error -of csv=p=0 -show_entries stream=codec_type film.mp4");
    const ShellResult loudness =
        shell("ffmpeg -i film.mp4 -vn -af volumedetect -f null - 2>&1 | sed -n 's/.*mean_volume: //p'");
    assert_near(strtod(loudness.output, NULL), -21.1, 4); /* dB, of a sine at an eighth of full scale */
    const Film film = film_read("film.mp4");
    assert_between(film_change(&film, 0, (size_t)(2 / seconds * (double)film.frames)), 5, 255);
    free(film.rgb);
}
