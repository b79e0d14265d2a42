/* What the window says. */
#include "app/window/player.h"
#include "core/base/clock.h"
#include "io/system/log.h"

static const double notice_seconds = 4;

void player_say(Player *player, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(player->notice, sizeof player->notice, format, arguments);
    va_end(arguments);
    player->notice_end = clock_seconds() + notice_seconds + (double)strlen(player->notice) / 60;
    player->needs_drawing = true;
}

void player_note_trouble(Player *player, const Error *error)
{
    if (strcmp(player->notice, error->message) != 0) log_note("%s", error->message);
    player_say(player, "%s", error->message);
    if (!player->trouble.status) player->trouble = *error;
}

static void add_line(char *text, size_t size, const char *start, const char *rest)
{
    const size_t length = strlen(text);
    snprintf(text + length, size - length, "%s%s%s", length ? "\n" : "", start, rest);
}

void player_caption(Player *player, char *text, size_t size)
{
    if (clock_seconds() > player->notice_end) player->notice[0] = '\0';
    text[0] = '\0';
    if (player->shows_help) add_line(text, size, player_scene_help(player->show.world->scene), "");
    if (player->shows_help) add_line(text, size, player_help, "");
    if (player->notice[0]) add_line(text, size, player->notice, "");
    if (player->source.fault.status)
        add_line(text, size, "The last good scene plays on. ", player->source.fault.message);
    if (player->paused) add_line(text, size, "Paused. Space goes on.", "");

    Error why;
    const bool lacks_camera = player->show.camera && camera_trouble(player->show.camera, &why);
    if (lacks_camera) add_line(text, size, "No camera picture: ", why.message);
    if (lacks_camera && !player->lacked_camera) log_note("%s", why.message);
    if (!lacks_camera && player->lacked_camera && player->show.camera) log_note("the camera gives a picture");
    player->lacked_camera = lacks_camera;
}
