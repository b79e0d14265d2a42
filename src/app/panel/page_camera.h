/* The page for the camera: which one, what it sees, and how that meets the fluid. */
#pragma once

#include "app/panel/panel_state.h"

/* Lists the cameras anew. Call it when the page is opened. */
void camera_page_refresh(Panel *panel);
/* The preview, which stays in place while the rest of the page scrolls. */
void camera_page_header(Panel *panel);
void camera_page(Panel *panel);
