/* Carries out the cues that wait in a show's queue, in the order in which they came. */
#pragma once

#include "app/kiosk/supervisor.h"

/* Whether the cue may take as long as a frame. A frame takes one such cue at most, so a flood never stops the picture.
 */
bool cue_is_costly(const Cue *cue);

/* Takes the first cue out of the queue, which must have one, and carries it out. */
bool cue_run_first(Supervisor *supervisor, SceneSource *source, Error *error);
