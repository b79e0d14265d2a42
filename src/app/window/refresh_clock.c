#include "app/window/refresh_clock.h"

#include "core/base/numbers.h"

enum { USUAL_HERTZ = 60, MOST_HERTZ = 2000 };

static const double wake_up_seconds = 1e-3; /* by which a timer may be late; the phase does not follow that */
static const double phase_gain = 0.1;
static const double most_slew = 0.01; /* the share of real time that following may cost */

void refresh_clock_set_rate(RefreshClock *clock, double hertz)
{
    if (!(hertz >= 1 && hertz <= MOST_HERTZ)) hertz = USUAL_HERTZ;
    /* Television's rates are 1000/1001 of a multiple of 6 Hz, and some of SDL's drivers round them down. */
    if (fmod(hertz, 6) == 5 && fmod(hertz, 5) != 0) hertz++;
    const int nominal = (int)lround(hertz);
    clock->period = 1 / hertz;
    clock->worth = 1.0 / nominal;
    clock->stride = max_int(1, nominal / USUAL_HERTZ);
}

double refresh_clock_advance(RefreshClock *clock, double now)
{
    if (clock->tick == 0) clock->tick = now - clock->period;
    const double refreshes = floor((now - clock->tick) / clock->period + 1e-3), seconds = refreshes * clock->period;
    clock->tick += seconds;
    clock->tick += clamp(phase_gain * (now - clock->tick - wake_up_seconds), 0, most_slew * seconds);
    return refreshes * clock->worth;
}
