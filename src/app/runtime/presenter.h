/* Draws a show's world, whichever that is by now, and records it. An OpenGL context must be current. */
#pragma once

#include "app/runtime/show.h"
#include "io/video/recorder.h"
#include "render/renderer.h"
#include "render/screen/projector.h"

typedef struct {
    Show *show;
    Renderer *renderer, *fading; /* the second draws the world that fades out */
    Recorder *recorder;          /* NULL while not recording */
    Picture picture;             /* the last frame recorded */
    bool transparent;
} Presenter;

/* The film must stay where it is until it is closed. */
void presenter_open(Presenter *presenter, Show *show);

/* Gives `good`, unless finishing the recording fails. The first error is kept. */
bool presenter_close(Presenter *presenter, bool good, Error *error);

/* Takes in the world as it is now. */
bool presenter_update(Presenter *presenter, int width, int height, Error *error);

/* Draws it into the window's back buffer. */
bool presenter_show(Presenter *presenter, Projector *projector, int width, int height, Error *error);

/* Draws it into the caller's picture, at that picture's size. */
bool presenter_capture(Presenter *presenter, Picture *picture, bool transparent, Error *error);

bool presenter_start_recording(Presenter *presenter, RecorderSettings settings, Error *error);
bool presenter_record(Presenter *presenter, int64_t frame, Error *error);
bool presenter_stop_recording(Presenter *presenter, Error *error);
