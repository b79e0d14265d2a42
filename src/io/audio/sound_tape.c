#include "io/audio/sound_tape.h"

#include <pthread.h>
#include <stdlib.h>
#include <unistd.h>

enum { LONGEST_WAIT_MS = 250, POLL_MS = 5 };

struct SoundTape {
    pthread_mutex_t lock;
    int64_t end;
    int64_t stalled_end; /* the end for which the reader last waited in vain; only it uses this */
    StereoSample ring[TAPE_SAMPLES];
};

SoundTape *sound_tape_create(Error *error)
{
    SoundTape *tape = calloc(1, sizeof *tape);
    if (!tape) {
        OUT_OF_MEMORY(error);
        return NULL;
    }
    pthread_mutex_init(&tape->lock, NULL);
    tape->stalled_end = -1;
    return tape;
}

void sound_tape_destroy(SoundTape *tape)
{
    if (tape) pthread_mutex_destroy(&tape->lock);
    free(tape);
}

int64_t sound_tape_end(SoundTape *tape)
{
    pthread_mutex_lock(&tape->lock);
    const int64_t end = tape->end;
    pthread_mutex_unlock(&tape->lock);
    return end;
}

void sound_tape_append(SoundTape *tape, const StereoSample *samples, int64_t count)
{
    pthread_mutex_lock(&tape->lock);
    for (int64_t i = count > TAPE_SAMPLES ? count - TAPE_SAMPLES : 0; i < count; i++)
        tape->ring[(tape->end + i) % TAPE_SAMPLES] = samples ? samples[i] : (StereoSample){0};
    if (count > 0) tape->end += count;
    pthread_mutex_unlock(&tape->lock);
}

void sound_tape_read(SoundTape *tape, int64_t first, StereoSample *samples, int count)
{
    pthread_mutex_lock(&tape->lock);
    for (int64_t at = first; at < first + count; at++) {
        const bool is_held = at >= 0 && at < tape->end && at >= tape->end - TAPE_SAMPLES;
        samples[at - first] = is_held ? tape->ring[at % TAPE_SAMPLES] : (StereoSample){0};
    }
    pthread_mutex_unlock(&tape->lock);
}

static void read_when_written(void *context, int64_t first, StereoSample *samples, int count)
{
    SoundTape *tape = context;
    for (int waited = 0;; waited += POLL_MS) {
        const int64_t end = sound_tape_end(tape);
        if (waited >= LONGEST_WAIT_MS) tape->stalled_end = end;
        if (end >= first + count || end == tape->stalled_end) break;
        usleep(1000 * POLL_MS);
    }
    sound_tape_read(tape, first, samples, count);
}

Soundtrack sound_tape_soundtrack(SoundTape *tape)
{
    return (Soundtrack){tape, read_when_written};
}
