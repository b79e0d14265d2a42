#include "app/runtime/governor.h"

#include <stdlib.h>

#include "core/base/median.h"
#include "core/base/numbers.h"

enum { PASSED_OVER = 2, FEWEST_FRAMES = 5, FIRST_PATIENCE = 3, MOST_PATIENCE = 4000 };

static const double too_full = 0.95, has_room = 0.75; /* loads; what lies between them is left alone */
static const double usual_rise = 1.45;                /* of the cost, from a rung to the next */
static const double longest_judgement = 0.7;          /* s */

Governor governor_begin(int rung)
{
    return (Governor){.rung = rung, .last_rung = rung, .count = -PASSED_OVER, .patience = FIRST_PATIENCE};
}

static double rise_to(const Governor *governor, int rung)
{
    return governor->rises[rung] > 0 ? governor->rises[rung] : usual_rise;
}

static void learn(Governor *governor, double load)
{
    const int strides = governor->rung - governor->last_rung;
    const int low = min_int(governor->rung, governor->last_rung);
    for (int rung = low + 1; governor->last_load > 0 && rung <= low + abs(strides); rung++)
        governor->rises[rung] = fmax(pow(load / governor->last_load, 1.0 / strides), 1.1);
    governor->last_load = 0;
}

static int judge(Governor *governor, double load)
{
    int rung = governor->rung;
    if (load > too_full) {
        if (governor->last_rung < rung) governor->patience = min_int(4 * governor->patience, MOST_PATIENCE);
        for (double expected = load; rung > 0 && expected > too_full; rung--) expected /= rise_to(governor, rung);
        return rung;
    }
    governor->calm = rung + 1 < RUNGS && load * rise_to(governor, rung + 1) < has_room ? governor->calm + 1 : 0;
    return rung + (governor->calm >= governor->patience);
}

int governor_hear(Governor *governor, double load, double seconds)
{
    if (governor->count++ < 0) return governor->rung;
    governor->loads[governor->count - 1] = load;
    governor->seconds += seconds;
    if (governor->count < (governor->seconds > longest_judgement ? FEWEST_FRAMES : GOVERNOR_FRAMES))
        return governor->rung;

    const double median = median_of(governor->loads, governor->count);
    learn(governor, median);
    const int rung = judge(governor, median);
    governor->count = 0;
    governor->seconds = 0;
    if (rung == governor->rung) return rung;
    governor->last_rung = governor->rung;
    governor->last_load = median;
    governor->count = -PASSED_OVER;
    governor->calm = 0;
    return governor->rung = rung;
}

void governor_refused(Governor *governor)
{
    if (governor->rung > governor->last_rung) governor->rises[governor->rung] = INFINITY;
    governor->rung = governor->last_rung;
    governor->last_load = 0;
}
