/* Writes saved input as it happens, so that a crash loses only its last moments. */
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "app/runtime/saved_input.h"
#include "core/base/assert.h"
#include "core/base/file.h"
#include "io/camera/camera_log.h"
#include "io/video/growing_file.h"

const char *const event_words[EVENT_KINDS] = {"scene",  "stroke", "picture", "set",  "reset",  "quality",
                                              "signal", "screen", "drives",  "beat", "master", "far",
                                              "push",   "walls",  "masked",  "time", "end"};

enum { LOG_PATH_SIZE = PATH_MAX + 16 };

/* While an older performance has the name, the text and its camera log grow beside it, as a pair that can be replayed.
 */
struct InputWriter {
    GrowingFile text;
    FILE *file; /* writes to `text` */
    char log_path[LOG_PATH_SIZE], final_log_path[LOG_PATH_SIZE];
    CameraLogWriter *camera_log;
};

bool input_writer_check(const char *path, bool overwrite, Error *error)
{
    char log_path[LOG_PATH_SIZE];
    snprintf(log_path, sizeof log_path, SAVED_INPUT_CAMERA_LOG, path);
    return growing_file_check(path, overwrite, error) && file_may_write(log_path, overwrite, error);
}

static bool open_stream(InputWriter *writer, Error *error)
{
    const int descriptor = fcntl(writer->text.descriptor, F_DUPFD_CLOEXEC, 0);
    if (descriptor >= 0 && (writer->file = fdopen(descriptor, "w"))) return true;
    file_write_failed(writer->text.path, errno, error);
    if (descriptor >= 0) close(descriptor);
    return false;
}

InputWriter *input_writer_open(const char *path, bool camera_lags, Error *error)
{
    InputWriter *writer = calloc(1, sizeof *writer);
    if (!(writer ? growing_file_open(&writer->text, path, true, error) : OUT_OF_MEMORY(error))) {
        free(writer);
        return NULL;
    }
    snprintf(writer->log_path, sizeof writer->log_path, SAVED_INPUT_CAMERA_LOG, writer->text.path);
    snprintf(writer->final_log_path, sizeof writer->final_log_path, SAVED_INPUT_CAMERA_LOG, path);
    if (open_stream(writer, error) && (writer->camera_log = camera_log_writer_open(writer->log_path, error))) {
        remove(writer->log_path); /* one whose text is gone */
        fprintf(writer->file, SAVED_INPUT_HEADING "%d\n",
                camera_lags ? SAVED_INPUT_VERSION : FIRST_LAGGING_VERSION - 1);
        return writer;
    }
    input_writer_close(writer, false, error);
    return NULL;
}

static bool write_scene(FILE *file, const Scene *scene, Error *error)
{
    Text text = {0};
    scene_print(&text, scene);
    char *printed = text_finish(&text, error);
    if (!printed) return false;
    for (char *rest = printed; rest && *rest;) {
        const char *line = strsep(&rest, "\n");
        fprintf(file, "\n|%s%s", *line ? " " : "", line);
    }
    free(printed);
    return true;
}

bool input_writer_add(InputWriter *writer, const Event *event, Error *error)
{
    ASSERT(event->kind < EVENT_KINDS && event->step >= 0);
    FILE *file = writer->file;
    const Stroke *stroke = &event->stroke;
    const Quality *quality = &event->quality;
    if (event_has_picture(event->kind) && !camera_log_writer_add(writer->camera_log, &event->picture, error))
        return false;
    fprintf(file, "%lld %s", (long long)event->step, event_words[event->kind]);
    if (event->kind == EVENT_STROKE)
        fprintf(file, " %.9g %.9g %.9g %.9g %.9g %.9g %.9g", stroke->from[0], stroke->from[1], stroke->to[0],
                stroke->to[1], stroke->seconds, stroke->shade, stroke->ink);
    if (event->kind == EVENT_STROKE && stroke->tool != TOOL_BRUSH) fprintf(file, " %d", (int)stroke->tool);
    if (event->kind == EVENT_SCENE || event->kind == EVENT_PICTURE || event->kind >= EVENT_MASKED)
        fprintf(file, " %.17g", event->interval);
    if (event->kind == EVENT_SCENE || event->kind == EVENT_QUALITY)
        fprintf(file, " %.17g %.17g %.17g %.17g", quality->cells, quality->dye_cells, quality->particles,
                quality->pixels);
    if (event->kind == EVENT_SCENE && (event->aspect != 0 || event->keeps_fluid))
        fprintf(file, " %.17g%s", event->aspect, event->keeps_fluid ? " 1" : "");
    if (event->kind == EVENT_BEAT || event->kind == EVENT_MASTER) fprintf(file, " %.17g", event->level);
    if (event->kind == EVENT_SIGNAL) fprintf(file, " %d %.9g", event->signal, (float)event->level);
    if (event->kind == EVENT_SCREEN) fprintf(file, " %.17g", event->aspect);
    if (event->kind == EVENT_SET) fprintf(file, " %s", event->assignment);
    if (event_has_scene(event->kind) && !write_scene(file, event->scene, error)) return false;
    fputc('\n', file);
    if (fflush(file) != 0 || ferror(file)) return file_write_failed(writer->text.path, errno, error);
    writer->text.good_bytes = ftell(file);
    return true;
}

/* The older camera log goes only once the older text has gone. */
static bool replace_older_log(const InputWriter *writer, Error *error)
{
    if (file_exists(writer->log_path))
        return rename(writer->log_path, writer->final_log_path) == 0 ||
               FAIL(error, "cannot rename %s to %s: %s; do that by hand", writer->log_path, writer->final_log_path,
                    strerror(errno));
    remove(writer->final_log_path);
    return true;
}

bool input_writer_close(InputWriter *writer, bool good, Error *error)
{
    Error later;
    good = camera_log_writer_close(writer->camera_log, good ? error : &later) && good;
    if (writer->file && fclose(writer->file) != 0 && good) good = file_write_failed(writer->text.path, errno, error);
    const bool replaces = *writer->text.older_path && writer->text.good_bytes > 0;
    good = growing_file_close(&writer->text, good, error) && (!replaces || replace_older_log(writer, error));
    free(writer);
    return good;
}
