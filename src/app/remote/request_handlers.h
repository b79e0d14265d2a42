/* Carries out requests from the network. They may change only live parameters, and may never name a file. */
#pragma once

#include "app/remote/remote_state.h"

/* Call it once in a frame. Requests past a rate limit stay in the queue for a later frame. */
void handle_requests(Remote *remote);
