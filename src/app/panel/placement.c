#include "app/panel/placement.h"

#include "app/panel/strip.h"
#include "core/base/clock.h"
#include "core/base/numbers.h"

enum { WIDTH = 372, BUTTON_WIDTH = 96, BUTTON_HEIGHT = 44, LEAST_SHEET = 470 }; /* pixels of an ordinary screen */
static const double button_seconds = 3;                                         /* after the last move of a pointer */
static const double corner_seconds = 2;                                         /* for which a finger must rest */

static bool is_upright(const float window[2])
{
    return window[1] >= 1.25F * window[0];
}

/* The interface's scale. Where the window system gives none, it follows from the screen's density or the window's
 * size. */
static float scale_of(SDL_Window *window, const float size[2], float mouse_scale)
{
    float dots = 0;
    SDL_GetDisplayDPI(SDL_GetWindowDisplayIndex(window), NULL, &dots, NULL);
    const double by_screen = mouse_scale > 1 ? mouse_scale : dots >= 140 && dots < 500 ? dots / 96.0 : 1;
    const double wanted = round(4 * fmax(by_screen, is_upright(size) ? size[0] / 720.0 : size[1] / 1080.0)) / 4;
    return (float)clamp(fmin((double)size[0] / WIDTH, size[1] / 400.0), 0.5, wanted);
}

static Area corner_of(const Panel *panel)
{
    const float width = roundf(panel->layout.scale * BUTTON_WIDTH);
    return (Area){panel->router.window[0] - width, 0, width, roundf(panel->layout.scale * BUTTON_HEIGHT)};
}

static bool shows_button(Panel *panel)
{
    const double now = clock_seconds();
    if (panel->corner_touched > 0 && now > panel->corner_touched + corner_seconds) {
        panel->was_opened = true;
        panel->last_touched = now;
    }
    return now < panel->last_touched + button_seconds &&
           (panel->was_opened || !(SDL_GetWindowFlags(panel->window) & SDL_WINDOW_FULLSCREEN));
}

void panel_watch_corner(Panel *panel, const SDL_Event *event)
{
    if (event->type != SDL_FINGERDOWN && event->type != SDL_FINGERMOTION && event->type != SDL_FINGERUP) return;
    float at[2];
    input_router_locate(&panel->router, event->tfinger.x, event->tfinger.y, at);
    const Area corner = corner_of(panel);
    if (event->type == SDL_FINGERUP || at[0] < corner.x || at[1] > 2 * corner.height)
        panel->corner_touched = 0;
    else if (event->type == SDL_FINGERDOWN)
        panel->corner_touched = clock_seconds();
}

/* On an upright screen the panel is a sheet at the foot, but a calibration needs the marks there. */
static Area area_of_panel(Panel *panel)
{
    const float *window = panel->router.window;
    const float scale = panel->layout.scale = scale_of(panel->window, window, panel->router.mouse_scale);
    if (!panel->is_open) {
        Area corner = corner_of(panel);
        if (!shows_button(panel)) corner.height = 0;
        return corner;
    }
    const float width = roundf(scale * WIDTH),
                height = roundf(fminf(fmaxf(window[1] / 2, scale * LEAST_SHEET), window[1]));
    return is_upright(window) && !panel->calibration.is_on ? (Area){0, window[1] - height, window[0], height}
                                                           : (Area){window[0] - width, 0, width, window[1]};
}

void panel_place(Panel *panel)
{
    InputRouter *router = &panel->router;
    int size[2], mouse_width;
    SDL_GL_GetDrawableSize(panel->window, &size[0], &size[1]);
    SDL_GetWindowSize(panel->window, &mouse_width, NULL);
    for (int axis = 0; axis < 2; axis++) {
        router->drawable[axis] = (float)max_int(size[axis], 1);
        router->window[(axis + router->orientation.quarter_turns) % 2] = router->drawable[axis];
    }
    router->mouse_scale = router->drawable[0] / (float)max_int(mouse_width, 1);
    router->area = panel->is_strip ? strip_place(panel, router->window) : area_of_panel(panel);
    /* A blackout must leave the screen dark, and a test pattern whole. */
    const Show *show = panel->source->show;
    if (panel->is_strip && (performance_level(&show->performance) == 0 || show->options->test_pattern))
        router->area.height = 0;
    router->tap_slop = 10 * panel->layout.scale;
    router->scrolls_sideways = panel->is_strip;
    router->glides = panel->is_strip || panel->page == PAGE_SCENES;
}
