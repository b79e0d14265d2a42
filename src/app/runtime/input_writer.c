/* Writes saved input as it happens, so that a crash loses only its last moments. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "app/runtime/saved_input.h"
#include "core/base/assert.h"
#include "core/base/file.h"
#include "io/camera/camera_log.h"

const char *const event_words[EVENT_KINDS] = {"scene",  "stroke", "picture", "set",   "reset",  "quality", "signal",
                                              "screen", "far",    "push",    "walls", "masked", "time",    "end"};

struct InputWriter {
    char path[PATH_SIZE];
    FILE *file;
    CameraLogWriter *camera_log;
};

bool input_writer_check(const char *path, bool overwrite, Error *error)
{
    char camera_log_path[PATH_SIZE + 16];
    snprintf(camera_log_path, sizeof camera_log_path, SAVED_INPUT_CAMERA_LOG, path);
    return file_may_write(path, overwrite, error) && file_may_write(camera_log_path, overwrite, error);
}

InputWriter *input_writer_open(const char *path, bool camera_lags, Error *error)
{
    InputWriter *writer = calloc(1, sizeof *writer);
    if (!writer) {
        OUT_OF_MEMORY(error);
        return NULL;
    }
    char camera_log_path[PATH_SIZE + 16];
    snprintf(camera_log_path, sizeof camera_log_path, SAVED_INPUT_CAMERA_LOG, path);
    snprintf(writer->path, sizeof writer->path, "%s", path);
    if (!(writer->file = fopen(path, "w"))) file_write_failed(path, errno, error);
    if (writer->file && (writer->camera_log = camera_log_writer_open(camera_log_path, error))) {
        remove(camera_log_path); /* a stale one from the performance that this one replaces */
        fprintf(writer->file, SAVED_INPUT_HEADING "%d\n",
                camera_lags ? SAVED_INPUT_VERSION : FIRST_LAGGING_VERSION - 1);
        return writer;
    }
    if (writer->file) fclose(writer->file);
    free(writer);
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
    if (event->kind == EVENT_SIGNAL) fprintf(file, " %d %.9g", event->signal, (float)event->level);
    if (event->kind == EVENT_SCREEN) fprintf(file, " %.17g", event->aspect);
    if (event->kind == EVENT_SET) fprintf(file, " %s", event->assignment);
    if (event->kind == EVENT_SCENE && !write_scene(file, event->scene, error)) return false;
    fputc('\n', file);
    return fflush(file) == 0 || file_write_failed(writer->path, errno, error);
}

bool input_writer_close(InputWriter *writer, Error *error)
{
    bool good = camera_log_writer_close(writer->camera_log, error);
    if (fclose(writer->file) != 0 && good) good = file_write_failed(writer->path, errno, error);
    free(writer);
    return good;
}
