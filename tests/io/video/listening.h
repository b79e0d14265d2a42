/* Click tracks, and a file's sound as ffmpeg hears it. */
#pragma once

#include <stdlib.h>

#include "core/base/file.h"
#include "io/video/soundtrack.h"
#include "support/support.h"

/* A click of 10 ms in the middle of each second, in a file of 44.1 kHz. Takes the length and the name. */
#define MAKE_CLICKS                                                                                                    \
    "ffmpeg -nostdin -v error -y -f lavfi -i \"aevalsrc='0.8*sin(2*PI*2000*t)*between(mod(t,1),0.5,0.51)':d=%g\" %s"

typedef struct {
    float *samples; /* of the left channel; the caller frees them */
    int count;
    double start; /* the first sample's time after the first picture's, in seconds */
} Heard;

static inline double first_time(const char *name, char stream)
{
    return strtod(shell("ffprobe -v error -select_streams %c -show_entries frame=pts_time -of csv=p=0 "
                        "-read_intervals %%+#3 '%s'",
                        stream, name)
                      .output,
                  NULL);
}

static inline Heard listen_to(const char *name)
{
    const ShellResult ran =
        shell("ffmpeg -nostdin -v error -y -i '%s' -vn -af 'pan=mono|c0=c0' -f f32le heard.raw", name);
    assert_string_equal(ran.output, "");
    Error error;
    size_t size;
    float *samples = (void *)file_read(scratch_path("heard.raw"), 1 << 28, &size, &error);
    assert_ok(samples, error);
    return (Heard){samples, (int)(size / sizeof(float)), first_time(name, 'a') - first_time(name, 'v')};
}

/* The time of the first loud sample after this one, or NaN. */
static inline double click_after(const Heard *heard, double seconds)
{
    for (int i = (int)fmax(0, (seconds - heard->start) * SOUND_RATE); i < heard->count; i++)
        if (fabsf(heard->samples[i]) > 0.3) return heard->start + (double)i / SOUND_RATE;
    return NAN;
}
