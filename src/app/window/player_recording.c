/* Recordings and screenshots of the window. */
#include <math.h>
#include <time.h>

#include "app/window/player.h"
#include "core/base/clock.h"
#include "core/base/file.h"
#include "io/video/image.h"
#include "io/video/stream_address.h"

static const double between_tries = 60; /* s, after a segment could not be written */

void player_fresh_name(char *name, size_t size, const char *suffix)
{
    char stamp[32];
    struct tm local;
    const time_t now = time(NULL);
    strftime(stamp, sizeof stamp, "%Y%m%d-%H%M%S", localtime_r(&now, &local));
    snprintf(name, size, "undine-%s.%s", stamp, suffix);
    for (int number = 2; file_exists(name); number++) snprintf(name, size, "undine-%s-%d.%s", stamp, number, suffix);
}

RecorderSettings player_recording_settings(const Options *options, const char *path)
{
    const bool is_asked = path && options->record && strcmp(path, options->record) == 0;
    return (RecorderSettings){.path = path,
                              .fps = options->fps,
                              .live = true,
                              .overwrite = options->overwrite,
                              .segment_seconds = is_asked ? options->segment : 0,
                              .most_bytes = 1e6 * options->keep};
}

bool player_start_recording(Player *player, const char *path, Error *error)
{
    const Options *options = player->show.options;
    snprintf(player->recording_path, sizeof player->recording_path, "%s", path);
    RecorderSettings settings = player_recording_settings(options, player->recording_path);
    player_picture_size(player, &settings.width, &settings.height);
    const bool started = presenter_start_recording(&player->presenter, settings, error);
    player->recording_start = clock_seconds();
    player->frames_recorded = 0;
    return started;
}

/* How many frames the recording should have by now, to keep real time. */
static int64_t frames_due(const Player *player)
{
    const Options *options = player->show.options;
    const double by_clock = floor((clock_seconds() - player->recording_start) * options->fps) + 1;
    return (int64_t)fmin(by_clock, round((player->start + options->seconds - player->recording_start) * options->fps));
}

bool player_frame_is_due(const Player *player)
{
    return player->presenter.recorder && frames_due(player) > player->frames_recorded;
}

static void finish(Player *player, bool good, Error *error)
{
    Error later;
    if (presenter_stop_recording(&player->presenter, good ? error : &later) && good)
        player_say(player, "Recorded %s.",
                   is_stream_address(player->recording_path) ? "the stream" : player->recording_path);
    else
        player_note_trouble(player, error);
}

void player_record(Player *player)
{
    Error error;
    if (player->recording_retry > 0 && clock_seconds() > player->recording_retry && !player->presenter.recorder)
        player->recording_retry =
            player_start_recording(player, player->options.record, &error) ? 0 : clock_seconds() + between_tries;
    if (!player_frame_is_due(player)) return;
    player->frames_recorded = player->frames_recorded ? frames_due(player) : 1;
    if (presenter_record(&player->presenter, player->frames_recorded - 1, &error)) return;
    finish(player, false, &error);
    if (player->options.segment > 0) player->recording_retry = clock_seconds() + between_tries;
}

void player_stop_recording(Player *player)
{
    Presenter *presenter = &player->presenter;
    Error error;
    if (presenter->recorder)
        finish(player,
               !player_frame_is_due(player) ||
                   recorder_add(presenter->recorder, &presenter->picture, frames_due(player) - 1, &error),
               &error);
}

void player_screenshot(Player *player)
{
    Error error;
    Picture picture;
    char path[64];
    player_fresh_name(path, sizeof path, "png");
    player_picture_size(player, &picture.width, &picture.height);
    const bool transparent = player->show.world->scene->view.alpha == 1;
    if (((picture.rgba = malloc(picture_bytes(&picture))) || OUT_OF_MEMORY(&error)) &&
        presenter_update(&player->presenter, picture.width, picture.height, &error) &&
        presenter_capture(&player->presenter, &picture, transparent, &error) &&
        image_write_png(path, &picture, transparent, &error))
        player_say(player, "Saved %s.", path);
    else
        player_note_trouble(player, &error);
    free(picture.rgba);
}
