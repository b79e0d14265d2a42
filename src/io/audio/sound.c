#include "io/audio/sound.h"

#include <SDL.h>

#include "core/base/clock.h"
#include "core/base/file.h"
#include "core/base/numbers.h"
#include "io/audio/audio_analysis.h"
#include "io/audio/sound_file.h"
#include "io/system/log.h"

static const double retry_period = 2, longest_silence = 3; /* s */

struct Sound {
    AudioAnalysis analysis;
    SoundFile *file;
    int64_t samples;
    char requested[256];
    SDL_AudioDeviceID device;
    double next_try, last_received;
    bool is_missing;
};

static const char *find_input(const char *requested)
{
    const int count = SDL_GetNumAudioDevices(true);
    if (!requested[strspn(requested, "0123456789")])
        return SDL_GetAudioDeviceName((int)fmin(strtod(requested, NULL), count), true);
    for (int i = 0; i < count; i++) {
        const char *name = SDL_GetAudioDeviceName(i, true);
        if (name && strcasestr(name, requested)) return name;
    }
    SDL_SetError("no input has that name");
    return NULL;
}

static void close_input(Sound *sound)
{
    if (sound->device) SDL_CloseAudioDevice(sound->device);
    sound->device = 0;
    if (SDL_WasInit(SDL_INIT_AUDIO)) SDL_QuitSubSystem(SDL_INIT_AUDIO);
}

/* SDL's audio is started anew for each try, since it would never find a sound server that has restarted. */
static void open_input(Sound *sound)
{
    const SDL_AudioSpec wanted = {
        .freq = ANALYSIS_RATE, .format = AUDIO_F32SYS, .channels = 1, .samples = ANALYSIS_HOP};
    const bool is_any = strcmp(sound->requested, "auto") == 0, started = SDL_InitSubSystem(SDL_INIT_AUDIO) == 0;
    const char *name = started && !is_any ? find_input(sound->requested) : NULL;
    /* ALSA would fill the log if it were asked for a device that it lacks. */
    if (name || (started && is_any && SDL_GetNumAudioDevices(true) != 0))
        sound->device = SDL_OpenAudioDevice(name, true, &wanted, NULL, 0);
    if (sound->device) SDL_PauseAudioDevice(sound->device, false);
    if (sound->device) log_note("listening to the sound input %s", name ? name : "of the system");
    if (!sound->device && !sound->is_missing)
        log_note("waiting for the sound input \"%s\"; `undine doctor` lists those that there are", sound->requested);
    if ((sound->is_missing = !sound->device)) close_input(sound);
    sound->last_received = clock_seconds();
    sound->next_try = sound->last_received + retry_period;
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
    snprintf(sound->requested, sizeof sound->requested, "%s", source);
    if (audio_analysis_open(&sound->analysis, error) && (!is_file || (sound->file = sound_file_open(source, error))))
        return sound;
    sound_close(sound);
    return NULL;
}

void sound_close(Sound *sound)
{
    if (!sound) return;
    close_input(sound);
    sound_file_close(sound->file);
    audio_analysis_close(&sound->analysis);
    free(sound);
}

bool sound_is_file(const Sound *sound)
{
    return sound->file != NULL;
}

static void read_input(Sound *sound)
{
    float samples[ANALYSIS_HOP] = {0};
    if (!sound->device && clock_seconds() > sound->next_try) open_input(sound);
    if (!sound->device) audio_analysis_add(&sound->analysis, samples, ANALYSIS_HOP);
    if (!sound->device) return;
    /* After a stall, old sound would only delay the drives. */
    if (SDL_GetQueuedAudioSize(sound->device) > sizeof(float[ANALYSIS_RATE])) {
        log_note("dropped more than a second of sound that came during a stall");
        SDL_ClearQueuedAudio(sound->device);
        sound->last_received = clock_seconds();
    }
    for (int count; (count = (int)(SDL_DequeueAudio(sound->device, samples, sizeof samples) / sizeof(float)));) {
        audio_analysis_add(&sound->analysis, samples, count);
        sound->samples += count;
        sound->last_received = clock_seconds();
    }
    if (SDL_GetAudioDeviceStatus(sound->device) != SDL_AUDIO_STOPPED &&
        clock_seconds() - sound->last_received < longest_silence)
        return;
    log_note("the sound input is lost; waiting for it");
    sound->is_missing = true;
    close_input(sound);
}

bool sound_analyse(Sound *sound, double seconds, float levels[SOUND_SIGNALS])
{
    if (!sound->file) read_input(sound);
    for (float samples[ANALYSIS_HOP]; sound->file && (double)sound->samples < seconds * ANALYSIS_RATE;
         sound->samples += ANALYSIS_HOP) {
        sound_file_read(sound->file, samples, ANALYSIS_HOP);
        audio_analysis_add(&sound->analysis, samples, ANALYSIS_HOP);
    }
    for (int signal = 0; signal < SOUND_SIGNALS; signal++)
        levels[signal] = (float)(round(1000 * sound->analysis.levels[signal]) / 1000);
    return sound->samples > 0 || sound->file;
}

bool sound_beat(const Sound *sound, double *beats, double *beats_a_minute)
{
    return audio_analysis_beat(&sound->analysis, beats, beats_a_minute);
}

void sound_list(Text *lines)
{
    if (SDL_InitSubSystem(SDL_INIT_AUDIO) != 0) return;
    for (int i = 0, count = SDL_GetNumAudioDevices(true); i < count; i++)
        text_print(lines, "  %d  %s\n", i, SDL_GetAudioDeviceName(i, true));
    SDL_QuitSubSystem(SDL_INIT_AUDIO);
}
