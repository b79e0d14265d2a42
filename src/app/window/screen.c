#include "app/window/screen.h"

#include "core/base/numbers.h"
#include "io/system/log.h"

static const double check_interval = 1; /* s */

/* True for a kiosk, and for a window across several monitors. */
static bool covers_screen(const Options *options)
{
    return options->kiosk || (options->displays & (options->displays - 1));
}

bool screen_configure(OutputScreen *screen, const Options *options, Error *error)
{
    *screen = (OutputScreen){.options = options};
    return projector_aim(&screen->projector, options->rotate, options->flip, options->corners, error);
}

bool screen_open(OutputScreen *screen, int width, int height, Error *error)
{
    const Options *options = screen->options;
    Display *display = &screen->display;
    const bool swaps_sides = screen->projector.is_sideways && !options->size[0];
    /* A kiosk's projector may still be warming up, so a kiosk opens on the first monitor and moves later. */
    if (!display_open_window(display, swaps_sides ? height : width, swaps_sides ? width : height, !options->size[0],
                             options->kiosk ? 1 : options->displays, error))
        return false;
    if (covers_screen(options))
        display_cover(display, options->displays);
    else if (options->fullscreen)
        SDL_SetWindowFullscreen(display->window, SDL_WINDOW_FULLSCREEN_DESKTOP);
    if (options->kiosk) {
        SDL_ShowCursor(SDL_DISABLE);
        SDL_DisableScreenSaver();
        SDL_SetWindowKeyboardGrab(display->window, SDL_TRUE);
    }
    screen->is_software = is_software_renderer((const char *)glGetString(GL_RENDERER));
    Error no_font, no_compiler;
    if (!shader_compiler_open(display->window, &no_compiler))
        log_note("%s; the picture may pause when a setting changes", no_compiler.message);
    if (!(screen->caption = caption_create(&no_font))) log_note("%s", no_font.message);
    return true;
}

void screen_close(OutputScreen *screen)
{
    if (screen->display.context) {
        caption_destroy(screen->caption);
        projector_release(&screen->projector);
        shader_compiler_close();
    }
    display_close(&screen->display);
}

void screen_picture_size(const OutputScreen *screen, int *width, int *height)
{
    const bool is_sideways = screen->projector.is_sideways;
    SDL_GL_GetDrawableSize(screen->display.window, is_sideways ? height : width, is_sideways ? width : height);
    *width = max_int(*width, 1);
    *height = max_int(*height, 1);
}

static void scale_caption(OutputScreen *screen)
{
    int pixels, units;
    SDL_GL_GetDrawableSize(screen->display.window, &pixels, NULL);
    SDL_GetWindowSize(screen->display.window, &units, NULL);
    if (screen->caption) caption_set_scale(screen->caption, (double)max_int(pixels, 1) / max_int(units, 1));
}

void screen_follow_monitors(OutputScreen *screen, double now)
{
    Display *display = &screen->display;
    display_follow_monitors(display);
    scale_caption(screen);
    if (!covers_screen(screen->options) || now < screen->next_check) return;
    screen->next_check = now + check_interval;
    if (screen->options->kiosk && SDL_GetWindowFlags(display->window) & SDL_WINDOW_MINIMIZED)
        SDL_RestoreWindow(display->window);
    if (display_cover(display, screen->options->displays))
        log_note("the displays have changed; the picture now covers %dx%d at %d,%d", display->covered.w,
                 display->covered.h, display->covered.x, display->covered.y);
}

void screen_begin_picture(OutputScreen *screen)
{
    if (screen->has_picture && !screen->waits_for_shaders) shader_compiler_begin_picture();
}

PictureState screen_end_picture(OutputScreen *screen)
{
    screen->has_picture = true;
    return shader_compiler_end_picture();
}

void screen_show_black(OutputScreen *screen, const char *caption)
{
    Error ignored;
    int width, height;
    SDL_GL_GetDrawableSize(screen->display.window, &width, &height);
    scale_caption(screen);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    glClearColor(0, 0, 0, 0);
    glClear(GL_COLOR_BUFFER_BIT);
    if (*caption && screen->caption) caption_draw(screen->caption, caption, width, height, &ignored);
    SDL_GL_SwapWindow(screen->display.window);
}
