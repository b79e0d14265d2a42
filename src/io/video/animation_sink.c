#include "io/video/animation_sink.h"

#include <strings.h>

#include "core/base/numbers.h"
#include "io/system/log.h"
#include "io/video/gif_writer.h"
#include "io/video/pixels.h"
#include "io/video/webp_writer.h"

typedef struct {
    const AnimationFormat *format;
    GrowingFile file;
    void *writer;
    double fps;
    int64_t most_frames, frames;
    int64_t ticks; /* written so far */
    Picture held;  /* the latest, whose duration is not known yet */
    FlatColours flat;
    bool is_broken, is_full;
} AnimationSink;

const AnimationFormat *animation_format_of(const char *path)
{
    const AnimationFormat *const formats[] = {&gif_format, &webp_format};
    const char *suffix = strrchr(path, '.');
    for (int i = 0; suffix && i < COUNT_OF(formats); i++)
        if (strcasecmp(suffix, formats[i]->suffix) == 0) return formats[i];
    return NULL;
}

static int64_t most_frames(const AnimationFormat *format, const RecorderSettings *settings)
{
    return (int64_t)(format->most_total_pixels / settings->width / settings->height);
}

bool animation_sink_check(const AnimationFormat *format, const RecorderSettings *settings, Error *error)
{
    const int width = settings->width, height = settings->height;
    if (width * height > format->most_pixels || max_int(width, height) > format->longest_side)
        return REFUSE(error,
                      "%dx%d is too large for a %s, which may have %.1f million pixels, and %d on a side: choose a "
                      "smaller --size, or write .mp4",
                      width, height, format->name, format->most_pixels / 1e6, format->longest_side);
    if (settings->fps > format->highest_fps)
        return REFUSE(error, "browsers play a %s of %g frames/s in slow motion: choose --fps %g or less, or write .mp4",
                      format->name, settings->fps, format->highest_fps);
    const int64_t most = most_frames(format, settings);
    return settings->frames <= most ||
           REFUSE(error,
                  "%lld frames of %dx%d are too many for a %s, which may have %g billion pixels in all, or %.1f s at "
                  "this size: choose fewer --seconds, a smaller --size or a lower --fps, or write .mp4",
                  (long long)settings->frames, width, height, format->name, format->most_total_pixels / 1e9,
                  floor(10 * (double)most / settings->fps) / 10);
}

/* Each frame's end is rounded, and not its duration, so no error builds up: a GIF of 30 frames/s has 3, 4, 3 ticks. */
static bool write_held(AnimationSink *sink, Error *error)
{
    const AnimationFormat *format = sink->format;
    const int64_t end = llround((double)sink->frames * format->ticks_per_second / sink->fps);
    while (sink->held.rgba && sink->ticks < end && !sink->is_broken) {
        const int ticks = (int)fmin((double)(end - sink->ticks), format->most_ticks);
        sink->is_broken = !format->write(sink->writer, &sink->held, &sink->flat, ticks, error);
        sink->ticks += ticks;
    }
    return !sink->is_broken;
}

static bool write_picture(void *context, const Picture *picture, int64_t index, Error *error)
{
    AnimationSink *sink = context;
    if (index >= sink->most_frames && sink->held.rgba) {
        if (!sink->is_full)
            log_note("a %s of this size holds %.1f s, so the recording ends there; .mp4 has no such limit",
                     sink->format->name, (double)sink->most_frames / sink->fps);
        sink->is_full = true;
        sink->frames = sink->most_frames;
        return true;
    }
    sink->frames = index;
    if (!write_held(sink, error)) return false;
    sink->frames = index + 1;
    sink->is_broken = !pixels_copy(&sink->held, picture, error) ||
                      !(flat_colours_snap(&sink->flat, &sink->held) || OUT_OF_MEMORY(error));
    return !sink->is_broken;
}

static bool finish(void *context, bool ok, Error *error)
{
    AnimationSink *sink = context;
    Error later;
    if (!sink->is_broken) ok = write_held(sink, ok ? error : &later) && ok;
    if (sink->writer) ok = sink->format->close(sink->writer, ok, error);
    ok = growing_file_close(&sink->file, ok, error);
    free(sink->held.rgba);
    free(sink);
    return ok;
}

bool animation_sink_open(const AnimationFormat *format, const RecorderSettings *settings, PictureSink *sink,
                         Error *error)
{
    AnimationSink *animation = malloc(sizeof *animation);
    if (!animation) return OUT_OF_MEMORY(error);
    *animation = (AnimationSink){.format = format, .fps = settings->fps, .most_frames = most_frames(format, settings)};
    if (!growing_file_open(&animation->file, settings->path, settings->overwrite, error)) {
        free(animation);
        return false;
    }
    animation->writer = format->open(&animation->file, settings, error);
    if (!animation->writer) return finish(animation, false, error);
    *sink = (PictureSink){animation, write_picture, finish};
    return true;
}
