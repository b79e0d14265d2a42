/* Chooses the rung of quality at which frames fit their time. It steps down at once, and up only where what it has
 * measured says that the higher rung will fit, so it does not hunt. */
#pragma once

#include "core/scene/quality.h"

enum { GOVERNOR_FRAMES = 15 };

typedef struct {
    int rung;
    double loads[GOVERNOR_FRAMES];
    int count;           /* of loads; negative while the frames after a change are passed over */
    double seconds;      /* that they took */
    double rises[RUNGS]; /* a rung's cost over that of the one below; 0 until measured */
    int last_rung;
    double last_load;   /* at `last_rung`, until the rung after it has been measured; else 0 */
    int calm, patience; /* judgements in a row that found room, and how many it takes to step up */
} Governor;

Governor governor_begin(int rung);

/* `load` is a frame's cost over the time that it may take, and `seconds` the wall time that it took. Gives the rung
 * for the next frame. */
int governor_hear(Governor *governor, double load, double seconds);

/* The rung that was last given could not be had. */
void governor_refused(Governor *governor);
