/* Motion between picture files, and its error on the benchmark's pairs. */
#include "app/cli/command_motion.h"
#include "core/base/file.h"
#include "io/video/image.h"
#include "sim/vision/footage.h"

static void write_footage(const Footage *footage, const char *first, const char *second)
{
    Error error;
    Picture pictures[2];
    draw_footage(footage, pictures);
    for (int i = 0; i < 2; i++) {
        const bool written = image_write_png(scratch_path(i ? second : first), &pictures[i], false, &error);
        free(pictures[i].rgba);
        assert_ok(written, error);
    }
}

static bool run_motion(const char *first, const char *second, const char *output, Error *error)
{
    return motion_between_files(scratch_path(first), scratch_path(second), scratch_path(output), DEVICE_AUTOMATIC,
                                error);
}

static void writes_the_motion_as_a_flo_file(void **state)
{
    (void)state;
    const Footage footage = {131, 77, .seed = 1, .shift_x = 4, .shift_y = -2};
    const int32_t sides[] = {131, 77};
    Error error;
    write_footage(&footage, "a.png", "b.png");
    assert_ok(run_motion("a.png", "b.png", "out.flo", &error), error);
    size_t size = 0;
    char *bytes = file_read(scratch_path("out.flo"), 1 << 20, &size, &error);
    assert_ok(bytes, error);
    assert_int_equal(size, 12 + 8 * 131 * 77);
    assert_memory_equal(bytes, "PIEH", 4);
    assert_memory_equal(bytes + 4, sides, sizeof sides);
    assert_between(error_of(memmove(bytes, bytes + 12, size - 12), &footage), 0, 0.2);
}

static void names_the_file_that_is_wrong(void **state)
{
    (void)state;
    Error error;
    write_footage(&(Footage){40, 30, .seed = 1}, "wide.png", "wide2.png");
    write_footage(&(Footage){30, 40, .seed = 1}, "tall.png", "tall2.png");
    assert_false(run_motion("wide.png", "tall.png", "none.flo", &error));
    assert_int_equal(error.status, STATUS_BAD_INPUT);
    assert_contains(error.message, "wide.png is 40x30");
    assert_contains(error.message, "tall.png is 30x40");
    assert_false(run_motion("wide.png", "absent.png", "none.flo", &error));
    assert_contains(error.message, "absent.png");
    assert_false(file_exists(scratch_path("none.flo")));
    assert_false(run_motion("wide.png", "wide2.png", "no-folder/out.flo", &error));
    assert_contains(error.message, "no-folder");
}

static void meets_its_aim_on_the_middlebury_pairs(void **state)
{
    const char *const names[] = {"Grove2", "RubberWhale", "Venus"};
    const double aims[] = {0.32, 0.22, 0.39};
    Error error;
    MotionResult results[4];
    assert_ok(bench_motion(*state, data_path("optflow/.."), results, &error) == 4, error);
    for (int i = 0; i < COUNT_OF(names); i++) {
        print_message("%s: %.3f px\n", results[i].name, results[i].error_px);
        assert_string_equal(results[i].name, names[i]);
        assert_between(results[i].error_px, 0.01, aims[i]);
    }
}

static void the_benchmark_needs_no_data(void **state)
{
    Error error;
    MotionResult results[4];
    assert_ok(bench_motion(*state, scratch_path("absent"), results, &error) == 1, error);
    assert_string_equal(results[0].name, "generated");
    assert_between(results[0].error_px, 0.01, 0.2);
}

static void the_benchmark_refuses_a_damaged_truth(void **state)
{
    Error error;
    MotionResult results[4];
    assert_ok(file_make_folder(scratch_path("data/optflow/Grove2"), &error), error);
    write_footage(&(Footage){40, 30, .seed = 1}, "data/optflow/Grove2/frame10.png", "data/optflow/Grove2/frame11.png");
    scratch_file("data/optflow/Grove2/flow10.flo", "PIEH");
    assert_int_equal(bench_motion(*state, scratch_path("data"), results, &error), 0);
    assert_contains(error.message, "flow10.flo is not a whole .flo file of 40x30");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(writes_the_motion_as_a_flo_file),       cmocka_unit_test(names_the_file_that_is_wrong),
        cmocka_unit_test(meets_its_aim_on_the_middlebury_pairs), cmocka_unit_test(the_benchmark_needs_no_data),
        cmocka_unit_test(the_benchmark_refuses_a_damaged_truth),
    };
    return cmocka_run_group_tests(tests, open_shared_device, close_shared_device);
}
