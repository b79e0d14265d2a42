/* Draws the world that a show is playing, with its cross-fade, and records the picture. An OpenGL context must be
 * current. */
#pragma once

#include "app/runtime/show.h"
#include "io/video/recorder.h"
#include "render/renderer.h"

/* A frame of a recording, on its way back from OpenGL. */
typedef struct {
    PixelReadback pixels, fading_pixels;
    float fade_share;
    double level; /* of the master fader */
    int64_t index;
} RecordedFrame;

typedef struct {
    Show *show;
    Renderer *renderer, *fading; /* the second draws the world that fades out */
    Renderer *standby;           /* of the world that is ready to play next */
    bool is_rehearsed;           /* its shaders are built */
    GLuint dimmer;
    Recorder *recorder;      /* NULL while not recording */
    Picture picture;         /* has the recording's size, and is where cross-fades are mixed */
    RecordedFrame frames[2]; /* one is read back while the recorder takes the other */
    int64_t frames_started;
    bool transparent;
    Rendition sample; /* of a film; its effort is not used */
} Presenter;

/* The show keeps a pointer to the presenter, which must not move until it is closed. */
void presenter_open(Presenter *presenter, Show *show);

/* Returns `good`, unless finishing the recording fails. The first error is kept. */
bool presenter_close(Presenter *presenter, bool good, Error *error);

/* Brings the renderer up to date with the world. Call it before drawing. */
bool presenter_update(Presenter *presenter, int width, int height, Error *error);
/* Waits for the device to finish that update, as the first drawing after it would, but gives OpenGL nothing to do. */
bool presenter_wait(Presenter *presenter, Error *error);

/* Whether the next scene's world is ready, and its shaders are not. */
bool presenter_needs_rehearsal(const Presenter *presenter);
/* Draws that world into the window's back buffer, which starts building its shaders. Set `is_rehearsed` once that
 * picture is exact. */
bool presenter_rehearse(Presenter *presenter, int width, int height, Error *error);

/* Applies the master fader to the window's back buffer. */
bool presenter_dim(Presenter *presenter, int width, int height, Error *error);

/* Draws into the caller's picture, at that picture's size. */
bool presenter_capture(Presenter *presenter, Picture *picture, bool transparent, Error *error);

bool presenter_start_recording(Presenter *presenter, RecorderSettings settings, Error *error);
/* The recorder gets each picture when the next is recorded, or at the stop, so that nothing waits for OpenGL. */
bool presenter_record(Presenter *presenter, int64_t index, Error *error);
/* The last picture is held up to the frame `last_index`, if that is later. Unless `good`, the recording was cut short
 * by `error`, and replaces no older one. */
bool presenter_stop_recording(Presenter *presenter, int64_t last_index, bool good, Error *error);
