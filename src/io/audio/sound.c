#include "io/audio/sound.h"

#include <ctype.h>
#include <libavutil/channel_layout.h>
#include <libswresample/swresample.h>
#include <string.h>

#include "core/base/clock.h"
#include "core/base/file.h"
#include "core/base/numbers.h"
#include "io/audio/audio_analysis.h"
#include "io/audio/sound_file.h"
#include "io/audio/sound_input.h"
#include "io/audio/speaker.h"

/* A file is decoded this far ahead, so that it plays on while the window stalls. */
static const double read_ahead = 8; /* s */
/* The picture answers an input later than a file, by a block of the device and a hop of the analysis. A recording
 * delays the input as much. */
static const double input_latency = 0.02; /* s */

struct Sound {
    AudioAnalysis analysis;
    int64_t analysed; /* of a file, the samples at ANALYSIS_RATE since the cue; of an input, a position on the tape */
    SoundTape *tape;  /* a file by the show's time, or an input by the wall time since `origin` */

    char *path;               /* NULL for an input */
    SoundFile *mono, *stereo; /* for the analysis and for the tape */
    double cue;               /* the show's time at which `mono` starts */
    ShowClock clock;
    Speaker speaker;

    SoundInput input;
    double origin;
    SwrContext *downmix; /* from the tape to the analysis */
};

static bool open_file(Sound *sound, const char *path, Error *error)
{
    return ((sound->path = strdup(path)) || OUT_OF_MEMORY(error)) && sound_cue(sound, 0, 0, error) &&
           (sound->stereo = sound_file_open(path, SOUND_RATE, 2, error));
}

static bool open_input(Sound *sound, const char *requested, Error *error)
{
    snprintf(sound->input.requested, sizeof sound->input.requested, "%s", requested);
    sound->origin = clock_seconds();
    AVChannelLayout mono = AV_CHANNEL_LAYOUT_MONO, stereo = AV_CHANNEL_LAYOUT_STEREO;
    return (swr_alloc_set_opts2(&sound->downmix, &mono, AV_SAMPLE_FMT_FLT, ANALYSIS_RATE, &stereo, AV_SAMPLE_FMT_FLT,
                                SOUND_RATE, 0, NULL) >= 0 &&
            swr_set_matrix(sound->downmix, (const double[]){0.5, 0.5}, 2) >= 0 && swr_init(sound->downmix) >= 0) ||
           OUT_OF_MEMORY(error);
}

Sound *sound_open(const char *source, Error *error)
{
    Sound *sound = calloc(1, sizeof *sound);
    if (!sound) {
        OUT_OF_MEMORY(error);
        return NULL;
    }
    const char *dot = strrchr(source, '.');
    const bool is_file =
        file_exists(source) || strchr(source, '/') || (dot && isalpha((unsigned char)dot[1]) && strlen(dot) <= 5);
    if (audio_analysis_open(&sound->analysis, error) && (sound->tape = sound_tape_create(error)) &&
        (is_file ? open_file : open_input)(sound, source, error))
        return sound;
    sound_close(sound);
    return NULL;
}

void sound_close(Sound *sound)
{
    if (!sound) return;
    speaker_close(&sound->speaker);
    sound_input_close(&sound->input);
    sound_file_close(sound->mono);
    sound_file_close(sound->stereo);
    sound_tape_destroy(sound->tape);
    swr_free(&sound->downmix);
    audio_analysis_close(&sound->analysis);
    free(sound->path);
    free(sound);
}

bool sound_is_file(const Sound *sound)
{
    return sound->path != NULL;
}

bool sound_cue(Sound *sound, double from, double at, Error *error)
{
    SoundFile *file = sound_file_open(sound->path, ANALYSIS_RATE, 1, error);
    if (!file) return false;
    sound_file_read(file, NULL, llround(from * ANALYSIS_RATE));
    sound_file_close(sound->mono);
    sound->mono = file;
    sound->cue = at;
    sound->analysed = 0;
    return true;
}

static void analyse_input(Sound *sound)
{
    sound_input_poll(&sound->input, sound->tape, sound->origin);
    const int64_t end = sound_tape_end(sound->tape);
    /* After a stall or a pause, old sound would only delay the drives. */
    if (end - sound->analysed > SOUND_RATE) sound->analysed = end - ANALYSIS_WINDOW;
    for (int count; (count = (int)fmin((double)(end - sound->analysed), ANALYSIS_HOP)) > 0; sound->analysed += count) {
        StereoSample heard[ANALYSIS_HOP];
        float mono[ANALYSIS_HOP];
        sound_tape_read(sound->tape, sound->analysed, heard, count);
        const int made = swr_convert(sound->downmix, (uint8_t *[]){(uint8_t *)mono}, ANALYSIS_HOP,
                                     (const uint8_t *[]){(const uint8_t *)heard}, count);
        audio_analysis_add(&sound->analysis, mono, max_int(made, 0));
    }
}

static void analyse_file(Sound *sound, double seconds)
{
    for (; (double)sound->analysed < (seconds - sound->cue) * ANALYSIS_RATE; sound->analysed += ANALYSIS_HOP) {
        float samples[ANALYSIS_HOP];
        sound_file_read(sound->mono, samples, ANALYSIS_HOP);
        audio_analysis_add(&sound->analysis, samples, ANALYSIS_HOP);
    }
}

bool sound_analyse(Sound *sound, double seconds, float levels[SOUND_SIGNALS])
{
    if (sound->path)
        analyse_file(sound, seconds);
    else
        analyse_input(sound);
    for (int signal = 0; signal < SOUND_SIGNALS; signal++)
        levels[signal] = (float)(round(1000 * sound->analysis.levels[signal]) / 1000);
    return sound->path || sound->input.has_received;
}

bool sound_beat(const Sound *sound, double *beats, double *beats_a_minute)
{
    return audio_analysis_beat(&sound->analysis, beats, beats_a_minute);
}

static void fill_tape(Sound *sound)
{
    if (!sound->path) {
        sound_input_poll(&sound->input, sound->tape, sound->origin);
        return;
    }
    const ShowClock *clock = &sound->clock;
    const double now = clock->seconds + (clock->is_running ? clock_seconds() - clock->at : 0);
    while (sound_tape_end(sound->tape) < samples_in(now + read_ahead)) {
        StereoSample samples[PLAYHEAD_BLOCK];
        sound_file_read(sound->stereo, (float *)samples, PLAYHEAD_BLOCK);
        sound_tape_append(sound->tape, samples, PLAYHEAD_BLOCK);
    }
}

void sound_follow(Sound *sound, ShowClock clock)
{
    if (!sound) return;
    sound->clock = clock;
    fill_tape(sound);
    if (sound->path) speaker_follow(&sound->speaker, sound->tape, clock);
}

void sound_record(Sound *sound, Playhead *head, SoundTape *tape, double start, double until)
{
    fill_tape(sound);
    const ShowClock clock = sound->path ? sound->clock : (ShowClock){-input_latency, sound->origin, true};
    if (!sound->path)
        until = fmin(until, sound->origin + input_latency + (double)sound_tape_end(sound->tape) / SOUND_RATE);
    for (int64_t end, left; (left = samples_in(until - start) - (end = sound_tape_end(tape))) > 0;) {
        StereoSample samples[PLAYHEAD_BLOCK];
        const int count = (int)fmin((double)left, PLAYHEAD_BLOCK);
        playhead_read(head, sound->tape, clock, start + (double)end / SOUND_RATE, samples, count);
        sound_tape_append(tape, samples, count);
    }
}

void sound_list(Text *lines)
{
    sound_input_list(lines);
}
