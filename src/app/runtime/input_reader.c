/* Reads saved input. A file that was cut short gives the events that it has. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "app/runtime/saved_input.h"
#include "core/base/encoding.h"
#include "core/base/file.h"
#include "core/base/numbers.h"
#include "core/base/spelling.h"
#include "core/scene/capabilities.h"
#include "core/scene/drives.h"
#include "io/camera/camera_log.h"
#include "io/system/log.h"
#include "sim/vision/framing.h"

static const size_t largest_file = (size_t)1 << 30;
static const double largest_number = 1e8;

struct InputReader {
    char path[PATH_SIZE], assignment[2 * KEYS_SIZE + PATH_SIZE]; /* quotes are doubled */
    Overrides overrides;
    char *text;
    const char *at; /* the next line, which is number `line` */
    int line, version;
    bool is_cut; /* the file has no "end" event, so its camera log may stop early too */
    int64_t last_step;
    double seconds;
    Scene *scene;
    CameraLogReader *camera_log;
};

static void next_line(InputReader *reader)
{
    reader->at += strcspn(reader->at, "\n");
    reader->at += *reader->at != '\0';
    reader->line++;
    reader->at += strspn(reader->at, " \t");
}

static void skip_empty_lines(InputReader *reader)
{
    while (*reader->at && strchr("\n;#", *reader->at)) next_line(reader);
}

/* The scene's text is padded with empty lines, so that the line numbers in its errors are those of this file. */
static bool read_scene(InputReader *reader, Error *error)
{
    Text text = {0};
    for (int line = 1; line < reader->line; line++) text_add(&text, "\n", 1);
    for (; *reader->at == '|' || *reader->at == '\n'; next_line(reader)) {
        const char *start = reader->at + (*reader->at == '|');
        text_add(&text, start, strcspn(start, "\n"));
        text_add(&text, "\n", 1);
    }
    char *source = text_finish(&text, error);
    if (!source) return false;
    /* Overrides are meant for the first scene. They may name parts that a later one lacks. */
    Text warnings = {0};
    Scene *scene = scene_parse_and_warn(source, reader->path, reader->overrides, &warnings, error);
    log_warnings(&warnings);
    if (!scene && reader->scene) scene = scene_parse(source, reader->path, (Overrides){0}, error);
    free(source);
    free(reader->scene);
    reader->scene = scene;
    return scene != NULL;
}

/* The numbers after the first `fewest` may be left out. */
static bool read_numbers(const char *text, int fewest, int most, double *numbers, Error *error)
{
    for (int i = 0; i < most && (i < fewest || text[strspn(text, " \t")]); i++) {
        char *end;
        numbers[i] = strtod(text, &end);
        if (end == text || !(fabs(numbers[i]) <= largest_number))
            return REFUSE(error, "this event takes %d numbers, each within %g", max_int(fewest, 1), largest_number);
        text = end;
    }
    return !text[strspn(text, " \t")] || REFUSE(error, "unexpected \"%.40s\" at the end of the event", text);
}

static bool take_stroke(const double at[8], Stroke *stroke, Error *error)
{
    if (at[7] < 0 || at[7] >= TOOLS || at[7] != floor(at[7]))
        return REFUSE(error, "a stroke's tool is a whole number from 0 to %d", TOOLS - 1);
    *stroke = (Stroke){{(float)at[0], (float)at[1]},
                       {(float)at[2], (float)at[3]},
                       (float)at[4],
                       (float)at[5],
                       (float)at[6],
                       (Tool)at[7]};
    return true;
}

static bool take_quality(const double at[4], Quality *quality, Error *error)
{
    for (int i = 0; i < 4; i++)
        if (at[i] < 0.01 || at[i] > (i < 3 ? 100 : 1))
            return REFUSE(error, "a quality's factors run from 0.01 to 100, and that of the pixels to 1");
    *quality = (Quality){at[0], at[1], at[2], at[3], true};
    return true;
}

