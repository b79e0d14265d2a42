/* Draws a show's world, whichever that is by now, and records it. An OpenGL context must be current. */
#pragma once

#include "media/recorder.h"
#include "render/projector.h"
#include "render/renderer.h"
#include "show/show.h"

typedef struct {
    Show *show;
    Renderer *renderer, *fading; /* the second draws the world that fades out */
    Recorder *recorder;          /* NULL while not recording */
    Picture picture;             /* the last frame recorded */
    bool transparent;
} Film;

/* The film must stay where it is until it is closed. */
void film_open(Film *film, Show *show);

/* Gives `good`, unless finishing the recording fails. The first error is kept. */
bool film_close(Film *film, bool good, Error *error);

/* Takes in the world as it is now. */
bool film_update(Film *film, int width, int height, Error *error);

/* Draws it into the window's back buffer. */
bool film_show(Film *film, Projector *projector, int width, int height, Error *error);

/* Draws it into the caller's picture, at that picture's size. */
bool film_capture(Film *film, Picture *picture, bool transparent, Error *error);

bool film_start_recording(Film *film, RecorderSettings settings, Error *error);
bool film_record(Film *film, int64_t frame, Error *error);
bool film_stop_recording(Film *film, Error *error);
