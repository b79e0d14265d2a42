/* The finder's kernels on small made-up frames, with and without vectors. None of it needs a model. */
#include "io/finder/clips.h"

static Picture cloudy_room(int width, int height)
{
    Picture room = {width, height, need(malloc((size_t)4 * width * height))};
    for (int y = 0; y < height; y++)
        for (int x = 0; x < width; x++) {
            set_grey(&room, x, y, 60 + 0.5 * cloud_grey(1, x, y));
            room.rgba[4 * (y * width + x) + 3] = 255;
        }
    return room;
}

/* Both sides are odd, and the width is large enough for the finder to downsample the frame. */
static void a_figure_before_a_known_room_is_masked_to_the_pixel(void **state)
{
    enum { WIDTH = 323, HEIGHT = 37 };
    Watch watch = begin_watch(*state, FINDER_ROOM);
    Picture room = cloudy_room(WIDTH, HEIGHT);
    assert_near(masked_share(look_at(&watch, room, 0)), 0, 0);
    for (int y = 8; y < HEIGHT; y++)
        for (int x = 100; x < 140; x++) memcpy(room.rgba + 4 * (y * WIDTH + x), (const uint8_t[3]){200, 20, 20}, 3);
    const Picture *mask = look_at(&watch, room, 0.1);
    for (int pixel = 0; pixel < WIDTH * HEIGHT; pixel++) {
        const int x = pixel % WIDTH, y = pixel / WIDTH, inward = min_int(min_int(x - 100, 139 - x), y - 8);
        if (abs(inward) > 2) assert_int_equal(is_masked(mask, pixel), inward > 0);
        assert_memory_equal(mask->rgba + 4 * pixel, room.rgba + 4 * pixel, 3);
    }
    free(room.rgba);
    finder_destroy(watch.finder);
}

static void a_bare_wall_is_learnt_though_it_looks_like_a_covered_lens(void **state)
{
    enum { SIDE = 32 };
    uint8_t wall[SIDE][SIDE][4];
    memset(wall, 200, sizeof wall);
    Watch watch = begin_watch(*state, FINDER_ROOM);
    look_at(&watch, (Picture){SIDE, SIDE, &wall[0][0][0]}, 0);
    for (int y = 16; y < SIDE; y++) memset(wall[y][8], 30, 4 * 16UL);
    assert_near(masked_share(look_at(&watch, (Picture){SIDE, SIDE, &wall[0][0][0]}, 0.1)), 0.25, 0.02);
    finder_destroy(watch.finder);
}

static void bands_of_flicker_stand_still(void **state)
{
    enum { WIDTH = 70, HEIGHT = 60 };
    Watch watch = begin_watch(*state, FINDER_ROOM);
    watch.settings.wants_mask = false;
    uint8_t before[4 * WIDTH * HEIGHT];
    for (int frame = 0; frame < 4; frame++) {
        Picture room = cloudy_room(WIDTH, HEIGHT);
        for (int at = 0; at < 4 * WIDTH * HEIGHT; at++) {
            const int y = at / (4 * WIDTH);
            if (at % 4 < 3)
                room.rgba[at] =
                    (uint8_t)lround(room.rgba[at] * (1 + 0.15 * sin(2 * M_PI * (2.0 * y / HEIGHT + frame / 3.0))));
        }
        const Picture *steady = look_at(&watch, room, frame ? 1 / 30.0 : 0);
        /* Uncorrected, a level of 187 would change by 26%. A thirtieth of that leaks through, and rounding adds more.
         */
        for (int at = 0; at < 4 * WIDTH * HEIGHT && frame; at++) assert_near(steady->rgba[at], before[at], 5);
        memcpy(before, steady->rgba, sizeof before);
        free(room.rgba);
    }
    finder_destroy(watch.finder);
}

static void depth_within_the_range_is_a_visitor_despite_lost_readings(void **state)
{
    enum { WIDTH = 45, HEIGHT = 20 };
    Watch watch = begin_watch(*state, FINDER_DEPTH);
    uint8_t depths[HEIGHT][WIDTH][4] = {0};
    uint32_t seed = 5;
    for (int y = 0; y < HEIGHT; y++)
        for (int x = 0; x < WIDTH; x++) {
            const int millimetres = random_between(&seed, 0, 1) < 0.1 ? 0 : x < 15 ? 200 : x < 30 ? 2400 : 2600;
            depths[y][x][0] = (uint8_t)(millimetres >> 8);
            depths[y][x][1] = (uint8_t)millimetres;
        }
    const Picture *mask = look_at(&watch, (Picture){WIDTH, HEIGHT, &depths[0][0][0]}, 0);
    for (int pixel = 0; pixel < WIDTH * HEIGHT; pixel++) {
        const double inward = 7.5 - abs(pixel % WIDTH - 22);
        if (fabs(inward) > 1) assert_int_equal(is_masked(mask, pixel), inward > 0);
    }
    finder_destroy(watch.finder);
}

static void frames_of_any_size_and_content_are_harmless(void **state)
{
    uint32_t seed = 7;
    Watch watch = begin_watch(*state, FINDER_ROOM);
    for (int trial = 0; trial < 4; trial++) {
        uint8_t noise[4 * 24 * 24];
        const Picture picture = {trial ? (int)random_between(&seed, 1, 24) : 1,
                                 trial ? (int)random_between(&seed, 1, 24) : 1, noise};
        for (int frame = 0; frame < 2; frame++) {
            for (size_t at = 0; at < sizeof noise; at++) noise[at] = (uint8_t)random_between(&seed, 0, 256);
            const Picture *mask = look_at(&watch, picture, 0.1 * frame);
            assert_true(mask->width == picture.width && mask->height == picture.height);
            if (frame == 0) assert_near(masked_share(mask), 0, 0);
        }
    }
    finder_destroy(watch.finder);
}

static int open_narrow_device(void **state)
{
    *state = open_device(1);
    return 0;
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_figure_before_a_known_room_is_masked_to_the_pixel),
        cmocka_unit_test(a_bare_wall_is_learnt_though_it_looks_like_a_covered_lens),
        cmocka_unit_test(bands_of_flicker_stand_still),
        cmocka_unit_test(depth_within_the_range_is_a_visitor_despite_lost_readings),
        cmocka_unit_test(frames_of_any_size_and_content_are_harmless),
    };
    Compute *usual = open_device(0);
    const bool is_wide = usual->lanes > 1;
    compute_close(usual);
    return cmocka_run_group_tests(tests, open_narrow_device, close_shared_device) ||
           (is_wide && cmocka_run_group_tests(tests, open_shared_device, close_shared_device));
}
