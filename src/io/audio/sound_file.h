/* A file's sound, as one channel at ANALYSIS_RATE. It loops. */
#pragma once

#include "core/base/error.h"

typedef struct SoundFile SoundFile;

SoundFile *sound_file_open(const char *path, Error *error);
void sound_file_close(SoundFile *file);

/* Gives silence if the file can no longer be read. */
void sound_file_read(SoundFile *file, float *samples, int count);
