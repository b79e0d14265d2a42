#include "io/camera/camera_mode.h"
#include "io/video/pictures.h"

#define RAW(width, height, fps)                                                                                        \
    {                                                                                                                  \
        0, false, width, height, fps                                                                                   \
    }
#define MJPEG(width, height, fps)                                                                                      \
    {                                                                                                                  \
        0, true, width, height, fps                                                                                    \
    }

static void the_better_of_two_wins_in_either_order(void **state)
{
    (void)state;
    static const CameraMode better_and_worse[][2] = {
        {MJPEG(1280, 720, 30), RAW(640, 360, 5)},    {MJPEG(1280, 720, 60), RAW(640, 360, 30)},
        {RAW(640, 480, 29.97), RAW(1920, 1080, 30)}, {RAW(1280, 720, 30), RAW(320, 240, 30)},
        {RAW(640, 480, 30), MJPEG(640, 480, 30)},    {MJPEG(640, 480, 60), MJPEG(320, 240, 187)},
        {MJPEG(640, 480, 60), MJPEG(640, 480, 120)}, {RAW(640, 360, 30), RAW(640, 480, 30)},
        {RAW(1920, 1080, 5), RAW(640, 360, 0)},
    };
    for (int i = 0; i < COUNT_OF(better_and_worse); i++) {
        const CameraMode *pair = better_and_worse[i], swapped[] = {pair[1], pair[0]};
        assert_int_equal(camera_mode_choose(pair, 2, 640), 0);
        assert_int_equal(camera_mode_choose(swapped, 2, 640), 1);
    }
    assert_int_equal(camera_mode_choose(NULL, 0, 640), -1);
}

static void no_mode_is_faster_than_the_chosen_one(void **state)
{
    (void)state;
    for (uint32_t seed = 1, trial = 0; trial < 500; trial++) {
        CameraMode modes[20], reversed[20];
        const int count = random_int(&seed, 1, COUNT_OF(modes)), wanted = random_int(&seed, 100, 2000);
        for (int i = 0; i < count; i++) {
            const int width = 160 * random_int(&seed, 1, 12);
            modes[i] = reversed[count - 1 - i] =
                (CameraMode){0, random_int(&seed, 0, 1), width, width * 3 / 4, 5.0 * random_int(&seed, 1, 12)};
        }
        const CameraMode chosen = modes[camera_mode_choose(modes, count, wanted)];
        for (int i = 0; i < count; i++) {
            assert_true(modes[i].fps <= chosen.fps);
            const bool nearer = (modes[i].width - wanted) * (chosen.width - modes[i].width) > 0;
            assert_false(modes[i].fps == chosen.fps && nearer);
        }
        assert_int_equal(reversed[camera_mode_choose(reversed, count, wanted)].width, chosen.width);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_better_of_two_wins_in_either_order),
        cmocka_unit_test(no_mode_is_faster_than_the_chosen_one),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