static bool read_values(Event *event, Error *error)
{
    static const int counts[EVENT_KINDS][2] = {
        [EVENT_SCENE] = {0, 7},  [EVENT_STROKE] = {7, 8}, [EVENT_PICTURE] = {1, 1}, [EVENT_QUALITY] = {4, 4},
        [EVENT_TIME] = {1, 1},   [EVENT_END] = {0, 1},    [EVENT_SIGNAL] = {2, 2},  [EVENT_MASKED] = {1, 1},
        [EVENT_SCREEN] = {1, 1}, [EVENT_BEAT] = {1, 1},   [EVENT_MASTER] = {1, 1}};
    const EventKind kind = event->kind;
    double at[8] = {0, 1, 1, 1, 1}; /* a scene of version 1 has no numbers: no fade, and a quality of 1 */
    if (!read_numbers(event->assignment, counts[kind][0], counts[kind][1], at, error)) return false;
    event->interval = event->level = at[0];
    event->keeps_fluid = kind == EVENT_SCENE && at[6] != 0;
    if (kind == EVENT_BEAT) return true;
    if (kind == EVENT_MASTER) return (at[0] >= 0 && at[0] <= 1) || REFUSE(error, "the master's level is from 0 to 1");
    if (kind == EVENT_SIGNAL) {
        event->signal = (int)at[0];
        event->level = at[1];
        return (at[0] >= 0 && at[0] < SIGNALS && at[1] >= 0 && at[1] <= 1) ||
               REFUSE(error, "a signal has a number from 0 to %d, and a value from 0 to 1", SIGNALS - 1);
    }
    event->aspect = kind == EVENT_SCREEN ? at[0] : kind == EVENT_SCENE ? at[5] : 0;
    if (!screen_aspect_is_valid(event->aspect))
        return REFUSE(error, "a screen's width over its height is from 0.01 to 100");
    if (kind == EVENT_QUALITY) return take_quality(at, &event->quality, error);
    if (at[kind == EVENT_STROKE ? 4 : 0] < 0) return REFUSE(error, "a time cannot be negative");
    return kind == EVENT_SCENE ? take_quality(at + 1, &event->quality, error)
                               : kind != EVENT_STROKE || take_stroke(at, &event->stroke, error);
}

static bool parse_event(InputReader *reader, Event *event, Error *error)
{
    char *line = reader->assignment, *rest;
    const size_t length = strcspn(reader->at, "\n");
    if (length >= sizeof reader->assignment)
        return REFUSE(error, "an event's line has at most %zu bytes", sizeof reader->assignment - 1);
    snprintf(line, sizeof reader->assignment, "%.*s", (int)length, reader->at);
    *event = (Event){.step = strtoll(line, &rest, 10)};
    if (rest == line || event->step < reader->last_step || event->step > (int64_t)1 << 40)
        return REFUSE(error, "an event starts with its step, which never falls");
    rest += strspn(rest, " \t");
    const char *word = strsep(&rest, " \t");
    while (event->kind < EVENT_KINDS && !same_word(word, event_words[event->kind])) event->kind++;
    if (event->kind == EVENT_KINDS) return REFUSE(error, "there is no event \"%.40s\"", word);
    if (!reader->scene && (event->kind != EVENT_SCENE || event->step))
        return REFUSE(error, "the first event must be \"0 scene\"");
    reader->last_step = event->step;

    event->assignment = rest ? rest : "";
    if (event->kind == EVENT_SET) return scene_set_live(reader->scene, event->assignment, error);
    return read_values(event, error);
}

static bool read_event(InputReader *reader, Event *event, Error *error)
{
    if (!parse_event(reader, event, error)) {
        error_prefix(error, "%s:%d: ", reader->path, reader->line);
        return false;
    }
    next_line(reader);
    if (event_has_scene(event->kind) && !read_scene(reader, error)) return false;
    if (event->kind == EVENT_SCENE) reader->scene->screen_aspect = event->aspect;
    event->scene = reader->scene;
    skip_empty_lines(reader);
    return true;
}

static bool read_heading(InputReader *reader, Error *error)
{
    reader->at = reader->text + strspn(reader->text, " \t");
    reader->line = 1;
    reader->last_step = 0;
    free(reader->scene);
    reader->scene = NULL;
    skip_empty_lines(reader);
    const size_t length = strlen(SAVED_INPUT_HEADING);
    if (strncasecmp(reader->at, SAVED_INPUT_HEADING, length) != 0)
        return REFUSE(error, "%s is not saved input; make one with --save-input", reader->path);
    const long version = strtol(reader->at + length, NULL, 10);
    if (version < 1 || version > SAVED_INPUT_VERSION)
        return REFUSE(error, "%s has version %ld, and this Undine reads up to %d; update Undine", reader->path, version,
                      SAVED_INPUT_VERSION);
    reader->version = (int)version;
    next_line(reader);
    skip_empty_lines(reader);
    return *reader->at || REFUSE(error, "%s holds no scene: it was cut short", reader->path);
}

