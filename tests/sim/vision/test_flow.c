/* Properties of the optical flow, on made-up pictures. */
#include "sim/vision/footage.h"

static Footage random_footage(uint32_t *seed, float longest_shift, float widest_turn)
{
    Footage footage = {.seed = *seed};
    footage.width = (int)random_between(seed, 180, 340);
    footage.height = (int)random_between(seed, 140, 220);
    footage.shift_x = random_between(seed, -longest_shift, longest_shift);
    footage.shift_y = random_between(seed, -longest_shift, longest_shift);
    footage.turn = random_between(seed, -widest_turn, widest_turn);
    return footage;
}

static void check_random_motions(Compute *compute, float longest_shift, float widest_turn, double tolerance)
{
    uint32_t seed = 1;
    for (int trial = 0; trial < 10; trial++) {
        const Footage footage = random_footage(&seed, longest_shift, widest_turn);
        assert_between(error_of(measure_footage(compute, &footage, flow_measure), &footage), 0, tolerance);
    }
}

static void finds_shifts_below_a_pixel(void **state)
{
    check_random_motions(*state, 1, 0, 0.2);
}

static void finds_long_shifts(void **state)
{
    check_random_motions(*state, 12, 0, 0.3);
}

static void finds_turns(void **state)
{
    check_random_motions(*state, 2, 0.06F, 0.3);
}

static void still_pictures_of_any_size_rest(void **state)
{
    const int sides[] = {1, 2, 3, 7, 16, 31, 32, 33, 65};
    for (int i = 0; i < COUNT_OF(sides) * COUNT_OF(sides); i++) {
        const Footage footage = {sides[i % COUNT_OF(sides)], sides[i / COUNT_OF(sides)], .seed = (uint32_t)i};
        assert_between(error_of(measure_footage(*state, &footage, flow_measure), &footage), 0, 0);
    }
}

static void unrelated_pictures_of_any_shape_give_bounded_motion(void **state)
{
    const int sizes[][2] = {
        {1, 1}, {2, 300}, {300, 2}, {9, 9}, {161, 97}, {FLOW_LONGEST_SIDE, 7}, {7, FLOW_LONGEST_SIDE}};
    uint32_t seed = 5;
    for (int i = 0; i < COUNT_OF(sizes); i++) {
        const Footage still = {sizes[i][0], sizes[i][1], .seed = 1};
        Picture pictures[2];
        draw_footage(&still, pictures);
        for (size_t at = 0; at < picture_bytes(&pictures[1]); at++)
            pictures[1].rgba[at] = random_between(&seed, 0, 1) < 0.5F ? 0 : UINT8_MAX;
        assert_between(error_of(measure_pictures(*state, pictures, flow_measure), &still), 0, 10);
    }
}

static void widths_agree(void **state)
{
    const Footage footage = {211, 149, .seed = 7, .shift_x = 3.3, .shift_y = -1.6, .turn = 0.02};
    const int widths[] = {1, 8, 16}, count = 2 * footage.width * footage.height;
    float *wanted = measure_footage(*state, &footage, flow_measure_moving);
    for (int i = 0; i < COUNT_OF(widths); i++) {
        Compute *compute = open_device(widths[i]);
        float *motion = measure_footage(compute, &footage, flow_measure_moving);
        compute_close(compute);
        double difference = 0;
        for (int at = 0; at < count; at++) difference += fabsf(motion[at] - wanted[at]);
        assert_between(difference / count, 0, 0.002);
        assert_between(error_of(motion, &footage), 0, 0.2);
    }
    free(wanted);
}

static void the_number_of_cores_changes_no_bit(void **state)
{
    Compute *compute = *state;
    const Footage footage = {301, 403, .seed = 8, .shift_x = -5, .turn = 0.04};
    const int own_units = compute->device.units, units[] = {1, 2, 3, 5, 64};
    float *wanted = measure_footage(compute, &footage, flow_measure_moving);
    for (int i = 0; i < COUNT_OF(units); i++) {
        compute->device.units = units[i];
        float *motion = measure_footage(compute, &footage, flow_measure_moving);
        assert_memory_equal(motion, wanted, 2 * sizeof(float) * footage.width * footage.height);
        free(motion);
    }
    compute->device.units = own_units;
    free(wanted);
}

/* Adds the picture from a buffer whose row pitch is greater than its width. */
static void add_padded(Compute *compute, Flow *flow, const Picture *picture)
{
    const int pitch = picture->width + 5;
    const size_t row_bytes = (size_t)4 * picture->width;
    cl_mem buffer = compute_buffer(compute, (size_t)4 * pitch * picture->height);
    for (int y = 0; y < picture->height; y++)
        compute_write(compute, buffer, (size_t)4 * pitch * y, row_bytes, picture->rgba + row_bytes * y);
    flow_add_picture(flow, buffer, pitch);
    compute_release(compute, &buffer);
}

static void only_the_last_two_pictures_count(void **state)
{
    Compute *compute = *state;
    const Footage footage = {99, 70, .seed = 9, .shift_x = 3}, still = {99, 70, .seed = 9};
    Error error;
    Picture pictures[2];
    draw_footage(&footage, pictures);
    Flow *flow = flow_create(compute, footage.width, footage.height, &error);
    assert_ok(flow, error);
    for (int i = 0; i < 2; i++) {
        assert_between(error_of(read_field(compute, flow_measure(flow)), &still), 0, 0);
        add_padded(compute, flow, &pictures[i]);
    }
    add_padded(compute, flow, &pictures[0]);
    flow_measure_moving(flow);
    add_padded(compute, flow, &pictures[1]);
    float *motion = read_field(compute, flow_measure(flow));

    flow_reset(flow);
    add_padded(compute, flow, &pictures[0]);
    assert_between(error_of(read_field(compute, flow_measure_moving(flow)), &still), 0, 0);
    flow_destroy(flow);

    float *fresh = measure_pictures(compute, pictures, flow_measure);
    assert_memory_equal(motion, fresh, 2 * sizeof(float) * footage.width * footage.height);
    free(fresh);
    assert_between(error_of(motion, &footage), 0, 0.2);
    assert_int_equal(compute->held_bytes, 0);
}

static void check_refused(Compute *compute, int width, int height, const char *reason)
{
    Error error;
    assert_null(flow_create(compute, width, height, &error));
    assert_int_equal(error.status, STATUS_BAD_INPUT);
    assert_contains(error.message, reason);
    assert_int_equal(compute->held_bytes, 0);
}

static void refuses_what_it_cannot_hold(void **state)
{
    (void)state;
    Compute *compute = open_device(0);
    check_refused(compute, 0, 10, "1 to 16384");
    check_refused(compute, 10, FLOW_LONGEST_SIDE + 1, "1 to 16384");
    compute->device.memory_bytes = 10000000;
    check_refused(compute, 1920, 1080, "1920x1080 is too large");
    compute_close(compute);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(finds_shifts_below_a_pixel),
        cmocka_unit_test(finds_long_shifts),
        cmocka_unit_test(finds_turns),
        cmocka_unit_test(still_pictures_of_any_size_rest),
        cmocka_unit_test(unrelated_pictures_of_any_shape_give_bounded_motion),
        cmocka_unit_test(widths_agree),
        cmocka_unit_test(the_number_of_cores_changes_no_bit),
        cmocka_unit_test(only_the_last_two_pictures_count),
        cmocka_unit_test(refuses_what_it_cannot_hold),
    };
    return cmocka_run_group_tests(tests, open_shared_device, close_shared_device);
}
