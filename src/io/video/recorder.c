#include "io/video/recorder.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "io/system/log.h"
#include "io/video/animation_sink.h"
#include "io/video/growing_file.h"
#include "io/video/image.h"
#include "io/video/png_sink.h"
#include "io/video/segment_sink.h"
#include "io/video/stream_address.h"
#include "io/video/stream_sink.h"
#include "io/video/video_sink.h"

enum { LONGEST_SIDE = 16384 }; /* pixels; x264's limit */

/* Matroska counts time in milliseconds. */
static const double LOWEST_FPS = 0.01, HIGHEST_FPS = 1000;

struct Recorder {
    PictureQueue *queue;
    int width, height;
    int64_t next_index;
};

static bool is_png(const char *path)
{
    const char *suffix = strrchr(path, '.');
    return suffix && strcasecmp(suffix, ".png") == 0;
}

static bool check_numbers(const RecorderSettings *settings, Error *error)
{
    const int width = settings->width, height = settings->height;
    if (width < 1 || height < 1 || width > LONGEST_SIDE || height > LONGEST_SIDE || width * height > IMAGE_MOST_PIXELS)
        return REFUSE(error, "cannot record at %dx%d: choose sides of 1 to %d, and at most " IMAGE_LIMIT_TEXT, width,
                      height, LONGEST_SIDE);
    return (settings->fps >= LOWEST_FPS && settings->fps <= HIGHEST_FPS) ||
           REFUSE(error, "cannot record at %g frames/s: choose %g to %g", settings->fps, LOWEST_FPS, HIGHEST_FPS);
}

bool recorder_check(const RecorderSettings *settings, Error *error)
{
    if (!check_numbers(settings, error)) return false;
    const bool is_stream = is_stream_address(settings->path), is_cut = settings->segment_seconds > 0;
    if (is_cut && (is_stream || !video_format_of(settings->path)))
        return REFUSE(error, "only a video file can be cut into segments: end its name in .mp4, .mkv, .webm or .mov");
    if (is_stream) return stream_address_check(settings->path, error);
    if (is_png(settings->path)) return png_sink_check(settings, error);
    const AnimationFormat *animation = animation_format_of(settings->path);
    if (animation && !animation_sink_check(animation, settings, error)) return false;
    if (animation || video_format_of(settings->path))
        return growing_file_check(settings->path, settings->overwrite || is_cut, error);
    return REFUSE(error,
                  "cannot tell a format from the name %s: end it in .mp4, .mkv, .webm, .mov, .gif, .webp or _%%04d.png",
                  settings->path);
}

bool recorder_keeps_alpha(const char *path)
{
    const VideoFormat *format = video_format_of(path);
    return !is_stream_address(path) &&
           (format ? format->alpha_layout != AV_PIX_FMT_NONE : is_png(path) || animation_format_of(path));
}

bool recorder_keeps_sound(const char *path)
{
    return is_stream_address(path) || video_format_of(path);
}

static bool open_sink(const RecorderSettings *settings, PictureSink *sink, Error *error)
{
    const VideoFormat *format = video_format_of(settings->path);
    if (is_stream_address(settings->path)) return stream_sink_open(settings, sink, error);
    if (settings->segment_seconds > 0) return segment_sink_open(settings, sink, error);
    const AnimationFormat *animation = animation_format_of(settings->path);
    if (animation) return animation_sink_open(animation, settings, sink, error);
    return format ? video_sink_open(format, settings, 0, sink, error) : png_sink_open(settings, sink, error);
}

Recorder *recorder_open(const RecorderSettings *settings, Error *error)
{
    if (!recorder_check(settings, error)) return NULL;
    Recorder *recorder = calloc(1, sizeof *recorder);
    if (!recorder) {
        OUT_OF_MEMORY(error);
        return NULL;
    }
    *recorder = (Recorder){.width = settings->width, .height = settings->height};
    if (settings->sound.read && !recorder_keeps_sound(settings->path))
        log_note("%s can hold no sound, so --sound only moves the picture; .mp4, .mkv, .webm and .mov hold it",
                 settings->path);
    PictureSink sink;
    if (open_sink(settings, &sink, error)) recorder->queue = picture_queue_open(sink, settings->live, error);
    if (recorder->queue) return recorder;
    free(recorder);
    return NULL;
}

bool recorder_add(Recorder *recorder, const Picture *picture, int64_t index, Error *error)
{
    if (picture->width != recorder->width || picture->height != recorder->height)
        return FAIL(error, "a picture of %dx%d does not fit a recording of %dx%d", picture->width, picture->height,
                    recorder->width, recorder->height);
    if (index < recorder->next_index)
        return FAIL(error, "frame %" PRId64 " is out of order: the recording is at frame %" PRId64, index,
                    recorder->next_index);
    recorder->next_index = index + 1;
    return picture_queue_add(recorder->queue, picture, index, error);
}

bool recorder_close(Recorder *recorder, Error *error)
{
    const bool ok = !recorder || picture_queue_close(recorder->queue, error);
    free(recorder);
    return ok;
}

void recorder_abandon(Recorder *recorder, Error *cause)
{
    picture_queue_abandon(recorder->queue, cause);
    free(recorder);
}
