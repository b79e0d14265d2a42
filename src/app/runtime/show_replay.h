/* Plays saved input back, each event at its step. */
#pragma once

#include "app/runtime/show_state.h"

/* Applies the saved events whose step has come. A masked picture, and all after it, is held back until the call with
 * `before_step`: the mask is also drawn, and the live frame between the two steps was drawn without it. */
bool show_replay_due(Show *show, bool before_step, Error *error);
