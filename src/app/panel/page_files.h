/* The page that saves and opens files, and takes pictures. */
#pragma once

#include "app/panel/panel_state.h"

void files_page(Panel *panel);

/* A row with Pause, Restart and Full screen. */
void transport_buttons(Panel *panel);
