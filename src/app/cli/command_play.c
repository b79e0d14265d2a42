/* `undine`: plays in a window. */
#include "app/cli/commands.h"
#include "app/window/player.h"
#include "core/base/clock.h"
#include "io/devices/choice.h"
#include "io/system/interrupt.h"

bool command_play(const Options *options, Error *error)
{
    const bool replaces = options->overwrite && (options->record || options->save_input);
    Player player;
    bool good = player_open(&player, options, error);
    while (good && !player.quitting && !interrupted() && !(clock_seconds() - player.start >= options->seconds))
        good = player_frame(&player, error);
    if (good) choice_forbid_restart(); /* the show was ended on purpose */
    /* A signal is the usual end of a show, but it cuts one of a set length short. That must replace no older file. */
    if (good && interrupted() && clock_seconds() - player.start < options->seconds && replaces)
        good = FAIL(error, "interrupted after %.1f of %g seconds", clock_seconds() - player.start, options->seconds);
    return player_close(&player, good, error);
}
