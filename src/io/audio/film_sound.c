#include "io/audio/film_sound.h"

#include "core/base/numbers.h"

/* In seconds. A loop begins and ends at zero, and not at one common level, since most players leave a gap there. Its
 * ramps are just long enough not to click. */
static const double fade_out = 0.05, loop_fade_in = 0.003, loop_fade_out = 0.008;

bool film_sound_open(FilmSound *sound, const char *path, FilmSoundSettings settings, Error *error)
{
    *sound = (FilmSound){settings, sound_file_open(path, SOUND_RATE, 2, error), -samples_in(settings.from)};
    return sound->file != NULL;
}

static float ramp(int64_t samples, double seconds)
{
    return (float)(0.5 - 0.5 * cos(M_PI * clamp((double)samples / (seconds * SOUND_RATE), 0, 1)));
}

static void read_samples(void *context, int64_t first, StereoSample *samples, int count)
{
    FilmSound *sound = context;
    sound_file_read(sound->file, NULL, first - sound->position);
    sound_file_read(sound->file, (float *)samples, count);
    sound->position = first + count;
    for (int i = 0; i < count; i++) {
        const int64_t left = samples_in(sound->settings.seconds) - 1 - (first + i);
        samples[i] =
            stereo_scale(samples[i], sound->settings.loops ? ramp(first + i, loop_fade_in) * ramp(left, loop_fade_out)
                                                           : ramp(left, fade_out));
    }
}

Soundtrack film_sound_soundtrack(FilmSound *sound)
{
    return (Soundtrack){sound, read_samples};
}

double film_sound_repeated_after(const FilmSound *sound)
{
    const int64_t length = sound->file ? sound_file_length(sound->file) : 0;
    return length + samples_in(fade_out - sound->settings.from) < sound->position ? (double)length / SOUND_RATE : 0;
}

void film_sound_close(FilmSound *sound)
{
    sound_file_close(sound->file);
    sound->file = NULL;
}