/* Reads the whole file once, to check it and to find its length, and rewinds. */
static bool validate(InputReader *reader, Error *error)
{
    /* A last line without a line break was cut short, and is dropped. Only "end" is kept, since an editor may strip its
     * line break. */
    char *last_line = strrchr(reader->text, '\n');
    if (last_line && !strcasestr(last_line, " end")) last_line[1] = '\0';
    if (!read_heading(reader, error)) return false;

    bool has_pictures = false;
    for (double step_seconds = 0; *reader->at;) {
        const int64_t before = reader->last_step;
        Event event;
        if (!read_event(reader, &event, error)) return false;
        reader->seconds += (double)(event.step - before) * step_seconds;
        if (event.kind >= EVENT_TIME && event.interval > 0) reader->seconds = event.interval;
        /* Where the solver chooses its own time step, only the times that were written count. */
        step_seconds = !scene_has(reader->scene, FLUID_OWN_TIME_STEP)
                           ? reader->scene->smoke.time_step / reader->scene->domain.time_scale
                           : 0;
        has_pictures |= event_has_picture(event.kind);
        reader->is_cut = event.kind != EVENT_END;
    }
    char camera_log_path[PATH_SIZE + 16];
    snprintf(camera_log_path, sizeof camera_log_path, SAVED_INPUT_CAMERA_LOG, reader->path);
    if (has_pictures && !(reader->camera_log = camera_log_reader_open(camera_log_path, error))) {
        error_prefix(error, "%s needs its camera's frames beside it: ", reader->path);
        return false;
    }
    return read_heading(reader, error);
}

InputReader *input_reader_open(const char *path, Overrides overrides, Error *error)
{
    size_t size;
    char *bytes = file_read(path, largest_file, &size, error);
    if (!bytes) return NULL;
    InputReader *reader = calloc(1, sizeof *reader);
    if (reader) {
        snprintf(reader->path, sizeof reader->path, "%s", path);
        reader->overrides = overrides;
        if (!(reader->text = encoding_normalise(bytes, size, error))) error_prefix(error, "%s: ", path);
    } else {
        OUT_OF_MEMORY(error);
    }
    free(bytes);
    if (reader && reader->text && validate(reader, error)) return reader;
    input_reader_close(reader);
    return NULL;
}

void input_reader_close(InputReader *reader)
{
    if (!reader) return;
    if (reader->camera_log) camera_log_reader_close(reader->camera_log);
    free(reader->scene);
    free(reader->text);
    free(reader);
}

int64_t input_reader_due(const InputReader *reader)
{
    return *reader->at ? strtoll(reader->at, NULL, 10) : -1;
}

int input_reader_version(const InputReader *reader)
{
    return reader->version;
}

bool input_reader_due_is_masked(const InputReader *reader)
{
    return strncasecmp(reader->at + strspn(reader->at, "0123456789 \t"), "masked", 6) == 0;
}

double input_reader_due_seconds(const InputReader *reader)
{
    const char *word = reader->at + strspn(reader->at, "0123456789 \t");
    const size_t length = strncasecmp(word, "time ", 5) == 0 ? 5 : strncasecmp(word, "end ", 4) == 0 ? 4 : 0;
    return length && word[length] != '\n' ? strtod(word + length, NULL) : NAN;
}

bool input_reader_next(InputReader *reader, Event *event, Error *error)
{
    if (!read_event(reader, event, error)) return false;
    error->status = STATUS_OK;
    if (!event_has_picture(event->kind) || camera_log_reader_next(reader->camera_log, &event->picture, error))
        return true;
    if (error->status) return false;
    if (!reader->is_cut)
        return REFUSE(error,
                      SAVED_INPUT_CAMERA_LOG " has too few frames: it is cut short, or belongs to another performance",
                      reader->path);
    event->kind = EVENT_END;
    reader->at = "";
    return true;
}

bool input_reader_resets_later(const InputReader *reader)
{
    return strstr(reader->at, " reset\n") != NULL;
}

double input_reader_seconds(const InputReader *reader)
{
    return reader->seconds;
}
