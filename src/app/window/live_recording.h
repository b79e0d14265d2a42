/* Videos and screenshots of the window's picture. A failure stops the recording and is reported, and play goes on. */
#pragma once

#include "app/runtime/presenter.h"
#include "app/window/notices.h"
#include "app/window/screen.h"

typedef struct {
    /* The caller sets these four, which must outlive the recording. */
    const Options *options;
    Presenter *presenter;
    const OutputScreen *screen;
    Notices *notices;

    char path[PATH_SIZE];
    double start, end; /* wall times: of the first frame, and at which --seconds ends the play (else NaN) */
    double retry_time; /* wall time; 0 unless a recording in segments has failed */
    int64_t frames;    /* recorded so far, with the repeats that fill the gaps */
    SoundTape *sound;  /* NULL without --sound; it outlives each recorder */
    Playhead playhead;
    FaststartThread faststart;
} LiveRecording;

/* All of the recorder's settings but the picture's size. */
RecorderSettings live_recording_settings(const Options *options, const char *path);

bool live_recording_start(LiveRecording *recording, const char *path, Error *error);
/* This and live_recording_abandon wait until every file is finished, and free all that the recording holds. */
void live_recording_stop(LiveRecording *recording);
/* Stops a recording that `cause` has cut short, as recorder_abandon does. */
void live_recording_abandon(LiveRecording *recording, Error *cause);
/* Stops the recording, or starts one in the working folder. */
void live_recording_toggle(LiveRecording *recording);

/* True if the video needs another frame to keep up with the clock. */
bool live_recording_is_due(const LiveRecording *recording);
/* Records the presenter's picture if a frame is due. */
void live_recording_update(LiveRecording *recording);

/* Writes a PNG file into the folder of --pictures, or else the working folder. False if that failed. */
bool live_recording_screenshot(LiveRecording *recording);
