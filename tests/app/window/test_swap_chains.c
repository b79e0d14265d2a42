/* The window's real frame loop on a stand-in GPU and display: the rung that it finds, and how evenly the fluid moves.
 * The clock is virtual, so nothing here depends on the speed of the machine. */
#include <limits.h>
#include <stdlib.h>

#include "app/runtime/remembered_quality.h"
#include "app/window/virtual_gpu.h"
#include "core/base/numbers.h"
#include "sim/fluids/table.h"
#include "support/driver.h"

/* ---- A fluid that only takes time on the GPU ---- */

static struct {
    double time_step;            /* s; 0 for one that wanders from 2.5 to 3.5 ms, as an adaptive one does */
    double load;                 /* the share of real time that its steps take on the grid as written */
    int most_cells, roomy_cells; /* a finer grid is refused; a finer one runs short of memory */
    int refusals;
    Grid grid;
    cl_mem dye;
} toy;

enum { WRITTEN_CELLS = 160 };

static bool serves(const Scene *scene)
{
    return true;
}

static FluidClock read_clock(const Fluid *fluid)
{
    return (FluidClock){gpu.fluid_time, toy.time_step > 0 ? toy.time_step : 3e-3 + 5e-4 * sin(gpu.fluid_time)};
}

static bool create(Fluid *fluid, Error *error)
{
    toy.grid = grid_make((int[]){16, 8, 1}, NULL, 2);
    toy.dye = grid_buffer(fluid->shapes->compute, toy.grid, 3);
    return true;
}

static void destroy(Fluid *fluid)
{
    compute_release(fluid->shapes->compute, &toy.dye);
}

static bool reset(Fluid *fluid, Error *error)
{
    gpu.fluid_time = 0;
    return true;
}

static bool step(Fluid *fluid, const FluidInput *input, Error *error)
{
    const double time_step = read_clock(fluid).time_step, finer = (double)fluid->scene->domain.cells / WRITTEN_CELLS;
    gpu_use_processor(random_between(&gpu.seed, 0, 5e-5F));
    gpu_queue_work(toy.load * finer * finer * time_step);
    gpu.fluid_time += time_step;
    return true;
}

static void measure(Fluid *fluid, FluidStat wanted, FluidStats *stats)
{
    fluid_stats_set(stats, STAT_MAX_SPEED, 0);
}

static FluidOutputs outputs(const Fluid *fluid)
{
    return (FluidOutputs){.gas.dye = {toy.dye, toy.grid}};
}

static bool regrid(Fluid *fluid, Error *error)
{
    toy.refusals += fluid->scene->domain.cells > toy.most_cells;
    return fluid->scene->domain.cells <= toy.most_cells || REFUSE(error, "too large");
}

static bool check_memory(const Fluid *fluid, Error *error)
{
    return fluid->scene->domain.cells <= toy.roomy_cells || REFUSE(error, "short of memory");
}

static const FluidType toy_fluid = {.serves = serves,
                                    .size = sizeof(Fluid),
                                    .create = create,
                                    .destroy = destroy,
                                    .reset = reset,
                                    .step = step,
                                    .clock = read_clock,
                                    .measure = measure,
                                    .outputs = outputs,
                                    .regrid = regrid,
                                    .check_memory = check_memory};

/* The linker takes this table in place of the library's. */
const FluidType *const fluid_types[] = {&toy_fluid, NULL};

/* ---- Playing ---- */

/* Rungs 9 and 10 have 288 and 352 cells. With this load their steps take 0.34 and 0.51 of real time, and drawing takes
 * 0.03 to 0.08. A rung is left if 1.45 times its load is below 0.75: so 9 is, and 10 is not. */
static const double fitting_load = 0.105;
enum { FITTING_RUNG = 10, TOP_RUNG = 12, FRAMES_TO_RAISE = 50 };

