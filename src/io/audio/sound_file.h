/* A file's sound, resampled to one or two channels. It loops. */
#pragma once

#include <stdint.h>

#include "core/base/error.h"

typedef struct SoundFile SoundFile;

SoundFile *sound_file_open(const char *path, int rate, int channels, Error *error);
void sound_file_close(SoundFile *file);

/* Gives `count` samples of each channel, interleaved; silence if the file can no longer be read. With NULL for
 * `samples`, passes over them. */
void sound_file_read(SoundFile *file, float *samples, int64_t count);

/* The file's length in samples, once it has been read to its end; before that, 0. */
int64_t sound_file_length(const SoundFile *file);
