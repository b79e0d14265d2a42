/* Counts a display's refreshes. A frame is seen at a refresh, whenever it was begun, so the fluid advances by whole
 * refresh periods: the jitter of the wall clock would make it take no step in one frame and two in the next.
 *
 * Frames do not begin before their tick. If the display is slower than it was said to be, the swap chain holds frames
 * back, and the clock's phase follows. */
#pragma once

typedef struct {
    double period; /* s */
    double worth;  /* the seconds that a refresh stands for: 1/60 at 59.94 Hz too, so that steps fit frames */
    int stride;    /* the fewest refreshes for which a frame is shown: 1 below 120 Hz */
    double tick;   /* the wall time of the last one counted; 0 before the first */
} RefreshClock;

/* `hertz` may have been rounded either way, and is 0 if it is not known. */
void refresh_clock_set_rate(RefreshClock *clock, double hertz);
/* Counts the refreshes up to `now`, and returns the seconds that they stand for. */
double refresh_clock_advance(RefreshClock *clock, double now);
