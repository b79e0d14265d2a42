/* The page for quality and device, and for where a frame's time goes. */
#pragma once

#include "app/panel/panel_state.h"

/* Lists the devices anew, and forgets the timings. Call it when the page is opened. */
void device_page_refresh(Panel *panel);
/* Adds a frame of these wall seconds to the timings. */
void device_page_count_frame(Panel *panel, double seconds);
void device_page(Panel *panel);
