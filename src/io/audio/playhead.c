#include "io/audio/playhead.h"

#include "core/base/assert.h"
#include "core/base/numbers.h"

static const float gain_step = 1.0F / 240; /* for each sample, so a ramp takes 5 ms */

void playhead_read(Playhead *head, SoundTape *tape, ShowClock clock, double when, StereoSample *samples, int count)
{
    ASSERT(count > 0 && count <= PLAYHEAD_BLOCK);
    const int64_t due = samples_in(clock.seconds + when - clock.at);
    if (head->gain == 0) *head = (Playhead){.position = due};
    const int64_t lag = due - head->position;
    /* A jump fades out first, and the next block then starts at the right place. */
    const bool is_heard = clock.is_running && !drift_needs_jump(&head->drift, (double)lag);
    const int taken = count + (is_heard ? drift_correction(&head->drift, (double)lag, count) : 0);
    StereoSample block[PLAYHEAD_BLOCK + 1];
    sound_tape_read(tape, head->position, block, taken);
    drift_stretch(block, taken, samples, count);
    head->position += taken;
    for (int i = 0; i < count; i++) {
        head->gain = (float)clamp(head->gain + (is_heard ? gain_step : -gain_step), 0, 1);
        samples[i] = stereo_scale(samples[i], head->gain);
    }
}
