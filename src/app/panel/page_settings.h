/* The page of all keys: by section, or those that a search finds. */
#pragma once

#include "app/panel/panel_state.h"

void settings_page(Panel *panel);