static int open_window(void **state)
{
    setenv("UNDINE_LANES", "1", 1);
    scratch_file("toy.ini", "[domain]\nsize = 1 0.5\ncells = 160\n[view]\nbloom = 0\n");
    gpu.hertz = 60;
    open_player_as_given("toy.ini --size 32x16");
    notices_clear(&player.notices);
    gpu_replace_queries();
    gpu.is_on = true;
    return 0;
}

static int close_window(void **state)
{
    gpu_switch_off();
    close_player();
    return 0;
}

/* Starts on the medium rung. The swap chain is full, as it is after some seconds if the display is the slower. */
static void begin(SwapKind kind, double hertz, double time_step, bool overlaps)
{
    Error error;
    toy.time_step = time_step;
    toy.load = fitting_load;
    toy.most_cells = toy.roomy_cells = INT_MAX;
    gpu.kind = kind;
    gpu.hertz = hertz;
    gpu.draw_seconds = 1e-3;
    gpu.lacks_profiling = gpu.is_minimised = false;
    gpu.now = player.last_frame = gpu.now + 10;
    gpu.last_seen = ceil(gpu.now * hertz + 3) / hertz;
    player.swap_chain = swap_chain_of(&player.screen);
    player.pacer = (FramePacer){0};
    player.show.compute->device.is_gpu = overlaps;
    assert_ok(show_choose_quality(&player.show, QUALITY_MEDIUM, &error) &&
                  show_choose_quality(&player.show, QUALITY_AUTO, &error),
              error);
}

/* Plays until so many frames have been swapped. */
static void play(int frames)
{
    Error error;
    gpu.frame_count = gpu.finishes = 0;
    gpu.held_seconds = 0;
    while (gpu.frame_count < frames) assert_ok(player_frame(&player, &error), error);
}

typedef struct {
    double least, most;
} Range;

static void widen(Range *range, double value)
{
    *range = (Range){fmin(range->least, value), fmax(range->most, value)};
}

static void check_motion(SwapKind kind, double hertz, double time_step)
{
    Range advances = {INFINITY, 0}, intervals = advances;
    /* On a fast display a timer paces the frames, and the refresh that each meets depends on its phase. */
    const bool is_synced = kind != NEVER_WAITS && hertz < 120;
    const ShownFrame *first = gpu.frames, *last = gpu.frames + gpu.frame_count - 1;
    for (const ShownFrame *frame = first; frame < last; frame++) {
        widen(&advances, frame[1].fluid_time - frame->fluid_time);
        widen(&intervals, is_synced ? frame[1].seen - frame->seen : frame[1].ready - frame->ready);
    }

    /* Where a whole number of steps fits a frame, every frame has that number. Else it is one of the two nearest. */
    const double longest_step = time_step > 0 ? time_step : 3.5e-3;
    const double frame_seconds = hertz < 120 ? 1 / round(hertz) : fmax(2 / hertz, time_step);
    const bool fits = time_step > 0 && fabs(remainder(frame_seconds, time_step)) < 1e-9;
    const double slack = fits ? 1e-9 : 1.02 * longest_step;
    assert_near(advances.least, frame_seconds, slack);
    assert_near(advances.most, frame_seconds, slack);

    /* With vertical sync each refresh has a frame of its own. Else a frame ends as much later as it has more work. */
    const double jitter = is_synced ? 1e-9 : 2e-3 + (fits ? 0 : 0.55 * longest_step);
    assert_between(intervals.least, (hertz < 120 ? 1 : 2) / hertz - jitter, INFINITY);
    assert_between(intervals.most, 0, ceil(frame_seconds * hertz - 1e-6) / hertz + jitter);
    assert_near(last->fluid_time - first->fluid_time, last->seen - first->seen,
                0.002 * (last->seen - first->seen) + longest_step + 1 / hertz);
}

