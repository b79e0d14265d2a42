#include "app/window/screen.h"

#include "app/runtime/projector_flags.h"
#include "core/base/numbers.h"
#include "io/system/log.h"

static const double check_interval = 1;        /* s */
static const int model_output[2] = {640, 360}; /* pixels */

/* True for a kiosk, and for a window across several monitors. */
static bool covers_screen(const Options *options)
{
    return options->kiosk || (options->displays & (options->displays - 1));
}

bool screen_configure(OutputScreen *screen, const Options *options, Error *error)
{
    *screen = (OutputScreen){.options = options,
                             .projector = {.shows_pattern = options->test_pattern},
                             .alignment = {.is_on = options->test_pattern}};
    if (!projector_flags_read(options, &screen->projector.settings, error)) return false;
    /* Until they have all been seen side by side, the monitors of --display are taken in the order of their numbers. */
    const int count = projector_count(&screen->projector.settings);
    uint32_t left = count > 1 && __builtin_popcount(options->displays) == count ? options->displays : 0;
    for (int i = 0; i < count; i++, left &= left - 1) screen->monitor_of[i] = __builtin_ffs((int)left) - 1;
    return true;
}

/* With a monitor for each projector, each keeps its part of the picture while another is away. */
static void place_projectors(OutputScreen *screen)
{
    const Display *display = &screen->display;
    Projector *projector = &screen->projector;
    const int count = projector_count(&projector->settings);
    int numbers[MAX_MONITORS];
    const int present = monitors_in_reading_order(&display->monitors, screen->options->displays, numbers);
    if (count > 1 && present == count) memcpy(screen->monitor_of, numbers, count * sizeof *numbers);
    projector->has_monitors = false;
    if (screen->monitor_of[0] < 0 || present > count) return;
    const SDL_Rect all = display->covered;
    for (int i = 0; i < count && !SDL_RectEmpty(&all); i++) {
        const SDL_Rect own = display->monitors.at[screen->monitor_of[i]].bounds;
        projector->monitors[i] =
            (SDL_FRect){(float)(own.x - all.x) / (float)all.w, (float)(own.y - all.y) / (float)all.h,
                        (float)own.w / (float)all.w, (float)own.h / (float)all.h};
        projector->has_monitors |= !SDL_RectEmpty(&own);
    }
}

static void follow_window(OutputScreen *screen)
{
    Projector *projector = &screen->projector;
    int *pixels = projector->window, units;
    const int width_before = pixels[0], height_before = pixels[1];
    SDL_GL_GetDrawableSize(screen->display.window, &pixels[0], &pixels[1]);
    SDL_GetWindowSize(screen->display.window, &units, NULL);
    const ProjectorLayout layout = projector_layout(projector, pixels[0], pixels[1]);
    if (layout.is_overlap_cut && (pixels[0] != width_before || pixels[1] != height_before))
        log_note("each projector shows %dx%d pixels here, so --overlap is cut to half of that", layout.part[0],
                 layout.part[1]);
    if (!screen->caption) return;
    caption_set_scale(screen->caption, (double)max_int(pixels[0], 1) / max_int(units, 1));
    caption_confine(screen->caption, layout.outputs[0].area.w - layout.overlap[projector->settings.quarter_turns % 2]);
}

/* Without --size, a window on several projectors is a model of their outputs. */
static void choose_window_size(const OutputScreen *screen, int *width, int *height)
{
    const ProjectorSettings *settings = &screen->projector.settings;
    if (screen->options->size[0]) return;
    if (projector_count(settings) > 1) {
        *width = model_output[0] * settings->grid[0];
        *height = model_output[1] * settings->grid[1];
    } else if (settings->quarter_turns % 2) {
        const int upright_width = *width;
        *width = *height;
        *height = upright_width;
    }
}

bool screen_open(OutputScreen *screen, int width, int height, Error *error)
{
    const Options *options = screen->options;
    Display *display = &screen->display;
    choose_window_size(screen, &width, &height);
    /* A kiosk's projector may still be warming up, so a kiosk opens on the first monitor and moves later. */
    if (!display_open_window(display, width, height, !options->size[0], options->kiosk ? 1 : options->displays, error))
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
    place_projectors(screen);
    follow_window(screen);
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
    SDL_GL_GetDrawableSize(screen->display.window, width, height);
    const ProjectorLayout layout = projector_layout(&screen->projector, *width, *height);
    *width = layout.picture[0];
    *height = layout.picture[1];
}

void screen_follow_monitors(OutputScreen *screen, double now)
{
    Display *display = &screen->display;
    display_follow_monitors(display);
    follow_window(screen);
    if (!covers_screen(screen->options) || now < screen->next_check) return;
    screen->next_check = now + check_interval;
    if (screen->options->kiosk && SDL_GetWindowFlags(display->window) & SDL_WINDOW_MINIMIZED)
        SDL_RestoreWindow(display->window);
    if (display_cover(display, screen->options->displays))
        log_note("the displays have changed; the picture now covers %dx%d at %d,%d", display->covered.w,
                 display->covered.h, display->covered.x, display->covered.y);
    place_projectors(screen);
}

bool screen_handle_event(OutputScreen *screen, const SDL_Event *event)
{
    return alignment_handle_event(&screen->alignment, &screen->projector, screen->display.window, event);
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
    follow_window(screen);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    glClearColor(0, 0, 0, 0);
    glClear(GL_COLOR_BUFFER_BIT);
    if (*caption && screen->caption) caption_draw(screen->caption, caption, width, height, &ignored);
    SDL_GL_SwapWindow(screen->display.window);
}
