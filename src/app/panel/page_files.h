/* The pages that open and save scenes. */
#pragma once

#include "app/panel/panel_state.h"

void scenes_page(Panel *panel);
void save_page(Panel *panel);
