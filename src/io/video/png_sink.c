#include "io/video/png_sink.h"

#include <dirent.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/file.h"
#include "io/video/growing_file.h"
#include "io/video/png.h"

/* A path in three parts: before the number, the number, and after it. */
typedef struct {
    char head[PATH_MAX], tail[NAME_MAX + 1];
    int digits;
    size_t folder_length; /* of the head, with the slash */
} FrameNames;

typedef struct {
    FrameNames names;
    bool alpha, quick;
    AVPacket *latest;
    int64_t frames;
} PngSink;

/* The last %d or %0Nd in the file's own name takes the number. Any other % is a plain character. */
static bool parse_names(const char *path, FrameNames *names, Error *error)
{
    enum { MOST_DIGITS = 18 };
    const char *name = strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
    *names = (FrameNames){.folder_length = name - path};
    for (const char *mark = strchr(name, '%'); mark; mark = strchr(mark + 1, '%')) {
        const char *letter = mark + 1 + strspn(mark + 1, "0123456789");
        const long digits = strtol(mark + 1, NULL, 10);
        if (*letter != 'd' || digits > MOST_DIGITS) continue;
        snprintf(names->head, sizeof names->head, "%.*s", (int)(mark - path), path);
        snprintf(names->tail, sizeof names->tail, "%s", letter + 1);
        names->digits = (int)digits;
    }
    return *names->tail || REFUSE(error, "%s has no place for the frame number: write it as in frame_%%04d.png", path);
}

static void frame_path(const FrameNames *names, int64_t number, char path[PATH_MAX])
{
    snprintf(path, PATH_MAX, "%s%0*" PRId64 "%s", names->head, names->digits, number, names->tail);
}

static bool check_no_frames(const FrameNames *names, Error *error)
{
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%.*s.", (int)names->folder_length, names->head);
    DIR *folder = opendir(path);
    if (!folder) return true;
    const size_t stem_length = strlen(names->head) - names->folder_length;
    bool ok = true;
    for (const struct dirent *entry; ok && (entry = readdir(folder));) {
        const size_t length = strlen(entry->d_name), around = stem_length + strlen(names->tail);
        if (length <= around) continue;
        char digits[32];
        snprintf(digits, sizeof digits, "%.*s", (int)(length - around), entry->d_name + stem_length);
        const int64_t number = strtoll(digits, NULL, 10);
        frame_path(names, number, path);
        if (number >= 1 && strcmp(path + names->folder_length, entry->d_name) == 0)
            ok = growing_file_check(path, false, error);
    }
    closedir(folder);
    return ok;
}

bool png_sink_check(const RecorderSettings *settings, Error *error)
{
    FrameNames names;
    if (!parse_names(settings->path, &names, error)) return false;
    char first[PATH_MAX];
    frame_path(&names, 1, first);
    return growing_file_check(first, settings->overwrite, error) &&
           (settings->overwrite || check_no_frames(&names, error));
}

static bool repeat_until(PngSink *sink, int64_t frames, Error *error)
{
    while (sink->frames < frames) {
        char path[PATH_MAX];
        frame_path(&sink->names, ++sink->frames, path);
        if (!file_write(path, NULL, 0, sink->latest->data, sink->latest->size, error)) return false;
    }
    return true;
}

static bool write_picture(void *context, const Picture *picture, int64_t index, Error *error)
{
    PngSink *sink = context;
    if (sink->latest && !repeat_until(sink, index, error)) return false;
    av_packet_free(&sink->latest);
    sink->latest = png_encode(picture, sink->alpha, sink->quick, error);
    return sink->latest && repeat_until(sink, index + 1, error);
}

static bool finish(void *context, bool ok, Error *error)
{
    (void)error;
    PngSink *sink = context;
    av_packet_free(&sink->latest);
    free(sink);
    return ok;
}

bool png_sink_open(const RecorderSettings *settings, PictureSink *sink, Error *error)
{
    PngSink *png = calloc(1, sizeof *png);
    if (!png) return OUT_OF_MEMORY(error);
    png->alpha = settings->alpha;
    png->quick = settings->live;
    if (!parse_names(settings->path, &png->names, error)) return finish(png, false, error);
    *sink = (PictureSink){png, write_picture, finish};
    return true;
}
