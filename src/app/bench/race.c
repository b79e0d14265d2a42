#include "app/bench/race.h"

#include "core/base/clock.h"
#include "core/base/median.h"

enum { TURNS = 21 };

static const double turn_seconds = 0.06;

/* The first run of a turn only warms the caches. */
static bool take_turn(Runner runner, double *seconds, Error *error)
{
    if (!runner.run(runner.context, error)) return false;
    const double start = clock_seconds();
    int runs = 0;
    do {
        if (!runner.run(runner.context, error)) return false;
        *seconds = (clock_seconds() - start) / ++runs;
    } while (*seconds * runs < turn_seconds);
    return true;
}

bool race_run(Runner runner, Runner rival, Race *race, Error *error)
{
    double seconds[TURNS], ratios[TURNS];
    for (int turn = 0; turn < TURNS; turn++) {
        double rival_seconds;
        if (!take_turn(runner, &seconds[turn], error) || !take_turn(rival, &rival_seconds, error)) return false;
        ratios[turn] = seconds[turn] / rival_seconds;
    }
    *race = (Race){median_of(seconds, TURNS), median_of(ratios, TURNS)};
    return true;
}
