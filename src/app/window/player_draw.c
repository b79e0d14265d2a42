#include "app/window/player_draw.h"

#include "app/runtime/presenter_window.h"
#include "app/window/help.h"
#include "core/base/clock.h"
#include "core/base/numbers.h"
#include "io/system/log.h"

static const double rehearsal_interval = 0.5; /* s */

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
    char alignment[512];
    alignment_caption(&player->screen.projector, alignment, sizeof alignment);
    if (alignment[0] || notice[0]) add_line(text, size, alignment[0] ? alignment : notice, "");
    if (player->source.fault.status)
        add_line(text, size, "The last good scene plays on. ", player->source.fault.message);
    /* A pause by OSC or MIDI is a performer's, whose audience should see no words. */
    player->showed_pause = player->show.performance.is_paused;
    player->was_paused_by_key &= player->showed_pause;
    if (player->was_paused_by_key) add_line(text, size, "Paused. Space goes on.", "");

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
    const bool has_caption = *caption && player->screen.caption && !player->options.kiosk &&
                             (player->show.dimming < 1 || player->shows_help);
    const bool has_panel = !player->options.kiosk || player->options.strip;
    return (!has_caption || caption_draw(player->screen.caption, caption, free_width, height, error)) &&
           (!has_panel || panel_draw(player->panel, error));
}

static bool is_visible(const Player *player, int size[2])
{
    SDL_Window *window = player->screen.display.window;
    SDL_GL_GetDrawableSize(window, &size[0], &size[1]);
    return size[0] > 0 && size[1] > 0 && !(SDL_GetWindowFlags(window) & SDL_WINDOW_MINIMIZED);
}

bool player_prepare_picture(Player *player, Error *error)
{
    Show *show = &player->show;
    int window[2], *picture = show->picture_size;
    player->needs_drawing = player->has_undrawn_steps = false;
    player->prepared_quality = show->quality;
    screen_picture_size(&player->screen, &picture[0], &picture[1]);
    show_set_screen(show, picture[0], picture[1]);
    const bool is_wanted =
        is_visible(player, window) || player->presenter.recorder || player->options.jitter_out[MATRIX_COLOUR];
    return !is_wanted || presenter_update(&player->presenter, picture[0], picture[1], error);
}

/* The world or its grid may have changed since the picture was prepared. */
static bool is_stale(const Player *player)
{
    const Renderer *renderer = player->presenter.renderer;
    return !renderer || renderer_world(renderer) != player->show.world ||
           !quality_same(player->prepared_quality, player->show.quality);
}

/* Each try costs a frame's drawing, so they are spaced out. The real picture then covers it. */
static void rehearse(Player *player)
{
    if (player->last_frame < player->next_rehearsal) return;
    player->next_rehearsal = player->last_frame + rehearsal_interval;
    Presenter *presenter = &player->presenter;
    const int *picture = player->show.picture_size;
    Error told_when_played;
    screen_begin_picture(&player->screen);
    const bool good = presenter_rehearse(presenter, picture[0], picture[1], &told_when_played);
    presenter->is_rehearsed = screen_end_picture(&player->screen) == PICTURE_EXACT;
    if (!good) show_drop_standby(&player->show);
    player->has_rehearsed = true;
}

bool player_show_picture(Player *player, bool shows_new_steps, Error *error)
{
    Presenter *presenter = &player->presenter;
    Compute *compute = player->show.compute;
    WorkMeter *meter = &player->meter;
    const int *picture = player->show.picture_size;
    work_meter_enter(meter, compute, PHASE_DEVICE_WAIT);
    if ((is_stale(player) && !player_prepare_picture(player, error)) || !presenter_wait(presenter, error)) return false;
    work_meter_enter(meter, compute, PHASE_DRAW_WAIT);

    work_meter_enter(meter, compute, PHASE_HOST);
    if (shows_new_steps) remote_send(player->remote, presenter, picture[0], picture[1], player->pacer.frame_cost);
    char caption[3 * sizeof player->notices.text];
    player_caption(player, caption, sizeof caption);

    work_meter_enter(meter, compute, PHASE_DRAW);
    live_recording_update(&player->recording);
    int window[2];
    bool good = true, is_complete = is_visible(player, window);
    if (is_complete) {
        if (presenter_needs_rehearsal(presenter)) rehearse(player);
        screen_begin_picture(&player->screen);
        good = presenter_show(presenter, &player->screen.projector, window[0], window[1], error);
        const PictureState state = screen_end_picture(&player->screen);
        player->needs_drawing |= state != PICTURE_EXACT;
        is_complete = state != PICTURE_INCOMPLETE; /* if not, the window keeps its last picture */
    }
    /* A blackout must not wait for a new scene's shaders. */
    is_complete |= player->show.dimming == 1 && is_visible(player, window);
    good = good && (!is_complete || presenter_dim(presenter, window[0], window[1], error));
    good = good && (!is_complete || draw_over_picture(player, caption, window[0], window[1], error));
    work_meter_enter(meter, compute, PHASE_SWAP);
    if (good && is_complete) swap_chain_present(&player->swap_chain);
    return good;
}
