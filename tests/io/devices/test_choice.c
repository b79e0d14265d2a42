/* Which device a run takes, on computers whose drivers are too old, refuse, crash or compute wrongly. */
#include <string.h>

#include "io/devices/choice.h"
#include "io/devices/machine.h"

#define INK " ink" SMALL "--seconds 0.1 "
#define BAKE "undine bake" INK "--fields none -o out --overwrite"
#define RENDER "undine render" INK "--size 64x36 -o out.mp4 --overwrite"

/* Saves the time of a self-check on each GPU: all fail at once, and their verdicts are then rewritten. */
static void install_passed_devices(const char *refusing, const char *devices)
{
    install_devices(refusing);
    expect_run(1, "", "STANDIN_NO_PROCESSOR=1 undine doctor");
    expect_run(0, "", "for file in cache/*.verdict; do echo passed >$file; done; rm opened");
    setenv("STANDIN_DEVICES", devices, 1);
}

static void a_gpu_is_tried_once_and_later_starts_spawn_nothing(void **state)
{
    install_devices("iris,rtx");
    expect_run(0, "", BAKE);
    expect_run(0, "child rtx\nrtx\n", "sort -u opened; rm opened");
    expect_run(0, "", BAKE);
    expect_opened("rtx");
}

static void the_gpu_that_draws_is_taken_and_the_idle_one_is_named(void **state)
{
    install_passed_devices("iris:refuse,rtx:refuse", "iris,rtx");
    expect_run(0, "says how to use NVIDIA GeForce RTX 3060", DRAWN_BY_IRIS RENDER);
    expect_run(0, "", "grep -qx iris opened && ! grep rtx opened && rm opened");
    /* A software renderer draws on no GPU. */
    expect_run(0, "", "LIBGL_ALWAYS_SOFTWARE=1 " RENDER " && grep -qx rtx opened && ! grep iris opened");
}

static void clover_is_passed_over_or_refused(void **state)
{
    install_devices("clover");
    expect_run(0, "", BAKE);
    expect_opened("processor");
    expect_run(2, "older than OpenCL C 1.2", BAKE " --device 0");
    expect_run(1, "pocl-opencl-icd", "STANDIN_NO_PROCESSOR=1 " BAKE);
}

static void each_kind_of_failure_leads_to_the_next_device(void **state)
{
    install_devices("rtx:wrong,iris:crash");
    const ShellResult first = shell(BAKE);
    assert_int_equal(first.status, 0);
    assert_contains(first.output, "it computes wrong results");
    assert_contains(first.output, "its driver crashed");
    expect_opened("child rtx,child iris,processor");
    expect_run(0, "passing over NVIDIA", BAKE);
    expect_opened("processor");

    /* A verdict that a power cut has shortened counts as none. */
    setenv("STANDIN_DEVICES", "rtx:exit,iris:refuse", 1);
    expect_run(0, "does not compile for Intel", "truncate -s 12 cache/*.verdict && " BAKE);
    expect_opened("child rtx,child iris,processor");
}

static void a_busy_gpu_is_tried_again_at_the_next_start(void **state)
{
    install_devices("rtx:busy");
    expect_run(0, "passing over", BAKE " && ! ls cache/*.verdict");
    expect_opened("child rtx,processor");
}

static void a_number_is_obeyed_and_a_lone_device_is_not_tried(void **state)
{
    install_devices("iris:refuse,rtx");
    expect_run(1, "does not compile for Intel", BAKE " --device 0");
    expect_opened("iris");
    install_devices("iris:refuse");
    expect_run(1, "does not compile for Intel", "STANDIN_NO_PROCESSOR=1 " BAKE);
    expect_opened("iris");
}

/* As Debian 12's Intel compiler does, which passes the self-check and crashes on one program. */
static void a_later_crash_of_the_compiler_starts_the_command_again(void **state)
{
    install_passed_devices("iris:refuse", "iris:crash=file kernels/render/");
    expect_run(0, "starting again on the next device", "undine render" INK "--size 64x36 -o again.mp4");
    expect_run(0, "3\nprocessor\n", PROBE "nb_read_frames again.mp4 && tail -1 opened && rm opened");
    expect_run(0, "crashed (Aborted) while it compiled kernels/render/", BAKE);
    expect_opened("processor");

    /* The scene can be read only once, so the second start fails before it takes a device. It is the last. */
    install_passed_devices("iris:refuse", "iris:crash");
    expect_run(2, "starting again", "undine check ink" SMALL "| undine bake /dev/stdin --seconds 0.1 -o out");

    /* A kiosk needs no service manager for that. */
    install_passed_devices("iris:refuse", "iris:crash=file kernels/render/");
    expect_run(0, "the show has begun", "undine" INK "--size 64x36 --kiosk");
}

/* The water's kernels are first compiled when the scene changes, by which time a restart would write over the input
 * that has been saved. */
static void a_saved_performance_is_never_started_again(void **state)
{
    scratch_file("change.txt",
                 "undine saved input, version 3\n0 scene 0 1 1 1 1\n| [domain]\n| cells = 16\n"
                 "2 scene 0 1 1 1 1\n| [domain]\n| cells = 16\n| [water]\n| [fill]\n| box = 0 0 1 0.3\n4 end\n");
    install_passed_devices("iris:refuse", "iris:crash=file kernels/sim/lbm/");
    const ShellResult result =
        shell("undine render --replay change.txt --size 64x36 -o kept.mp4 --save-input take.txt");
    assert_int_equal(result.status, 1);
    assert_contains(result.output, "is passed over from now on");
    assert_null(strstr(result.output, "starting again"));
    expect_run(0, "0 scene", "! grep processor opened && cat take.txt");
}

static void rusticl_is_enabled_and_leaves_the_numbers_as_they_were(void **state)
{
    install_devices("rusticl");
    plug_in("1002:73FF", "30000", "amdgpu");
    expect_run(0, "  1  AMD Radeon RX 6600", "undine --helper survey");
    expect_run(0, "  0  AMD Radeon RX 6600", "RUSTICL_ENABLE=radeonsi undine --helper survey");
    expect_run(0, "RUSTICL_ENABLE, which you have set", "RUSTICL_ENABLE= undine --helper missing-drivers");
}

static void ranks_spread_over_equal_gpus_only(void **state)
{
    install_devices("");
    for (int rank = 0; rank < 4; rank++) {
        int number;
        Error error;
        assert_ok(choice_make(&(DrawingGpu){0}, rank, &number, &error), error);
        assert_int_equal(number, 1 + rank % 2);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_gpu_is_tried_once_and_later_starts_spawn_nothing),
        cmocka_unit_test(the_gpu_that_draws_is_taken_and_the_idle_one_is_named),
        cmocka_unit_test(clover_is_passed_over_or_refused),
        cmocka_unit_test(each_kind_of_failure_leads_to_the_next_device),
        cmocka_unit_test(a_busy_gpu_is_tried_again_at_the_next_start),
        cmocka_unit_test(a_number_is_obeyed_and_a_lone_device_is_not_tried),
        cmocka_unit_test(a_later_crash_of_the_compiler_starts_the_command_again),
        cmocka_unit_test(a_saved_performance_is_never_started_again),
        cmocka_unit_test(rusticl_is_enabled_and_leaves_the_numbers_as_they_were),
        cmocka_unit_test(ranks_spread_over_equal_gpus_only),
    };
    return cmocka_run_group_tests(tests, prepare_machine, NULL);
}
