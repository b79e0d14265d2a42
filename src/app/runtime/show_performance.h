/* Brings what a performer controls to bear on the world and the picture. */
#pragma once

#include "app/runtime/show_state.h"

/* For a window, once in each frame: the master fader, and a snapshot that is being recalled. `seconds` is the time
 * since the last call. */
bool show_perform(Show *show, double seconds, Error *error);

/* Tells the world the count of beats, if a drive follows the tempo. Call it after show_poll_inputs. */
bool show_follow_tempo(Show *show, Error *error);
