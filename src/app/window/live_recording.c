#include "app/window/live_recording.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "core/base/clock.h"
#include "core/base/file.h"
#include "io/devices/choice.h"
#include "io/video/image.h"
#include "io/video/stream_address.h"

static const double retry_interval = 60; /* s, from a segment that could not be written to the next attempt */

/* Makes a name from the date and time that no file has. `folder` is empty, or ends in a slash. */
static void unused_file_name(char *name, size_t size, const char *folder, const char *suffix)
{
    char stamp[32];
    struct tm local;
    const time_t now = time(NULL);
    strftime(stamp, sizeof stamp, "%Y%m%d-%H%M%S", localtime_r(&now, &local));
    snprintf(name, size, "%sundine-%s.%s", folder, stamp, suffix);
    for (int number = 2; file_exists(name); number++)
        snprintf(name, size, "%sundine-%s-%d.%s", folder, stamp, number, suffix);
}

/* Gives a finished picture such a name. Another window may take one in the same second, so none is replaced. */
static bool publish_file(const char *hidden, char *name, size_t size, const char *folder, Error *error)
{
    int status;
    do {
        unused_file_name(name, size, folder, "png");
        status = renameat2(AT_FDCWD, hidden, AT_FDCWD, name, RENAME_NOREPLACE);
        if (status != 0 && errno == EINVAL) status = rename(hidden, name); /* NFS lacks the flag */
    } while (status != 0 && errno == EEXIST && file_exists(name));
    return status == 0 || FAIL(error, "cannot write %s: %s", name, strerror(errno));
}

RecorderSettings live_recording_settings(const Options *options, const char *path)
{
    const bool is_from_flag = path && options->record && strcmp(path, options->record) == 0;
    return (RecorderSettings){
        .path = path,
        .fps = options->fps,
        .live = true,
        .overwrite = options->overwrite,
        .segment_seconds = is_from_flag ? options->segment : 0,
        .most_bytes = 1e6 * options->keep,
        .frames = is_from_flag && !isnan(options->seconds) ? llround(options->seconds * options->fps) : 0};
}

bool live_recording_start(LiveRecording *recording, const char *path, Error *error)
{
    const Options *options = recording->options;
    snprintf(recording->path, sizeof recording->path, "%s", path);
    RecorderSettings settings = live_recording_settings(options, recording->path);
    screen_picture_size(recording->screen, &settings.width, &settings.height);
    settings.faststart = &recording->faststart;
    if (recording->presenter->show->sound) {
        sound_tape_destroy(recording->sound);
        if (!(recording->sound = sound_tape_create(error))) return false;
        recording->playhead = (Playhead){0};
        settings.sound = sound_tape_soundtrack(recording->sound);
    }
    const bool started = presenter_start_recording(recording->presenter, settings, error);
    if (started) choice_forbid_restart();
    recording->start = clock_seconds();
    recording->frames = 0;
    return started;
}

/* How many frames the recording should have by now, to keep real time. */
static int64_t frames_due(const LiveRecording *recording)
{
    const Options *options = recording->options;
    const double by_clock = floor((clock_seconds() - recording->start) * options->fps) + 1;
    return (int64_t)fmin(by_clock, round((recording->end - recording->start) * options->fps));
}

bool live_recording_is_due(const LiveRecording *recording)
{
    return recording->presenter->recorder && frames_due(recording) > recording->frames;
}

/* Takes the sound up to the start of this frame, which is as far as the encoder reads before it gets the frame. A
 * picture is shown for a frame's time after it was taken, so the sound is put half a frame later too. */
static void record_sound(LiveRecording *recording, int64_t index)
{
    const double fps = recording->options->fps, start = recording->start - 0.5 / fps;
    if (recording->sound)
        sound_record(recording->presenter->show->sound, &recording->playhead, recording->sound, start,
                     start + (double)index / fps);
}

static void finish(LiveRecording *recording, int64_t last_index, bool good, Error *error)
{
    if (presenter_stop_recording(recording->presenter, last_index, good, error))
        notices_show(recording->notices, "Recorded %s.",
                     is_stream_address(recording->path) ? "the stream" : recording->path);
    else
        notices_report_failure(recording->notices, error);
}

void live_recording_update(LiveRecording *recording)
{
    Error error;
    if (recording->retry_time > 0 && clock_seconds() > recording->retry_time && !recording->presenter->recorder)
        recording->retry_time =
            live_recording_start(recording, recording->options->record, &error) ? 0 : clock_seconds() + retry_interval;
    if (!live_recording_is_due(recording)) return;
    recording->frames = recording->frames ? frames_due(recording) : 1;
    record_sound(recording, recording->frames - 1);
    if (presenter_record(recording->presenter, recording->frames - 1, &error)) return;
    finish(recording, -1, false, &error);
    if (recording->options->segment > 0) recording->retry_time = clock_seconds() + retry_interval;
}

static void stop(LiveRecording *recording)
{
    Error error;
    const int64_t frames = frames_due(recording);
    record_sound(recording, frames);
    finish(recording, frames - 1, true, &error);
}

static void release(LiveRecording *recording)
{
    faststart_wait(&recording->faststart);
    sound_tape_destroy(recording->sound);
    recording->sound = NULL;
}

void live_recording_stop(LiveRecording *recording)
{
    if (recording->presenter->recorder) stop(recording);
    release(recording);
}

void live_recording_abandon(LiveRecording *recording, Error *cause)
{
    if (recording->presenter->recorder) {
        const int64_t frames = frames_due(recording);
        record_sound(recording, frames);
        presenter_stop_recording(recording->presenter, frames - 1, false, cause);
    }
    release(recording);
}

bool live_recording_screenshot(LiveRecording *recording)
{
    Error error;
    Picture picture;
    const char *given = recording->options->pictures;
    char folder[PATH_MAX], hidden[PATH_MAX + 64], path[PATH_MAX + 64];
    snprintf(folder, sizeof folder, "%s%s", given ? given : "", given && given[strlen(given) - 1] != '/' ? "/" : "");
    snprintf(hidden, sizeof hidden, "%s.undine-%d.png", folder, (int)getpid());
    screen_picture_size(recording->screen, &picture.width, &picture.height);
    const bool transparent = world_scene(recording->presenter->show->world)->view.alpha == 1;
    const bool saved = ((picture.rgba = malloc(picture_bytes(&picture))) || OUT_OF_MEMORY(&error)) &&
                       (!given || file_make_folder(given, &error)) &&
                       presenter_update(recording->presenter, picture.width, picture.height, &error) &&
                       presenter_capture(recording->presenter, &picture, transparent, &error) &&
                       image_write_png(hidden, &picture, transparent, &error) &&
                       publish_file(hidden, path, sizeof path, folder, &error);
    if (saved) {
        notices_show(recording->notices, "Saved %s.", path);
    } else {
        remove(hidden);
        notices_report_failure(recording->notices, &error);
    }
    free(picture.rgba);
    return saved;
}

void live_recording_toggle(LiveRecording *recording)
{
    if (recording->presenter->recorder) {
        stop(recording);
        return;
    }
    char path[64];
    Error error;
    unused_file_name(path, sizeof path, "", "mp4");
    if (live_recording_start(recording, path, &error))
        notices_show(recording->notices, "Recording to %s. V stops.", path);
    else
        notices_report_failure(recording->notices, &error);
}
