#include "io/audio/sound_input.h"

#include <SDL.h>

#include "core/base/clock.h"
#include "io/system/log.h"

enum { BLOCK = 512 };                                      /* samples */
static const double retry_period = 2, longest_silence = 3; /* s */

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

void sound_input_close(SoundInput *input)
{
    if (!input->device) return;
    SDL_CloseAudioDevice(input->device);
    SDL_QuitSubSystem(SDL_INIT_AUDIO);
    input->device = 0;
}

/* SDL's audio is started anew for each try, since it would never find a sound server that has restarted. */
static void open_input(SoundInput *input)
{
    const SDL_AudioSpec wanted = {.freq = SOUND_RATE, .format = AUDIO_F32SYS, .channels = 2, .samples = BLOCK};
    const bool is_any = strcmp(input->requested, "auto") == 0, started = SDL_InitSubSystem(SDL_INIT_AUDIO) == 0;
    const char *name = started && !is_any ? find_input(input->requested) : NULL;
    /* ALSA would fill the log if it were asked for a device that it lacks. */
    if (name || (started && is_any && SDL_GetNumAudioDevices(true) != 0))
        input->device = SDL_OpenAudioDevice(name, true, &wanted, NULL, 0);
    if (input->device) SDL_PauseAudioDevice(input->device, false);
    if (input->device) log_note("listening to the sound input %s", name ? name : "of the system");
    if (!input->device && !input->is_missing)
        log_note("waiting for the sound input \"%s\"; `undine doctor` lists those that there are", input->requested);
    if (started && !input->device) SDL_QuitSubSystem(SDL_INIT_AUDIO);
    input->is_missing = !input->device;
    input->last_received = clock_seconds();
    input->next_try = input->last_received + retry_period;
}

/* The newest sample in SDL's queue was heard about `now`, a position on the tape. */
static void take_queued(SoundInput *input, SoundTape *tape, int64_t now)
{
    int64_t queued = (int64_t)(SDL_GetQueuedAudioSize(input->device) / sizeof(StereoSample));
    if (queued == 0) return;
    input->has_received = true;
    input->last_received = clock_seconds();
    int64_t lag = now - queued - sound_tape_end(tape);
    int64_t surplus = 0; /* samples to drop */
    if (drift_needs_jump(&input->drift, (double)lag)) {
        sound_tape_append(tape, NULL, lag);
        input->drift = (Drift){0};
        surplus = -lag;
        lag = 0;
    }
    StereoSample block[BLOCK], stretched[BLOCK + 1];
    for (int count; queued > 0; queued -= count) {
        const size_t bytes = sizeof *block * (queued < BLOCK ? queued : BLOCK);
        if (!(count = (int)(SDL_DequeueAudio(input->device, block, (Uint32)bytes) / sizeof *block))) return;
        if ((surplus -= count) >= 0) continue;
        const int kept = count + drift_correction(&input->drift, (double)lag, count);
        drift_stretch(block, count, stretched, kept);
        sound_tape_append(tape, stretched, kept);
        lag -= kept - count;
    }
}

void sound_input_poll(SoundInput *input, SoundTape *tape, double origin)
{
    if (!input->device && clock_seconds() > input->next_try) open_input(input);
    const int64_t now = samples_in(clock_seconds() - origin);
    if (!input->device) {
        sound_tape_append(tape, NULL, now - sound_tape_end(tape));
        return;
    }
    take_queued(input, tape, now);
    if (SDL_GetAudioDeviceStatus(input->device) != SDL_AUDIO_STOPPED &&
        clock_seconds() - input->last_received < longest_silence)
        return;
    log_note("the sound input is lost; waiting for it");
    input->is_missing = true;
    sound_input_close(input);
}

void sound_input_list(Text *lines)
{
    if (SDL_InitSubSystem(SDL_INIT_AUDIO) != 0) return;
    for (int i = 0, count = SDL_GetNumAudioDevices(true); i < count; i++)
        text_print(lines, "  %d  %s\n", i, SDL_GetAudioDeviceName(i, true));
    SDL_QuitSubSystem(SDL_INIT_AUDIO);
}
