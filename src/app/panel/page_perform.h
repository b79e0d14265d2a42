/* The page of controls that outlast a change of scene. */
#pragma once

#include "app/panel/panel_state.h"

void perform_page(Panel *panel);
