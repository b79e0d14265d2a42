/* The trial of work-group sizes, against a GPU whose times follow a known model. */
#include "core/compute/profiled_gpu.h"
#include "core/compute/program_list.h"

enum { TRIAL = 48 /* launches: 12 for each of four sizes */, USUAL = 64 };

static const char small_program[] = "kernels/sim/grid/forces.cl";

static void launch(Compute *compute, const char *kernel, int width, int rows)
{
    program_launch(program_get(compute, small_program, 2), kernel, (Extent){width, rows, 1}, NULL, 0);
    Error error;
    assert_ok(compute_check(compute, &error), error);
}

/* Returns the size in use after a whole trial. */
static int settle(Compute *compute, int width, int rows)
{
    for (int i = 0; i <= TRIAL; i++) launch(compute, "add_forces", width, rows);
    return gpu.last_group;
}

static int settle_anew(void)
{
    Compute *compute = open_profiled_gpu();
    const int group = settle(compute, 300, 100);
    compute_close(compute);
    return group;
}

static int without_cache(void **state)
{
    gpu.nanoseconds = fastest_at_128;
    gpu.skips_kernels = true;
    gpu.lags = false;
    return setenv("UNDINE_CACHE", "", 1);
}

static struct {
    uint32_t seed;
    int best, cycle, phase, interrupted;
    double gain;
} model;

/* The kinds of work in a cycle differ by up to three times, the clock gains a fifth during a trial, times scatter by
 * 1 %, and another program interrupts one launch. */
static double restless(int group, double rows, int launch)
{
    return rows * 100 * (group == model.best ? 1 - model.gain : 1) * (1 + (launch + model.phase) % model.cycle) *
           (1.2 - 0.2 * (launch % (TRIAL + 1)) / TRIAL) * random_between(&model.seed, 0.99F, 1.01F) *
           (launch % (TRIAL + 1) == model.interrupted ? 50 : 1);
}

static void the_fastest_size_is_found_through_noise(void **state)
{
    gpu.nanoseconds = restless;
    model.seed = 17;
    Compute *compute = open_profiled_gpu();
    for (int round = 0; round < 96; round++) {
        model.best = 32 << round % 4;
        model.cycle = 1 + round / 4 % 3;
        model.phase = round / 12;
        model.interrupted = (int)random_between(&model.seed, 0, TRIAL);
        model.gain = 0.2;
        for (int i = 0; i <= TRIAL; i++) /* tiles come and go meanwhile */
            launch(compute, "add_forces", 100 + round, (int)random_between(&model.seed, 128, 255));
        assert_int_equal(gpu.last_group, model.best);
    }
    compute_close(compute);
}

static double hardly_faster_at_128(int group, double rows, int launch)
{
    return rows * (group == 128 ? 99 : 100);
}

static double untimed(int group, double rows, int launch)
{
    return 0;
}

static void the_usual_size_stays_without_a_clear_gain(void **state)
{
    gpu.nanoseconds = hardly_faster_at_128;
    assert_int_equal(settle_anew(), USUAL);
    gpu.nanoseconds = untimed;
    assert_int_equal(settle_anew(), USUAL);
}

static void a_trial_adds_no_launch_and_no_wait(void **state)
{
    Compute *compute = open_profiled_gpu();
    launch(compute, "add_forces", 300, 100); /* a kernel's first launch always waits */
    const int64_t waits = compute->waits;
    gpu.lags = true;
    assert_int_equal(settle(compute, 300, 100), USUAL);
    gpu.lags = false;
    assert_int_equal(settle(compute, 300, 100), 128);
    assert_int_equal(gpu.launches, 1 + 2 * (TRIAL + 1));
    assert_int_equal(gpu.timed, TRIAL);
    assert_int_equal(compute->waits, waits);
    launch(compute, "add_forces", 300, 1000); /* another shape, whose trial is left unfinished */
    assert_int_equal(gpu.timed, TRIAL + 1);
    compute_close(compute);
}

static void unmarked_kernels_small_launches_and_cpus_have_no_trial(void **state)
{
    Compute *compute = open_profiled_gpu();
    launch(compute, "max_speed_in_rows", 300, 100);
    assert_int_equal(settle(compute, 30, 10), USUAL);
    assert_int_equal(gpu.timed, 0);
    compute_close(compute);

    compute = open_profiled_gpu();
    compute->device.is_cpu = true;
    assert_int_equal(settle(compute, 300, 100), USUAL);
    assert_int_equal(gpu.timed, 0);
    compute_close(compute);
}

static void sizes_keep_to_the_devices_limits(void **state)
{
    assert_null(group_trials_create("kernel", (GroupLimits){.usual = 64, .multiple = 64, .largest = 64}, ""));
    GroupTrials *trials = group_trials_create("kernel", (GroupLimits){.usual = 64, .multiple = 64, .largest = 192}, "");
    int sum = 0;
    for (int i = 0; i < TRIAL / 2; i++) {
        cl_event *timed = NULL;
        const int size = group_trials_choose(trials, 300, 100, &timed);
        assert_true(timed && (size == 64 || size == 128));
        sum += size;
    }
    assert_int_equal(sum, TRIAL / 4 * (64 + 128));
    group_trials_free(trials);
}

static void the_choice_is_cached_for_each_driver_and_damage_is_harmless(void **state)
{
    setenv("UNDINE_CACHE", scratch_path("cache"), 1);
    static const char *const damages[] = {"true", "truncate -s 0", "truncate -s -2", "sed -i s/128/4096/", "shred -x"};
    for (size_t i = 0; i < sizeof damages / sizeof *damages; i++) {
        assert_int_equal(shell("%s cache/*.groups", damages[i]).status, 0);
        assert_int_equal(settle_anew(), 128);
        assert_int_equal(gpu.timed, TRIAL);
        assert_int_equal(settle_anew(), 128);
        assert_int_equal(gpu.timed, 0);
    }
    Compute *compute = open_profiled_gpu();
    strcpy(compute->device.driver, "a later release");
    settle(compute, 300, 100);
    assert_int_equal(gpu.timed, TRIAL);
    compute_close(compute);
}

static void the_lint_compiles_the_source_that_a_gpu_is_given(void **state)
{
    static const char path[] = "kernels/sim/lbm/stream.cl";
    Compute *compute = open_profiled_gpu();
    const Program *program = program_get(compute, path, 2);
    assert_non_null(program);
    static char source[1 << 20];
    assert_int_equal(clGetProgramInfo(program->handle, CL_PROGRAM_SOURCE, sizeof source, source, NULL), CL_SUCCESS);
    assert_int_equal(shell("python3 -B '%s/tests/gpus/programs.py' %s 2 | cmp - '%s'", SOURCE_DIR, path,
                           scratch_file("given.cl", source))
                         .status,
                     0);
    compute_close(compute);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(the_fastest_size_is_found_through_noise, without_cache),
        cmocka_unit_test_setup(the_usual_size_stays_without_a_clear_gain, without_cache),
        cmocka_unit_test_setup(a_trial_adds_no_launch_and_no_wait, without_cache),
        cmocka_unit_test_setup(unmarked_kernels_small_launches_and_cpus_have_no_trial, without_cache),
        cmocka_unit_test_setup(sizes_keep_to_the_devices_limits, without_cache),
        cmocka_unit_test_setup(the_choice_is_cached_for_each_driver_and_damage_is_harmless, without_cache),
        cmocka_unit_test_setup(the_lint_compiles_the_source_that_a_gpu_is_given, without_cache),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
