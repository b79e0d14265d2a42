/* Every pass of the optical flow on pictures small enough for a simulated device. */
#include "sim/vision/footage.h"

static void check_shift(Compute *compute, int width, int height)
{
    const Footage footage = {width, height, .seed = 3, .shift_x = 2, .shift_y = -1};
    assert_between(error_of(measure_footage(compute, &footage, flow_measure_moving), &footage), 0, 0.4);
}

static void two_levels_a_cell_at_a_time(void **state)
{
    (void)state;
    Compute *compute = open_device(1);
    check_shift(compute, 33, 31);
    compute_close(compute);
}

static void two_levels_in_spans(void **state)
{
    (void)state;
    Compute *compute = open_device(8);
    check_shift(compute, 37, 31);
    compute_close(compute);
}

static void a_lone_pixel_rests(void **state)
{
    (void)state;
    const Footage footage = {1, 1, .seed = 3};
    Compute *compute = open_device(16);
    assert_between(error_of(measure_footage(compute, &footage, flow_measure_moving), &footage), 0, 0);
    compute_close(compute);
}

/* The picture is just large enough to be split into two bands. */
static void bands_and_seams(void **state)
{
    (void)state;
    Compute *compute = open_device(16);
    compute->device.units = 2;
    check_shift(compute, 63, 129);
    compute_close(compute);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(two_levels_a_cell_at_a_time),
        cmocka_unit_test(two_levels_in_spans),
        cmocka_unit_test(a_lone_pixel_rests),
        cmocka_unit_test(bands_and_seams),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
