/* Running the program as a user would. */
#pragma once

#include "support/support.h"

#define SCENES "'" SOURCE_DIR "/tests/scenes'"
#define SMALL " --set domain.cells=48 --set smoke.dye_cells=96 "

/* Runs a shell command, and checks its exit status and that its output holds `part`. */
#define expect_run(wanted_status, part, ...)                                                                           \
    do {                                                                                                               \
        const ShellResult ran = shell(__VA_ARGS__);                                                                    \
        if (ran.status != (wanted_status)) stop_test(__FILE__, __LINE__, "status %d: %s", ran.status, ran.output);     \
        assert_contains(ran.output, part);                                                                             \
    } while (0)

#define PROBE "ffprobe -v error -count_frames -of csv=p=0 -show_entries stream="

/* All files but checkpoints, and all columns but the solver's seconds and bytes. */
#define SAME(a, b)                                                                                                     \
    "diff -r -x 'checkpoint*' -x stats.csv " a " " b " && cut -d, -f1-3,6-12 " a "/stats.csv >a.csv && "               \
    "cut -d, -f1-3,6-12 " b "/stats.csv | diff - a.csv"
