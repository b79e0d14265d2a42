/* How long a cut from `ink` holds the picture, with the next scene made ahead and without. */
#include "app/bench/benchmarks.h"
#include "app/window/player.h"
#include "core/base/clock.h"
#include "core/base/numbers.h"

enum { TYPICAL_FRAMES = 20 };

static const double longest_preparing = 300; /* s */

static bool time_frame(Player *player, double *seconds, Error *error)
{
    const double start = clock_seconds();
    player->pacer = (FramePacer){.owed_steps = 1, .frame_cost = 1e3};
    const bool good = player_frame(player, error);
    glFinish();
    *seconds = clock_seconds() - start;
    return good;
}

static bool time_typical_frame(Player *player, double *mean, Error *error)
{
    *mean = 0;
    for (int frame = 0; frame < TYPICAL_FRAMES; frame++) {
        double seconds;
        if (!time_frame(player, &seconds, error)) return false;
        *mean += seconds / TYPICAL_FRAMES;
    }
    return true;
}

static bool give(Player *player, const char *word, const char *scene, Error *error)
{
    Cue cue;
    return cue_read(word, &(Atom){scene, 0}, 1, &cue, error) && performance_cue(&player->show.performance, cue, error);
}

static bool prepare(Player *player, const char *scene, double *longest_frame, Error *error)
{
    bool good = give(player, "prepare", scene, error);
    const double start = clock_seconds();
    while (good && (!standby_world(&player->show.standby) || presenter_needs_rehearsal(&player->presenter))) {
        double seconds;
        good = time_frame(player, &seconds, error) &&
               (clock_seconds() < start + longest_preparing || FAIL(error, "%s was never ready", scene));
        *longest_frame = fmax(*longest_frame, seconds);
    }
    return good;
}

/* Up to the first frame that has all of its shaders. */
static bool time_cut(Player *player, const char *scene, double *held, Error *error)
{
    const double start = clock_seconds();
    double seconds;
    bool good = give(player, "cut", scene, error) && time_frame(player, &seconds, error);
    while (good && player->needs_drawing) good = time_frame(player, &seconds, error);
    *held = clock_seconds() - start;
    return good;
}

static bool compare_cuts(Report *report, Player *player, const char *scene, Error *error)
{
    double ink_frame, longest_frame = 0, held[2], frames[2], unused;
    for (int is_unprepared = 0; is_unprepared < 2; is_unprepared++)
        if (!time_typical_frame(player, &ink_frame, error) ||
            (!is_unprepared && !prepare(player, scene, &longest_frame, error)) ||
            !time_cut(player, scene, &held[is_unprepared], error) ||
            !time_typical_frame(player, &frames[is_unprepared], error) || !time_cut(player, "ink", &unused, error))
            return false;
    report_add(report, held[0] / frames[0], "cut_to_%s_prepared_frames", scene);
    report_add(report, held[1] / frames[1], "cut_to_%s_unprepared_frames", scene);
    report_add(report, longest_frame / ink_frame, "longest_while_preparing_%s_frames", scene);
    return true;
}

bool bench_cues(Report *report, Error *error)
{
    static const char *const scenes[] = {"fire", "tank", "boat"};
    const Options options = {
        .device = report->device, .quality = QUALITY_MEDIUM, .size = {960, 540}, .seconds = NAN, .fps = 30};
    Player *player = calloc(1, sizeof *player);
    if (!player) return OUT_OF_MEMORY(error);
    setenv("SDL_VIDEODRIVER", "offscreen", true);
    bool good = player_open(player, &options, error);
    notices_clear(&player->notices);
    for (int i = 0; good && i < COUNT_OF(scenes); i++) good = compare_cuts(report, player, scenes[i], error);
    good = player_close(player, good, error);
    free(player);
    return good;
}