static void every_swap_chain_gives_the_same_rung_and_even_motion(void **state)
{
    static const double rates[] = {30, 50, 59.94, 60, 144}, time_steps[] = {1.0 / 60, 0};
    for (SwapKind kind = 0; kind < SWAP_KINDS; kind++)
        for (int rate = 0; rate < COUNT_OF(rates); rate++)
            for (int i = 0; i < COUNT_OF(time_steps); i++) {
                print_message("swap chain %d at %g Hz, time step %g\n", (int)kind, rates[rate], time_steps[i]);
                begin(kind, rates[rate], time_steps[i], (kind + rate + i) % 2);
                play((FITTING_RUNG - RUNG_MEDIUM) * FRAMES_TO_RAISE);
                assert_int_equal(player.show.adaptive.level, FITTING_RUNG);
                play(2 * FRAMES_TO_RAISE);
                assert_int_equal(player.show.adaptive.level, FITTING_RUNG);
                assert_int_equal(gpu.finishes, 0);
                check_motion(kind, rates[rate], time_steps[i]);
            }
}

/* By the wall clock, a step is owed too many after 1000 frames, and the rounding wavers around the 500th. */
static void at_59_94_hz_every_frame_has_one_step(void **state)
{
    begin(WAITS_AT_BACK_BUFFER, 59.94, 1.0 / 60, false);
    toy.most_cells = WRITTEN_CELLS;
    play(10);
    play(MAX_SHOWN_FRAMES);
    assert_between(gpu.held_seconds, MAX_SHOWN_FRAMES * 1e-4, INFINITY);
    check_motion(WAITS_AT_BACK_BUFFER, 59.94, 1.0 / 60);
}

/* X11 tells the exact rate, and other drivers a whole number. Frames begin up to 3 ms after their refresh. */
static void a_refresh_counts_once_however_its_rate_is_told(void **state)
{
    static const double rates[] = {23.976, 29.97, 50, 59.94, 60, 60.05, 74.97, 119.88, 143.86, 164.8};
    uint32_t seed = 1;
    for (int trial = 0; trial < 2 * COUNT_OF(rates); trial++) {
        const double hertz = rates[trial / 2];
        RefreshClock clock = {0};
        refresh_clock_set_rate(&clock, trial % 2 ? round(hertz) : hertz);
        for (int refresh = 1; refresh < 20000; refresh++) {
            const double now = fmax(refresh / hertz + random_between(&seed, 0, 3e-3F), clock.tick + clock.period);
            assert_near(refresh_clock_advance(&clock, now), 1 / round(hertz), 1e-12);
        }
    }
}

static void a_slow_scene_is_held_for_equal_numbers_of_refreshes(void **state)
{
    begin(WAITS_AT_BACK_BUFFER, 59.94, 1.0 / 30, true);
    play(10);
    play(100);
    for (const ShownFrame *frame = gpu.frames + 2; frame < gpu.frames + 100; frame++) {
        assert_near(frame->fluid_time - frame[-2].fluid_time, 1.0 / 30, 1e-9);
        assert_near(frame->seen - frame[-1].seen, 1 / 59.94, 1e-9);
    }
}

/* Rung 6 has 160 cells, and rungs 0 to 5 have 128, on which the steps take 0.64 of the time. */
static void work_that_does_not_fit_lowers_the_rung(void **state)
{
    for (int trial = 0; trial < 3 * SWAP_KINDS; trial++) {
        const bool is_drawing_slow = trial / SWAP_KINDS == 1;
        begin(trial % SWAP_KINDS, 60, 1.0 / 60, trial % 2);
        gpu.lacks_profiling = trial / SWAP_KINDS == 2;
        toy.load = is_drawing_slow ? 0.5 : 1.1;
        if (is_drawing_slow) gpu.draw_seconds = 0.55 / 60;
        play(FRAMES_TO_RAISE);
        assert_int_equal(player.show.adaptive.level, RUNG_MEDIUM - 1);
    }
}

