/* Shows a window's frames, and does all waiting for the display between two frames, where it is not taken for work.
 *
 * Drivers wait in different places: in the swap, at the next use of the back buffer (Mesa's DRI3), or not at all. A
 * software renderer has no vertical sync, so its frames follow the wall clock. */
#pragma once

#include "app/window/refresh_clock.h"
#include "app/window/screen.h"

typedef struct {
    const Display *display;
    bool is_software;
    RefreshClock clock;
    bool has_swapped; /* since the last frame began */
} SwapChain;

SwapChain swap_chain_of(const OutputScreen *screen);

/* Waits until the next frame is due. */
void swap_chain_await_frame(SwapChain *chain);
/* The seconds by which the frame that begins `now` advances the show. `elapsed` is the wall time since the last. */
double swap_chain_begin_frame(SwapChain *chain, double now, double elapsed);
void swap_chain_present(SwapChain *chain);

/* The time from frame to frame that automatic quality is to hold. */
double swap_chain_frame_budget(const SwapChain *chain);
/* Whether a frame in which nothing has moved is drawn again. That keeps a slow scene in step with the refreshes. */
bool swap_chain_repeats_frames(const SwapChain *chain);
