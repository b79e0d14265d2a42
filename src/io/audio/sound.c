#include "io/audio/sound.h"

#include <SDL.h>

#include "core/base/clock.h"
#include "core/base/file.h"
#include "core/base/numbers.h"
#include "io/audio/audio_analysis.h"
#include "io/audio/sound_file.h"
#include "io/system/log.h"

static const double between_tries = 2, longest_silence = 3; /* s */

struct Sound {
    AudioAnalysis analysis;
    SoundFile *file;
    int64_t samples;
    char wish[256];
    SDL_AudioDeviceID device;
    double next_try, heard;
    bool is_missed;
};

static const char *wished_input(const char *wish)
{
    const int count = SDL_GetNumAudioDevices(true);
    if (!wish[strspn(wish, "0123456789")]) return SDL_GetAudioDeviceName((int)fmin(strtod(wish, NULL), count), true);
    for (int i = 0; i < count; i++) {
        const char *name = SDL_GetAudioDeviceName(i, true);
        if (name && strcasestr(name, wish)) return name;
    }
    SDL_SetError("no input has that name");
    return NULL;
}

static void let_go(Sound *sound)
{
    if (sound->device) SDL_CloseAudioDevice(sound->device);
    sound->device = 0;
    if (SDL_WasInit(SDL_INIT_AUDIO)) SDL_QuitSubSystem(SDL_INIT_AUDIO);
}

/* SDL is started anew for each try, since a sound server that has restarted is otherwise never found again. */
static void take_up(Sound *sound)
{
    const SDL_AudioSpec wanted = {
        .freq = ANALYSIS_RATE, .format = AUDIO_F32SYS, .channels = 1, .samples = ANALYSIS_HOP};
    const bool is_any = strcmp(sound->wish, "auto") == 0, started = SDL_InitSubSystem(SDL_INIT_AUDIO) == 0;
    const char *name = started && !is_any ? wished_input(sound->wish) : NULL;
    /* Asked for a device that it lacks, ALSA would fill the log. */
    if (name || (started && is_any && SDL_GetNumAudioDevices(true) != 0))
        sound->device = SDL_OpenAudioDevice(name, true, &wanted, NULL, 0);
    if (sound->device) SDL_PauseAudioDevice(sound->device, false);
    if (sound->device) log_note("listening to the sound input %s", name ? name : "of the system");
    if (!sound->device && !sound->is_missed)
        log_note("waiting for the sound input \"%s\"; `undine doctor` lists those that there are", sound->wish);
    if ((sound->is_missed = !sound->device)) let_go(sound);
    sound->heard = clock_seconds();
    sound->next_try = sound->heard + between_tries;
}

Sound *sound_open(const char *source, Error *error)
{
    Sound *sound = calloc(1, sizeof *sound);
    if (!sound) return OUT_OF_MEMORY(error), NULL;
    const char *dot = strrchr(source, '.');
    const bool is_file =
        file_exists(source) || strchr(source, '/') || (dot && isalpha((unsigned char)dot[1]) && strlen(dot) <= 5);
    snprintf(sound->wish, sizeof sound->wish, "%s", source);
    if (audio_analysis_open(&sound->analysis, error) && (!is_file || (sound->file = sound_file_open(source, error))))
        return sound;
    sound_close(sound);
    return NULL;
}

void sound_close(Sound *sound)
{
    if (!sound) return;
    let_go(sound);
    sound_file_close(sound->file);
    audio_analysis_close(&sound->analysis);
    free(sound);
}

bool sound_is_file(const Sound *sound)
{
    return sound->file != NULL;
}

static void hear_input(Sound *sound)
{
    float samples[ANALYSIS_HOP] = {0};
    if (!sound->device && clock_seconds() > sound->next_try) take_up(sound);
    if (!sound->device) audio_analysis_add(&sound->analysis, samples, ANALYSIS_HOP);
    if (!sound->device) return;
    if (SDL_GetQueuedAudioSize(sound->device) > sizeof(float[ANALYSIS_RATE])) {
        SDL_ClearQueuedAudio(sound->device);
        sound->heard = clock_seconds();
    }
    for (int count; (count = (int)(SDL_DequeueAudio(sound->device, samples, sizeof samples) / sizeof(float)));) {
        audio_analysis_add(&sound->analysis, samples, count);
        sound->samples += count;
        sound->heard = clock_seconds();
    }
    if (SDL_GetAudioDeviceStatus(sound->device) != SDL_AUDIO_STOPPED &&
        clock_seconds() - sound->heard < longest_silence)
        return;
    log_note("the sound input is lost; waiting for it");
    sound->is_missed = true;
    let_go(sound);
}

bool sound_hear(Sound *sound, double seconds, float levels[SOUND_SIGNALS])
{
    if (!sound->file) hear_input(sound);
    for (float samples[ANALYSIS_HOP]; sound->file && (double)sound->samples < seconds * ANALYSIS_RATE;
         sound->samples += ANALYSIS_HOP) {
        sound_file_read(sound->file, samples, ANALYSIS_HOP);
        audio_analysis_add(&sound->analysis, samples, ANALYSIS_HOP);
    }
    for (int signal = 0; signal < SOUND_SIGNALS; signal++)
        levels[signal] = (float)(round(1000 * sound->analysis.levels[signal]) / 1000);
    return sound->samples > 0 || sound->file;
}

void sound_list(Text *lines)
{
    if (SDL_InitSubSystem(SDL_INIT_AUDIO) != 0) return;
    for (int i = 0, count = SDL_GetNumAudioDevices(true); i < count; i++)
        text_print(lines, "  %d  %s\n", i, SDL_GetAudioDeviceName(i, true));
    SDL_QuitSubSystem(SDL_INIT_AUDIO);
}