static void without_profiling_the_wait_for_the_display_is_still_no_work(void **state)
{
    begin(WAITS_AT_BACK_BUFFER, 60, 1.0 / 60, true);
    gpu.lacks_profiling = true;
    play(6 * FRAMES_TO_RAISE);
    assert_int_equal(player.show.adaptive.level, FITTING_RUNG);
}

static void with_overlap_the_picture_is_a_frame_behind_until_the_steps_pause(void **state)
{
    for (int overlaps = 0; overlaps < 2; overlaps++) {
        begin(WAITS_IN_SWAP, 60, 1.0 / 60, overlaps);
        play(10);
        assert_near(gpu.fluid_time - gpu.frames[9].fluid_time, overlaps / 60.0, 1e-9);
        player.show.performance.is_paused = true;
        for (int i = 0; i < 2; i++) frame();
        player.show.performance.is_paused = false;
        assert_near(gpu.frames[gpu.frame_count - 1].fluid_time, gpu.fluid_time, 0);
    }
}

static void a_hidden_window_does_not_run_ahead_of_the_device(void **state)
{
    Error error;
    begin(NEVER_WAITS, 60, 1.0 / 60, true);
    toy.load = 6; /* so slow that a frame takes one step */
    play(FRAMES_TO_RAISE);
    gpu.is_minimised = true;
    for (int i = 0; i < 100; i++) {
        assert_ok(player_frame(&player, &error), error);
        assert_between(gpu.idle_from - gpu.now, -INFINITY, METERED_FRAMES * toy.load / 60);
    }
}

static void memory_is_a_ceiling_and_no_error(void **state)
{
    Device *device = &player.show.compute->device;
    const cl_ulong memory_bytes = device->memory_bytes;
    for (int trial = 0; trial < 4; trial++) {
        begin(WAITS_AT_BACK_BUFFER, 60, 1.0 / 60, false);
        toy.load = 0.001;
        toy.refusals = 0;
        if (trial == 0) toy.most_cells = 300;
        if (trial == 1) toy.roomy_cells = 300;
        device->memory_bytes = trial == 2 ? 3 * player.show.compute->held_bytes : memory_bytes;
        play(8 * FRAMES_TO_RAISE);
        assert_int_equal(player.show.adaptive.level, trial < 2 ? 9 : trial == 2 ? RUNG_MEDIUM : TOP_RUNG);
        assert_int_equal(toy.refusals, trial == 0);
        assert_int_equal(player.notices.first_failure.status, 0);
    }
}

static void a_rung_that_has_held_for_ten_seconds_is_remembered(void **state)
{
    Show *show = &player.show;
    assert_null(show->remembers); /* as always with the offscreen driver */
    show->remembers = "a GPU";
    begin(WAITS_IN_SWAP, 30, 1.0 / 60, false);
    play(4 * FRAMES_TO_RAISE + 8 * 30);
    assert_int_equal(rung_recall(show->first_scene, &show->compute->device, "a GPU"), -1);
    play(2 * 30);
    assert_int_equal(rung_recall(show->first_scene, &show->compute->device, "a GPU"), FITTING_RUNG);
    show->remembers = NULL;
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_swap_chain_gives_the_same_rung_and_even_motion),
        cmocka_unit_test(at_59_94_hz_every_frame_has_one_step),
        cmocka_unit_test(a_refresh_counts_once_however_its_rate_is_told),
        cmocka_unit_test(a_slow_scene_is_held_for_equal_numbers_of_refreshes),
        cmocka_unit_test(work_that_does_not_fit_lowers_the_rung),
        cmocka_unit_test(without_profiling_the_wait_for_the_display_is_still_no_work),
        cmocka_unit_test(with_overlap_the_picture_is_a_frame_behind_until_the_steps_pause),
        cmocka_unit_test(a_hidden_window_does_not_run_ahead_of_the_device),
        cmocka_unit_test(memory_is_a_ceiling_and_no_error),
        cmocka_unit_test(a_rung_that_has_held_for_ten_seconds_is_remembered),
    };
    return cmocka_run_group_tests(tests, open_window, close_window);
}
