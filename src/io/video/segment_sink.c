#include "io/video/segment_sink.h"

#include <dirent.h>
#include <limits.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "core/base/file.h"
#include "io/video/video_sink.h"

typedef struct {
    RecorderSettings settings;
    char folder[PATH_MAX], stem[NAME_MAX + 1], suffix[8], path[PATH_MAX];
    PictureSink video; /* its context is NULL between two segments */
    int64_t first_index, next_index;
    double closed_bytes;
} SegmentSink;

static bool is_segment(const SegmentSink *segments, const char *name)
{
    const size_t length = strlen(segments->stem), stamp = strlen("-20270131-100000");
    return strncmp(name, segments->stem, length) == 0 && strlen(name + length) > stamp &&
           strspn(name + length, "-0123456789") == stamp && name[length] == '-' && name[length + 9] == '-' &&
           strcmp(name + length + stamp, segments->suffix) == 0;
}

static double bytes_of(const char *path)
{
    struct stat status;
    return lstat(path, &status) == 0 ? (double)status.st_size : 0;
}

/* Deletes old segments, keeping the newest that fit into `room` bytes. */
static void prune(SegmentSink *segments, double room)
{
    struct dirent **entries;
    int count = scandir(segments->folder, &entries, NULL, alphasort);
    if (count < 0) return;
    segments->closed_bytes = 0;
    for (double total = 0; count-- > 0; free(entries[count])) {
        char path[PATH_MAX];
        snprintf(path, sizeof path, "%s/%s", segments->folder, entries[count]->d_name);
        if (!is_segment(segments, entries[count]->d_name) ||
            (segments->video.context && strcmp(path, segments->path) == 0))
            continue;
        total += bytes_of(path);
        if (total > room) unlink(path);
        if (total <= room) segments->closed_bytes = total;
    }
    free(entries);
}

static bool end_segment(SegmentSink *segments, bool ok, Error *error)
{
    ok = segments->video.context ? segments->video.finish(segments->video.context, ok, error) : ok;
    segments->video.context = NULL;
    if (segments->settings.most_bytes > 0) prune(segments, segments->settings.most_bytes);
    return ok;
}

static bool begin_segment(SegmentSink *segments, int64_t index, Error *error)
{
    time_t now = time(NULL);
    do {
        char stamp[32];
        strftime(stamp, sizeof stamp, "%Y%m%d-%H%M%S", localtime_r(&now, &(struct tm){0}));
        snprintf(segments->path, sizeof segments->path, "%s/%s-%s%s", segments->folder, segments->stem, stamp,
                 segments->suffix);
        now++;
    } while (file_exists(segments->path));
    RecorderSettings settings = segments->settings;
    settings.path = segments->path;
    segments->first_index = index;
    return video_sink_open(video_format_of(settings.path), &settings, index, &segments->video, error);
}

static bool write_picture(void *context, const Picture *picture, int64_t index, Error *error)
{
    SegmentSink *segments = context;
    const RecorderSettings *settings = &segments->settings;
    /* A segment ends early at a quarter of the cap, so that the cap holds whatever its length. */
    const double bytes = settings->most_bytes > 0 ? bytes_of(segments->path) : 0;
    const bool is_over = (double)(index - segments->first_index) >= settings->segment_seconds * settings->fps ||
                         4 * bytes > settings->most_bytes;
    if (!segments->video.context || is_over) {
        /* It starts where the last one ends, even if frames were dropped there, so no sound falls between them. */
        const int64_t first = segments->video.context ? segments->next_index : index;
        if (!end_segment(segments, true, error) || !begin_segment(segments, first, error) ||
            (first < index && !segments->video.write(segments->video.context, picture, 0, error)))
            return false;
    } else if (segments->closed_bytes + bytes > settings->most_bytes) {
        prune(segments, settings->most_bytes - bytes);
    }
    segments->next_index = index + 1;
    return segments->video.write(segments->video.context, picture, index - segments->first_index, error);
}

static bool finish(void *context, bool ok, Error *error)
{
    ok = end_segment(context, ok, error);
    free(context);
    return ok;
}

bool segment_sink_open(const RecorderSettings *settings, PictureSink *sink, Error *error)
{
    SegmentSink *segments = calloc(1, sizeof *segments);
    if (!segments) return OUT_OF_MEMORY(error);
    const char *path = settings->path, *slash = strrchr(path, '/'), *name = slash ? slash + 1 : path,
               *dot = strrchr(name, '.');
    segments->settings = *settings;
    snprintf(segments->folder, sizeof segments->folder, "%.*s.", (int)(name - path), path);
    snprintf(segments->stem, sizeof segments->stem, "%.*s", (int)(dot - name), name);
    snprintf(segments->suffix, sizeof segments->suffix, "%s", dot);
    *sink = (PictureSink){segments, write_picture, finish};
    return true;
}
