#include "io/audio/drift.h"

#include "core/base/numbers.h"

/* In seconds. Blocks come unevenly, so the lag is averaged. A correction starts at one bound and ends at the other, so
 * most of the time the samples pass unchanged. */
static const double averaging_time = 1, starting_lag = 0.008, ending_lag = 0.001;
static const double greatest_lag = 0.1, greatest_mean_lag = 0.025;

int drift_correction(Drift *drift, double lag, int count)
{
    drift->mean_lag += (lag - drift->mean_lag) * fmin(1, count / (averaging_time * SOUND_RATE));
    drift->is_correcting = fabs(drift->mean_lag) > (drift->is_correcting ? ending_lag : starting_lag) * SOUND_RATE;
    return !drift->is_correcting || count < 2 ? 0 : drift->mean_lag > 0 ? 1 : -1;
}

bool drift_needs_jump(const Drift *drift, double lag)
{
    return fabs(lag) > greatest_lag * SOUND_RATE || fabs(drift->mean_lag) > greatest_mean_lag * SOUND_RATE;
}

void drift_stretch(const StereoSample *from, int from_count, StereoSample *to, int to_count)
{
    for (int i = 0; i < to_count; i++) {
        const double position = (double)i * (from_count - 1) / max_int(to_count - 1, 1);
        const StereoSample before = from[(int)position], after = from[min_int((int)position + 1, from_count - 1)];
        const float share = (float)(position - floor(position));
        to[i] = (StereoSample){before.left + share * (after.left - before.left),
                               before.right + share * (after.right - before.right)};
    }
}
