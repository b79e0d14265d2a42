/* Drives the window's loop on SDL's offscreen driver, with injected events. */
#pragma once

#include <unistd.h>

#include "app/window/player.h"
#include "app/window/player_draw.h"
#include "support/fluid.h"
#include "support/input.h"

static Options options;
static Player player;

static inline void open_player_as_given(const char *command_line)
{
    static char line[1024];
    char *words[48] = {"undine"};
    int count = 1;
    snprintf(line, sizeof line, "%s", command_line);
    for (char *rest = line; rest;) words[count++] = strsep(&rest, " ");
    setenv("SDL_VIDEODRIVER", "offscreen", 1);
    assert_int_equal(chdir(scratch_path("")), 0);
    Error error;
    assert_ok(options_parse(count, words, &options, &error) && player_open(&player, &options, &error), error);
    player.screen.waits_for_shaders = true; /* so that a test may look at the very next frame */
}

/* Opens a small window on a coarse grid, with no idle brushes. */
static inline void open_player(const char *command_line)
{
    char line[1024];
    const char *cells = strstr(command_line, "tank") ? "domain.cells=20" : "domain.cells=64 --set smoke.dye_cells=64";
    snprintf(line, sizeof line, "%s%s --set %s --set idle.brushes=0 --overwrite", command_line,
             strstr(command_line, "--size") ? "" : " --size 320x180", cells);
    open_player_as_given(line);
}

static inline void close_player(void)
{
    Error error;
    assert_ok(player_close(&player, true, &error), error);
}

static inline void send_event(SDL_Event event)
{
    assert_int_equal(SDL_PushEvent(&event), 1);
}

/* A pacer that knows no cost yet gives one step, however fast the machine is. */
static inline void frame(void)
{
    Error error;
    player.pacer = (FramePacer){.owed_steps = 1, .frame_cost = 1e3};
    assert_ok(player_frame(&player, &error), error);
}
