/* Saved input: a performance as text, one event on each line, with the camera's frames in a video beside it (the camera
 * log). docs/programmers/formats.md gives the format. */
#pragma once

#include "app/runtime/event.h"

#define SAVED_INPUT_HEADING "undine saved input, version "
#define SAVED_INPUT_CAMERA_LOG "%s.camera.mkv"
/* From FIRST_LAGGING_VERSION on, pictures were played as world_let_camera_lag describes. */
enum { SAVED_INPUT_VERSION = 6, FIRST_LAGGING_VERSION = 5 };

extern const char *const event_words[EVENT_KINDS];

typedef struct InputWriter InputWriter;

/* Refuses what input_writer_open would replace, and touches nothing. */
bool input_writer_check(const char *path, bool overwrite, Error *error);
/* Without `camera_lags`, as in the replay of an older file, it writes the last version that had no lag. */
InputWriter *input_writer_open(const char *path, bool camera_lags, Error *error);
bool input_writer_add(InputWriter *writer, const Event *event, Error *error);
/* Unless `good`, the performance was cut short by `error`, and replaces no older one. */
bool input_writer_close(InputWriter *writer, bool good, Error *error);

typedef struct InputReader InputReader;

/* Checks the whole file first. The overrides apply to each of its scenes, and must outlive the reader. */
InputReader *input_reader_open(const char *path, Overrides overrides, Error *error);
void input_reader_close(InputReader *reader);

/* The step of the next event; -1 after the last. */
int64_t input_reader_due(const InputReader *reader);

bool input_reader_due_is_masked(const InputReader *reader);

/* The version that the file states. */
int input_reader_version(const InputReader *reader);

/* The seconds shown that the next event states, if it is a time or an end; else NaN. */
double input_reader_due_seconds(const InputReader *reader);

/* Reads the next event. What it points to lasts until the next call. The first event is always a scene. */
bool input_reader_next(InputReader *reader, Event *event, Error *error);

bool input_reader_resets_later(const InputReader *reader);

/* How long the performance is when shown. */
double input_reader_seconds(const InputReader *reader);
