/* Adaptive quality: chooses the level of quality at which frames fit their time, from the median load over a window of
 * frames. It steps down at once. It steps up only when the measured costs predict that the higher level will fit, so it
 * does not oscillate. */
#pragma once

#include "core/scene/quality.h"

enum { QUALITY_WINDOW_FRAMES = 15 };

typedef struct {
    int level;
    int ceiling; /* the lowest level that was refused, less one */
    double loads[QUALITY_WINDOW_FRAMES];
    int count;                 /* of loads; negative while the first frames after a change are skipped */
    double seconds;            /* that the window's frames took */
    double cost_ratios[RUNGS]; /* a level's cost over that of the one below; 0 until measured */
    int last_level;
    double last_load;                   /* at `last_level`, until the level that followed has been measured; else 0 */
    int calm_windows, windows_to_raise; /* windows in a row with room to spare, and how many it takes to step up */
} AdaptiveQuality;

AdaptiveQuality adaptive_quality_begin(int level);

/* `load` is a frame's cost over the time that it may take, and `seconds` the wall time that it took. Returns the level
 * for the next frame, which is higher only if `may_raise` is set. */
int adaptive_quality_update(AdaptiveQuality *adaptive, double load, double seconds, bool may_raise);

/* Goes back after the last level that was returned has been refused. A refused higher level is not tried again. */
void adaptive_quality_refused(AdaptiveQuality *adaptive);
