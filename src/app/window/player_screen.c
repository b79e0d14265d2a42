/* The window, and what is drawn into it. */
#include "app/window/player.h"
#include "core/base/clock.h"
#include "core/base/numbers.h"
#include "io/system/log.h"

static const double between_looks = 1; /* s */

static bool covers_screen(const Options *options)
{
    return options->kiosk || (options->displays & (options->displays - 1));
}

bool player_open_screen(Player *player, int width, int height, Error *error)
{
    const Options *options = &player->options;
    Display *display = &player->display;
    const bool turns = player->projector.is_sideways && !options->size[0];
    /* A kiosk's projector may still be warming up. */
    if (!display_open_window(display, turns ? height : width, turns ? width : height, !options->size[0],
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
    player->draws_in_software = is_software_renderer((const char *)glGetString(GL_RENDERER));
    Error no_font;
    if (!(player->caption = caption_create(&no_font))) log_note("%s", no_font.message);
    return true;
}

void player_picture_size(const Player *player, int *width, int *height)
{
    const bool is_sideways = player->projector.is_sideways;
    SDL_GL_GetDrawableSize(player->display.window, is_sideways ? height : width, is_sideways ? width : height);
    *width = max_int(*width, 1), *height = max_int(*height, 1);
}

void player_tend_screen(Player *player, double now)
{
    Display *display = &player->display;
    if (!covers_screen(&player->options) || now < player->next_display_look) return;
    player->next_display_look = now + between_looks;
    if (player->options.kiosk && SDL_GetWindowFlags(display->window) & SDL_WINDOW_MINIMIZED)
        SDL_RestoreWindow(display->window);
    if (display_cover(display, player->options.displays))
        log_note("the displays have changed; the picture now covers %dx%d at %d,%d", display->covered.w,
                 display->covered.h, display->covered.x, display->covered.y);
}

static bool draw_over_picture(Player *player, const char *caption, int width, int height, Error *error)
{
    const int free_width = max_int(width - panel_width(player->panel), width / 3);
    return player->options.kiosk ||
           ((!*caption || !player->caption || caption_draw(player->caption, caption, free_width, height, error)) &&
            panel_draw(player->panel, error));
}

bool player_draw(Player *player, bool has_stepped, Error *error)
{
    Presenter *presenter = &player->presenter;
    char caption[3 * sizeof player->notice];
    player_caption(player, caption, sizeof caption);
    player->needs_drawing = false;
    int width, height, picture[2];
    SDL_GL_GetDrawableSize(player->display.window, &width, &height);
    player_picture_size(player, &picture[0], &picture[1]);
    show_set_screen(&player->show, picture[0], picture[1]);
    const bool visible =
        width > 0 && height > 0 && !(SDL_GetWindowFlags(player->display.window) & SDL_WINDOW_MINIMIZED);
    if ((visible || presenter->recorder || player->options.jitter_out[MATRIX_COLOUR]) &&
        !presenter_update(presenter, picture[0], picture[1], error))
        return false;
    player_record(player);
    if (has_stepped) gear_tell(player->gear, presenter, picture[0], picture[1], player->pacer.frame_cost);
    if (!visible) return true;
    if (!presenter_show(presenter, &player->projector, width, height, error) ||
        !draw_over_picture(player, caption, width, height, error))
        return false;
    /* A GPU's swap waits for the screen, which is no work. */
    if (!player->draws_in_software) glFinish();
    const double drawn = clock_seconds();
    SDL_GL_SwapWindow(player->display.window);
    player->waited_seconds = player->draws_in_software ? 0 : clock_seconds() - drawn;
    return true;
}

void player_draw_dark(Player *player, const char *caption)
{
    Error ignored;
    int width, height;
    SDL_GL_GetDrawableSize(player->display.window, &width, &height);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    glClearColor(0, 0, 0, 0);
    glClear(GL_COLOR_BUFFER_BIT);
    if (*caption && player->caption) caption_draw(player->caption, caption, width, height, &ignored);
    SDL_GL_SwapWindow(player->display.window);
}
