/* Carries out the commands that the pages have queued. */
#pragma once

#include "app/panel/panel_state.h"

/* Runs the queued commands in order, and empties the queue. A refusal is shown in the footer. */
void panel_run_commands(Panel *panel);
