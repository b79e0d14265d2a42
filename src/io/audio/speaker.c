#include "io/audio/speaker.h"

#include <SDL.h>

#include "core/base/clock.h"
#include "core/base/numbers.h"
#include "io/system/log.h"

enum { DEVICE_BLOCK = 1024 };         /* samples */
static const double retry_period = 5; /* s */

static void fill_block(void *context, Uint8 *bytes, int size)
{
    Speaker *speaker = context;
    StereoSample *samples = (void *)bytes;
    const int count = size / (int)sizeof *samples;
    /* The device is still playing the block before this one. */
    const double start = clock_seconds() + (double)count / SOUND_RATE;
    for (int done = 0; done < count; done += PLAYHEAD_BLOCK)
        playhead_read(&speaker->head, speaker->tape, speaker->clock, start + (double)done / SOUND_RATE, samples + done,
                      min_int(count - done, PLAYHEAD_BLOCK));
}

void speaker_close(Speaker *speaker)
{
    if (!speaker->device) return;
    SDL_CloseAudioDevice(speaker->device);
    SDL_QuitSubSystem(SDL_INIT_AUDIO);
    speaker->device = 0;
}

/* SDL's audio is started anew for each try, since it would never find a sound server that has restarted. */
static void open_output(Speaker *speaker)
{
    const SDL_AudioSpec wanted = {.freq = SOUND_RATE,
                                  .format = AUDIO_F32SYS,
                                  .channels = 2,
                                  .samples = DEVICE_BLOCK,
                                  .callback = fill_block,
                                  .userdata = speaker};
    const bool started = SDL_InitSubSystem(SDL_INIT_AUDIO) == 0;
    /* ALSA would fill the log if it were asked for a device that it lacks. */
    if (started && SDL_GetNumAudioDevices(false) != 0)
        speaker->device = SDL_OpenAudioDevice(NULL, false, &wanted, NULL, 0);
    if (started && !speaker->device) SDL_QuitSubSystem(SDL_INIT_AUDIO);
    if (!speaker->device && !speaker->is_missing)
        log_note("there is no sound output, so the sound file is not played aloud until one appears");
    speaker->is_missing = !speaker->device;
    speaker->head = (Playhead){0};
    speaker->next_try = clock_seconds() + retry_period;
}

void speaker_follow(Speaker *speaker, SoundTape *tape, ShowClock clock)
{
    if (speaker->device && SDL_GetAudioDeviceStatus(speaker->device) == SDL_AUDIO_STOPPED) speaker_close(speaker);
    if (!speaker->device && clock.at >= speaker->next_try) open_output(speaker);
    if (!speaker->device) return;
    SDL_LockAudioDevice(speaker->device);
    speaker->tape = tape;
    speaker->clock = clock;
    SDL_UnlockAudioDevice(speaker->device);
    SDL_PauseAudioDevice(speaker->device, false);
}
