/* A sound file as the soundtrack of a film of known length. It starts with the film, starts again if it is shorter,
 * and ends without a click. */
#pragma once

#include "io/audio/sound_file.h"
#include "io/video/soundtrack.h"

typedef struct {
    double from, seconds; /* the file's moment at which the film starts, and the film's length */
    bool loops;           /* the film does */
} FilmSoundSettings;

typedef struct {
    FilmSoundSettings settings;
    SoundFile *file;
    int64_t position; /* in samples of the film */
} FilmSound;

bool film_sound_open(FilmSound *sound, const char *path, FilmSoundSettings settings, Error *error);
Soundtrack film_sound_soundtrack(FilmSound *sound);

/* The file's length in seconds if it had to start again, and else 0. Ask once the recorder is closed. */
double film_sound_repeated_after(const FilmSound *sound);

/* Zeros may be closed too. */
void film_sound_close(FilmSound *sound);
