#include "app/runtime/adaptive_quality.h"

#include <stdlib.h>

#include "core/base/assert.h"
#include "core/base/median.h"
#include "core/base/numbers.h"

enum { SKIPPED_FRAMES = 2, MIN_WINDOW_FRAMES = 5, FIRST_WINDOWS_TO_RAISE = 3, MAX_WINDOWS_TO_RAISE = 4000 };

static const double high_load = 0.95, low_load = 0.75; /* the hysteresis: a load between the two changes nothing */
static const double default_cost_ratio = 1.45;         /* from one level to the next */
static const double max_window_seconds = 0.7;          /* s */

AdaptiveQuality adaptive_quality_begin(int level)
{
    ASSERT(level >= 0 && level < RUNGS);
    return (AdaptiveQuality){.level = level,
                             .ceiling = RUNG_ULTRA,
                             .last_level = level,
                             .count = -SKIPPED_FRAMES,
                             .windows_to_raise = FIRST_WINDOWS_TO_RAISE};
}

static double cost_ratio(const AdaptiveQuality *adaptive, int level)
{
    return adaptive->cost_ratios[level] > 0 ? adaptive->cost_ratios[level] : default_cost_ratio;
}

/* After a change of level, shares the ratio of the two loads out among the levels between them. */
static void measure_cost_ratios(AdaptiveQuality *adaptive, double load)
{
    const int distance = adaptive->level - adaptive->last_level;
    const int low = min_int(adaptive->level, adaptive->last_level);
    for (int level = low + 1; adaptive->last_load > 0 && level <= low + abs(distance); level++)
        adaptive->cost_ratios[level] = fmax(pow(load / adaptive->last_load, 1.0 / distance), 1.1);
    adaptive->last_load = 0;
}

static int choose_level(AdaptiveQuality *adaptive, double load, bool may_raise)
{
    int level = adaptive->level;
    if (load > high_load) {
        /* Exponential back-off: a step up that did not fit makes the next attempt wait four times as long. */
        if (adaptive->last_level < level)
            adaptive->windows_to_raise = min_int(4 * adaptive->windows_to_raise, MAX_WINDOWS_TO_RAISE);
        for (double expected = load; level > 0 && expected > high_load; level--)
            expected /= cost_ratio(adaptive, level);
        return level;
    }
    const bool has_room = may_raise && level < adaptive->ceiling && load * cost_ratio(adaptive, level + 1) < low_load;
    adaptive->calm_windows = has_room ? adaptive->calm_windows + 1 : 0;
    return level + (adaptive->calm_windows >= adaptive->windows_to_raise);
}

int adaptive_quality_update(AdaptiveQuality *adaptive, double load, double seconds, bool may_raise)
{
    if (adaptive->count++ < 0) return adaptive->level;
    ASSERT(adaptive->count <= QUALITY_WINDOW_FRAMES);
    adaptive->loads[adaptive->count - 1] = load;
    adaptive->seconds += seconds;
    if (adaptive->count < (adaptive->seconds > max_window_seconds ? MIN_WINDOW_FRAMES : QUALITY_WINDOW_FRAMES))
        return adaptive->level;

    const double median = median_of(adaptive->loads, adaptive->count);
    measure_cost_ratios(adaptive, median);
    const int level = choose_level(adaptive, median, may_raise);
    adaptive->count = 0;
    adaptive->seconds = 0;
    if (level == adaptive->level) return level;
    adaptive->last_level = adaptive->level;
    adaptive->last_load = median;
    adaptive->count = -SKIPPED_FRAMES;
    adaptive->calm_windows = 0;
    adaptive->level = level;
    return level;
}

void adaptive_quality_refused(AdaptiveQuality *adaptive)
{
    if (adaptive->level > adaptive->last_level) adaptive->ceiling = adaptive->level - 1;
    adaptive->level = adaptive->last_level;
    adaptive->last_load = 0;
}
