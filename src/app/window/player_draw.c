#include "app/window/player_draw.h"

#include "app/window/help.h"
#include "core/base/clock.h"
#include "core/base/numbers.h"
#include "io/system/log.h"

static void add_line(char *text, size_t size, const char *start, const char *rest)
{
    const size_t length = strlen(text);
    snprintf(text + length, size - length, "%s%s%s", length ? "\n" : "", start, rest);
}

void player_caption(Player *player, char *text, size_t size)
{
    const char *notice = notices_text_to_draw(&player->notices, clock_seconds());
    text[0] = '\0';
    if (player->shows_help) add_line(text, size, help_scene_controls(world_scene(player->show.world)), "");
    if (player->shows_help) add_line(text, size, help_keys, "");
    if (notice[0]) add_line(text, size, notice, "");
    if (player->source.fault.status)
        add_line(text, size, "The last good scene plays on. ", player->source.fault.message);
    if (player->paused) add_line(text, size, "Paused. Space goes on.", "");

    Error why;
    const bool lacks_camera = player->show.camera && camera_error(player->show.camera, &why);
    if (lacks_camera) add_line(text, size, "No camera picture: ", why.message);
    if (lacks_camera && !player->lacked_camera) log_note("%s", why.message);
    if (!lacks_camera && player->lacked_camera && player->show.camera) log_note("the camera gives a picture");
    player->lacked_camera = lacks_camera;
}

static bool draw_over_picture(Player *player, const char *caption, int width, int height, Error *error)
{
    const int free_width = max_int(width - panel_width(player->panel), width / 3);
    return player->options.kiosk || ((!*caption || !player->screen.caption ||
                                      caption_draw(player->screen.caption, caption, free_width, height, error)) &&
                                     panel_draw(player->panel, error));
}

bool player_draw(Player *player, bool has_stepped, Error *error)
{
    Presenter *presenter = &player->presenter;
    char caption[3 * sizeof player->notices.text];
    player_caption(player, caption, sizeof caption);
    player->needs_drawing = false;
    int width, height, picture[2];
    SDL_GL_GetDrawableSize(player->screen.display.window, &width, &height);
    screen_picture_size(&player->screen, &picture[0], &picture[1]);
    show_set_screen(&player->show, picture[0], picture[1]);
    const bool visible =
        width > 0 && height > 0 && !(SDL_GetWindowFlags(player->screen.display.window) & SDL_WINDOW_MINIMIZED);
    if ((visible || presenter->recorder || player->options.jitter_out[MATRIX_COLOUR]) &&
        !presenter_update(presenter, picture[0], picture[1], error))
        return false;
    live_recording_update(&player->recording);
    if (has_stepped) remote_send(player->remote, presenter, picture[0], picture[1], player->pacer.frame_cost);
    if (!visible) return true;
    if (!presenter_show(presenter, &player->screen.projector, width, height, error) ||
        !draw_over_picture(player, caption, width, height, error))
        return false;
    screen_swap(&player->screen);
    return true;
}
