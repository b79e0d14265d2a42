#include "app/window/swap_chain.h"

#include <string.h>

#include "core/base/clock.h"

static const double software_budget = 1.0 / 30; /* s */

SwapChain swap_chain_of(const OutputScreen *screen)
{
    SwapChain chain = {.display = &screen->display, .is_software = screen->is_software};
    refresh_clock_set_rate(&chain.clock, 0);
    return chain;
}

void swap_chain_await_frame(SwapChain *chain)
{
    if (chain->is_software) return;
    const RefreshClock *clock = &chain->clock;
    const double early = clock->tick + (chain->has_swapped ? clock->stride : 1) * clock->period - clock_seconds();
    if (early > 0) nanosleep(&(struct timespec){(time_t)early, (long)(1e9 * fmod(early, 1))}, NULL);
}

double swap_chain_begin_frame(SwapChain *chain, double now, double elapsed)
{
    chain->has_swapped = false;
    if (chain->is_software) return elapsed;
    refresh_clock_set_rate(&chain->clock, display_refresh_rate(chain->display));
    return refresh_clock_advance(&chain->clock, now);
}

void swap_chain_present(SwapChain *chain)
{
    SDL_GL_SwapWindow(chain->display->window);
    chain->has_swapped = true;
    /* On Wayland SDL waits in the swap, and a back buffer that is in use would not follow a resize. */
    if (chain->is_software || strcmp(SDL_GetCurrentVideoDriver(), "wayland") == 0) return;
    /* Using the next back buffer makes the driver wait for it here. A driver with a thread of its own must have caught
     * up before it can answer a question. */
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    glClear(GL_COLOR_BUFFER_BIT);
    GLint bits;
    glGetQueryiv(GL_TIME_ELAPSED, GL_QUERY_COUNTER_BITS, &bits);
}

double swap_chain_frame_budget(const SwapChain *chain)
{
    return chain->is_software ? software_budget : chain->clock.stride * chain->clock.period;
}

bool swap_chain_repeats_frames(const SwapChain *chain)
{
    return !chain->is_software && chain->clock.stride == 1;
}
