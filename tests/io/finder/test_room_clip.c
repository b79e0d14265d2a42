/* The visitors' mask through the whole of room.mp4, against labels that another model made: see labels/README.md. */
#include "io/finder/clips.h"

/* The frames of room.mp4 from a second after one visitor's last foot has left until just before the next one's head. */
static bool is_empty_room(int number)
{
    static const int spans[][2] = {{0, 58}, {206, 225}, {457, 500}, {706, 743}, {877, 920}, {1207, 1233}, {1369, 1393}};
    for (int i = 0; i < COUNT_OF(spans); i++)
        if (number >= spans[i][0] && number <= spans[i][1]) return true;
    return false;
}

static void expect_visitors(Compute *compute, bool is_dim)
{
    Camera *camera = open_clip("webcam/room.mp4", 640);
    Watch watch = begin_watch(compute, FINDER_AUTO);
    uint32_t seed = 1;
    double least = 1, sum = 0, most_in_empty_room = 0;
    int labels = 0;
    for (int number = 0; number < 1394; number++) {
        Picture picture = clip_frame(camera, number, 10);
        if (is_dim) dim(&picture, &seed);
        const Picture *mask = look_at(&watch, picture, number ? 0.1 : 0);
        if (is_empty_room(number)) most_in_empty_room = fmax(most_in_empty_room, masked_share(mask));
        const double overlap = overlap_with_label(mask, "room", number);
        if (isnan(overlap)) continue;
        labels++;
        sum += overlap;
        least = fmin(least, overlap);
    }
    print_message("overlap %.3f, and at least %.3f; at most %.5f of the empty room\n", sum / labels, least,
                  most_in_empty_room);
    assert_int_equal(labels, 34);
    assert_between(least, 0.88, 1);
    assert_between(sum / labels, 0.92, 1);
    assert_between(most_in_empty_room, 0, 0.005);
    finder_destroy(watch.finder);
    camera_close(camera);
}

static void each_visitor_is_found_and_the_empty_room_is_not(void **state)
{
    expect_visitors(*state, false);
}

static void the_same_holds_in_dim_noisy_light(void **state)
{
    expect_visitors(*state, true);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_visitor_is_found_and_the_empty_room_is_not),
        cmocka_unit_test(the_same_holds_in_dim_noisy_light),
    };
    return cmocka_run_group_tests(tests, open_shared_device, close_shared_device);
}
