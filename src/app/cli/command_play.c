/* `undine`: plays in a window. */
#include "app/cli/commands.h"
#include "app/window/player.h"
#include "core/base/clock.h"
#include "io/devices/choice.h"
#include "io/system/interrupt.h"

bool command_play(const Options *options, Error *error)
{
    Player player;
    bool good = player_open(&player, options, error);
    while (good && !player.quitting && !interrupted() && !(clock_seconds() - player.start >= options->seconds))
        good = player_frame(&player, error);
    if (good) choice_forbid_restart(); /* the show was ended on purpose */
    return player_close(&player, good, error);
}
