#include "io/video/png_sink.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "core/base/file.h"
#include "io/system/log.h"
#include "io/system/write_lock.h"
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
    WriteLock lock;
    int64_t last_older;     /* the number of the last frame that was there before, or 0 */
    char staging[PATH_MAX]; /* if there are older frames, the folder in which the new ones wait until all are made */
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

/* Returns the greatest number among the files that fit the names, or 0. */
static int64_t last_frame_on_disk(const FrameNames *names)
{
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%.*s.", (int)names->folder_length, names->head);
    DIR *folder = opendir(path);
    if (!folder) return 0;
    const size_t stem_length = strlen(names->head) - names->folder_length;
    int64_t last = 0;
    for (const struct dirent *entry; (entry = readdir(folder));) {
        const size_t length = strlen(entry->d_name), around = stem_length + strlen(names->tail);
        if (length <= around) continue;
        char digits[32];
        snprintf(digits, sizeof digits, "%.*s", (int)(length - around), entry->d_name + stem_length);
        const int64_t number = strtoll(digits, NULL, 10);
        frame_path(names, number, path);
        if (number > last && strcmp(path + names->folder_length, entry->d_name) == 0) last = number;
    }
    closedir(folder);
    return last;
}

/* The count of digits is left out, since frame_%d.png and frame_%02d.png name the same files from 10 on. */
static void lock_path(const FrameNames *names, char path[PATH_MAX])
{
    snprintf(path, PATH_MAX, "%.*s.%.100s#%.100s.lock", (int)names->folder_length, names->head,
             names->head + names->folder_length, names->tail);
}

static bool check_frames(const FrameNames *names, int64_t last_older, bool overwrite, Error *error)
{
    char path[PATH_MAX];
    frame_path(names, overwrite || last_older == 0 ? 1 : last_older, path);
    return growing_file_check(path, overwrite, error);
}

bool png_sink_check(const RecorderSettings *settings, Error *error)
{
    FrameNames names;
    if (!parse_names(settings->path, &names, error)) return false;
    char lock[PATH_MAX];
    lock_path(&names, lock);
    return write_lock_check(lock, settings->path, error) &&
           check_frames(&names, last_frame_on_disk(&names), settings->overwrite, error);
}

static void written_path(const PngSink *sink, int64_t number, char path[2 * PATH_MAX])
{
    char final[PATH_MAX];
    frame_path(&sink->names, number, final);
    if (*sink->staging)
        snprintf(path, 2 * (size_t)PATH_MAX, "%s/%s", sink->staging, final + sink->names.folder_length);
    else
        snprintf(path, 2 * (size_t)PATH_MAX, "%s", final);
}

static bool repeat_until(PngSink *sink, int64_t frames, Error *error)
{
    for (; sink->frames < frames; sink->frames++) {
        char path[2 * PATH_MAX];
        written_path(sink, sink->frames + 1, path);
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

/* The new frames must be on the disk before the older ones go, or a power cut could cost both. */
static bool sync_frame(const char *path, Error *error)
{
    const int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    const bool ok =
        (descriptor >= 0 && (fsync(descriptor) == 0 || errno == EINVAL)) || file_write_failed(path, errno, error);
    if (descriptor >= 0) close(descriptor);
    return ok;
}

static bool replace_older_frames(const PngSink *sink, Error *error)
{
    char from[2 * PATH_MAX], to[PATH_MAX];
    for (int64_t number = 1; number <= sink->frames; number++) {
        written_path(sink, number, from);
        if (!sync_frame(from, error)) return false;
    }
    for (int64_t number = 1; number <= sink->frames; number++) {
        written_path(sink, number, from);
        frame_path(&sink->names, number, to);
        if (rename(from, to) != 0) return file_write_failed(to, errno, error);
    }
    frame_path(&sink->names, sink->last_older, to);
    if (sink->frames > 0 && sink->last_older > sink->frames)
        log_note("the frames after number %" PRId64 ", up to %s, are those of an older recording", sink->frames, to);
    return true;
}

static bool finish(void *context, bool ok, Error *error)
{
    PngSink *sink = context;
    if (*sink->staging) {
        const bool is_complete = ok;
        ok = ok && replace_older_frames(sink, error);
        if (rmdir(sink->staging) != 0 && !ok)
            error_append(error,
                         is_complete ? ". The rest of the new frames are in %s"
                                     : ". The older frames are unchanged, and the new ones are in %s",
                         sink->staging);
    }
    write_lock_release(&sink->lock);
    av_packet_free(&sink->latest);
    free(sink);
    return ok;
}

static bool start(PngSink *sink, const RecorderSettings *settings, Error *error)
{
    const FrameNames *names = &sink->names;
    char path[PATH_MAX];
    if (!parse_names(settings->path, &sink->names, error)) return false;
    lock_path(names, path);
    if (!write_lock_take(&sink->lock, path, settings->path, error)) return false;
    sink->last_older = last_frame_on_disk(names);
    if (sink->last_older == 0) return true;
    if (!check_frames(names, sink->last_older, settings->overwrite, error)) return false;
    snprintf(path, sizeof path, "%.*sunfinished-XXXXXX", (int)names->folder_length, names->head);
    if (!mkdtemp(path)) return file_write_failed(settings->path, errno, error);
    memcpy(sink->staging, path, sizeof path);
    return true;
}

bool png_sink_open(const RecorderSettings *settings, PictureSink *sink, Error *error)
{
    PngSink *png = calloc(1, sizeof *png);
    if (!png) return OUT_OF_MEMORY(error);
    png->alpha = settings->alpha;
    png->quick = settings->live;
    if (!start(png, settings, error)) return finish(png, false, error);
    *sink = (PictureSink){png, write_picture, finish};
    return true;
}
