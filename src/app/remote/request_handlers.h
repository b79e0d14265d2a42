/* Carries out requests from the network. They may change only live parameters, and may never name a file. */
#pragma once

#include "app/remote/remote_state.h"

/* Hands the cues that have arrived to the show, and answers what was not understood. */
void queue_requested_cues(Remote *remote);

/* Applies settings, and runs the show's cues from any source. Call it once in a frame. What is past a frame's limit
 * waits for a later one. */
void handle_requests(Remote *remote);
