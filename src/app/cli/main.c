/* Hands the command line to a command, and its failure to the user. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "app/bench/bench.h"
#include "app/cli/command_motion.h"
#include "app/cli/commands.h"
#include "app/cli/helper.h"
#include "app/runtime/paths.h"
#include "app/runtime/show.h"
#include "core/base/file.h"
#include "core/scene/presets.h"
#include "io/cluster/cluster.h"
#include "io/devices/child.h"
#include "io/devices/choice.h"
#include "io/devices/graphics_cards.h"
#include "io/devices/trial.h"
#include "io/system/interrupt.h"
#include "io/system/log.h"

/* The estimate is printed as comments, so that the output is still a scene. */
static void print_cost(Text *text, const Scene *scene)
{
    double steps, cells;
    if (!world_estimate_cost(scene, &steps, &cells)) return;
    steps *= scene->domain.time_scale;
    text_print(
        text,
        "\n; Real time costs about %.0f steps a second while the water falls, on %.0f cells of water at the start:\n"
        "; %.3g million cell updates a second. `undine bench dam` gives this machine's rate.\n",
        steps, cells, steps * cells / 1e6);
}

static bool check_scene(const Options *options, Error *error)
{
    Text text = {0};
    if (options->reference) {
        scene_print_reference(&text);
    } else {
        Show show;
        const bool loaded = show_load(&show, options, error);
        if (loaded) scene_print(&text, show.first_scene);
        if (loaded) print_cost(&text, show.first_scene);
        show_close(&show, loaded, error);
        if (!loaded) return false;
    }
    char *printed = text_finish(&text, error);
    if (!printed) return false;
    fputs(printed, stdout);
    free(printed);
    return true;
}

static bool list_presets(void)
{
    Preset preset;
    for (int index = 0; preset_at(index, &preset); index++) printf("%-12s %s\n", preset.name, preset.summary);
    return true;
}

static bool run(const Options *options, Error *error)
{
    switch (options->command) {
    case COMMAND_PLAY: return command_play(options, error);
    case COMMAND_RENDER: return command_render(options, error);
    case COMMAND_BAKE: return command_bake(options, error);
    case COMMAND_MOTION:
        return paths_check(options, NULL, error) && file_may_write(options->output, options->overwrite, error) &&
               motion_between_files(options->operands[0], options->operands[1], options->output, options->device,
                                    error);
    case COMMAND_CHECK: return check_scene(options, error);
    case COMMAND_SCENES: return list_presets();
    case COMMAND_DOCTOR: return command_doctor(options, error);
    case COMMAND_BENCH: return bench_run(options->operands[0], options->device, options->json, error);
    case COMMAND_HELP: options_print_help(); return true;
    default: puts("undine " UNDINE_VERSION); return true;
    }
}

/* A device may fail a build at any time, as when a playlist comes to a new kind of fluid. */
static bool run_on_a_device_that_works(Options *options, Error *error)
{
    while (!run(options, error)) {
        if (!choice_take_restart()) return false;
        fprintf(stderr, "undine: %s\nundine: starting again on the next device\n", error->message);
        *error = (Error){0};
        /* Output that was there before has been refused ahead of any build, so what is there is the first start's. */
        options->overwrite |= options->command != COMMAND_PLAY && !options->resume;
    }
    return true;
}

static bool use_communicator(Options *options, Communicator *communicator, Error *error)
{
    options->communicator = communicator;
    if (!communicator_is_root(communicator)) log_without_warnings();
    if (communicator) choice_forbid_restart(); /* one rank cannot start again alone */
    return !communicator ||
           (options->command != COMMAND_PLAY && options->command != COMMAND_RENDER &&
            options->command != COMMAND_MOTION && options->command != COMMAND_BENCH) ||
           REFUSE(error, "only `undine bake` is shared among ranks; a window, and all else, runs without mpirun");
}

int main(int count, char **words)
{
    Options options;
    Error error = {0};
    Communicator *communicator;
    interrupt_ignore_write_signals();
    interrupt_hold_requests();
    cards_enable_rusticl();
    if (count > 1 && strcmp(words[1], HELPER_FLAG) == 0) return helper_run(count - 2, words + 2);
    child_allow();
    const bool good = cluster_join(&communicator, &error) && options_parse(count, words, &options, &error) &&
                      use_communicator(&options, communicator, &error) &&
                      run_on_a_device_that_works(&options, &error) &&
                      ((fflush(stdout) == 0 && !ferror(stdout)) || file_write_failed("the output", errno, &error));
    error.status = good ? STATUS_OK : error.status ? error.status : STATUS_FAILED;
    /* An MPI launcher ends the job as soon as one rank has failed, so only the rank that prints the message exits with
     * a failure. */
    if (!cluster_leave(&error) || good) return STATUS_OK;
    fprintf(stderr, "undine: %s\n", error.message);
    return (int)error.status;
}
