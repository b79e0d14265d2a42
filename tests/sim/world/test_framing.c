/* Which part of a camera's picture is in view, and what [drive] learns of the visitors. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/numbers.h"
#include "core/scene/view.h"
#include "sim/world/measures.h"
#include "support/stage.h"

#define SCENE "[domain]\ncells = 32\n[smoke]\n[camera]\n"

enum { WIDTH = 160, HEIGHT = 120 };

static uint8_t rgba[HEIGHT][WIDTH][4];
static const Picture picture = {WIDTH, HEIGHT, &rgba[0][0][0]};

/* Red tells x and green tells y. The visitor is a box, in shares of the picture. */
static void paint(double left, double top, double right, double bottom)
{
    for (int y = 0; y < HEIGHT; y++)
        for (int x = 0; x < WIDTH; x++) {
            const double across = (x + 0.5) / WIDTH, down = (y + 0.5) / HEIGHT;
            const bool is_visitor = across > left && across < right && down > top && down < bottom;
            memcpy(rgba[y][x],
                   (const uint8_t[4]){(uint8_t)lround(255 * across), (uint8_t)lround(255 * down), 0, 255 * is_visitor},
                   4);
        }
}

static void see(World *world, double interval)
{
    Error error;
    assert_ok(world_feed_masked_camera(world, &picture, interval, &error), error);
}

/* Checks that the frame shows the camera's point (u, v) at (x, y), both in the mapping and in the pixels. */
static void expect_shows(World *world, float x, float y, double u, double v)
{
    float position[2] = {x, y};
    framing_to_camera(&world->cameras[LOCAL_CAMERA].framing, position);
    /* The map is exact but for round-off. */
    assert_near(position[0], u, 1e-5);
    assert_near(position[1], v, 1e-5);
    framing_from_camera(&world->cameras[LOCAL_CAMERA].framing, position);
    assert_near(position[0], x, 1e-5);
    assert_near(position[1], y, 1e-5);
    const uint8_t *pixel = pixel_at(&world_fetch_camera(world)->picture, world->scene->camera.flip ? 1 - x : x, y);
    /* The picture is right to one pixel and half a level. */
    assert_near(pixel[0] / 255.0, u, 1.0 / HEIGHT + 0.5 / 255);
    assert_near(pixel[1] / 255.0, v, 1.0 / HEIGHT + 0.5 / 255);
}

static void each_key_moves_the_view_as_it_says(void **state)
{
    (void)state;
    static const struct {
        const char *settings;
        double u, v; /* at (0.25, 0.25) of a 16:9 frame */
    } cases[] = {
        {"camera.flip=off;camera.frame=whole", 0.5 - 0.25 * 4 / 3, 0.25},
        {"camera.frame=whole", 0.5 + 0.25 * 4 / 3, 0.25},
        {"camera.flip=off;camera.zoom=2", 0.375, 0.5 - 0.125 * 0.75},
        {"camera.zoom=2;camera.pan=0.1 0.2", 0.625 - 0.1, 0.7 - 0.125 * 0.75},
        {"camera.flip=off;camera.crop=0.5 0 1 0.5", 0.625, 0.25 - 0.125 * 0.75},
        {"camera.flip=off;camera.rotate=180", 0.75, 0.5 + 0.25 * 0.75},
        {"camera.flip=off;camera.rotate=90", 0.5 - 0.25 * (120 * 9.0 / 16) / 160, 0.75},
        {"camera.corners=0.2 0.1 | 0.6 0.1 | 0.6 0.9 | 0.2 0.9", 0.3, 0.3},
        {"camera.corners=0,2 0,1 | 0,6 0,1 | 0,6 0,9 | 0,2 0,9", 0.3, 0.3},
        {"camera.corners=0.2, 0.1, 0.6, 0.1, 0.6, 0.9, 0.2, 0.9", 0.3, 0.3},
        {"camera.flip=off;camera.corners=0.6,0.1 0.2,0.1 0.2,0.9 0.6,0.9", 0.5, 0.3},
    };
    paint(0, 0, 0, 0);
    for (int i = 0; i < COUNT_OF(cases); i++) {
        World *world = open_world(SCENE, cases[i].settings, 0);
        see(world, 0);
        expect_shows(world, 0.25F, 0.25F, cases[i].u, cases[i].v);
        world_destroy(world);
    }
}

/* A projective map keeps lines, so the frame's middle is where the diagonals cross. */
static void any_four_corners_are_met(void **state)
{
    (void)state;
    static const float square[4][2] = {{0, 0}, {1, 0}, {1, 1}, {0, 1}};
    uint32_t seed = 1;
    World *world = open_world(SCENE, NULL, 0);
    paint(0, 0, 0, 0);
    for (int trial = 0; trial < 30; trial++) {
        float at[4][2];
        char setting[200] = "camera.corners=";
        for (int i = 0; i < 8; i++) {
            at[i / 2][i % 2] = 0.02F + 0.7F * square[i / 2][i % 2] + random_between(&seed, 0, 0.25F);
            snprintf(setting + strlen(setting), 16, "%.6f ", at[i / 2][i % 2]);
        }
        Error error;
        assert_ok(world_set(world, setting, &error), error);
        see(world, 0.1);
        for (int i = 0; i < 4; i++) {
            float position[2] = {square[i][0], square[i][1]};
            framing_to_camera(&world->cameras[LOCAL_CAMERA].framing, position);
            assert_between(hypotf(position[0] - at[i][0], position[1] - at[i][1]), 0, 1e-5);
        }
        const double first[2] = {at[2][0] - at[0][0], at[2][1] - at[0][1]},
                     second[2] = {at[3][0] - at[1][0], at[3][1] - at[1][1]};
        const double along = ((at[1][0] - at[0][0]) * second[1] - (at[1][1] - at[0][1]) * second[0]) /
                             (first[0] * second[1] - first[1] * second[0]);
        expect_shows(world, 0.5F, 0.5F, at[0][0] + along * first[0], at[0][1] + along * first[1]);
    }
    static const char *const refusals[][2] = {{"camera.corners=0 0 1 0 1 1", "four corners"},
                                              {"camera.corners=0 0 1 1 1 0 0 1", "without a dent"},
                                              {"camera.corners=0 0 640 0 640 480 0 480", "not pixels"},
                                              {"camera.crop=0.6 0 0.4 1", "left before right"}};
    for (int i = 0; i < COUNT_OF(refusals); i++) {
        Error error;
        assert_false(world_set(world, refusals[i][0], &error));
        assert_contains(error.message, refusals[i][1]);
    }
    world_destroy(world);
}

static bool is_in_view(const World *world, double u, double v)
{
    float position[2] = {(float)u, (float)v};
    framing_from_camera(&world->cameras[LOCAL_CAMERA].framing, position);
    return fabsf(position[0] - 0.5F) <= 0.501F && fabsf(position[1] - 0.5F) <= 0.501F;
}

/* The view is a critically damped spring of two 0.2 s lags. Its fastest is 1 / (0.2 e) of a jump in a second, and after
 * 1.5 s under a hundredth of the jump is left. */
static void auto_finds_a_visitor_calmly_at_any_proportions(void **state)
{
    (void)state;
    static const char *const sizes[] = {"1.6 0.9", "0.9 1.6", "4 0.5", "1 1", "0.5 4"};
    uint32_t seed = 2;
    for (int i = 0; i < COUNT_OF(sizes); i++) {
        char settings[64];
        snprintf(settings, sizeof settings, "camera.frame=auto;camera.force=0;domain.size=%s", sizes[i]);
        World *world = open_world(SCENE, settings, 0);
        for (int visit = 0; visit < 4; visit++) {
            const double left = random_between(&seed, 0, 0.6F), right = left + random_between(&seed, 0.1F, 0.4F);
            const double top = random_between(&seed, 0, 0.5F);
            paint(left, top, right, 1);
            float before = NAN;
            for (int frame = 0; frame < 45; frame++) {
                see(world, visit || frame ? 1 / 30.0 : 0);
                float middle[2] = {0.5F, 0.5F};
                framing_to_camera(&world->cameras[LOCAL_CAMERA].framing, middle);
                if (frame) assert_between(fabsf(middle[0] - before), 0, 1 / (0.2 * M_E) / 30);
                before = middle[0];
                if (visit == 0 || frame == 44)
                    assert_true(is_in_view(world, left, top) && is_in_view(world, right, (top + 1) / 2));
            }
        }
        world_destroy(world);
    }
}

/* A 3D scene's frame grows with the zoom, so rounding changes its aspect ratio slightly. No time passes between these
 * pictures, so the smoothed view must not move. */
static void zooming_the_view_camera_does_not_make_the_framing_jump(void **state)
{
    (void)state;
    World *world = open_world(SCENE "frame = auto\nforce = 0\n", "domain.size=1 1 1", 0);
    paint(0.4, 0.5, 0.6, 0.9);
    see(world, 0);
    float before[2] = {0.5F, 0.5F};
    framing_to_camera(&world->cameras[LOCAL_CAMERA].framing, before);
    paint(0.4, 0, 0.6, 0.4);
    for (int i = 1; i <= 100; i++) {
        char setting[32];
        Error error;
        snprintf(setting, sizeof setting, "orbit.zoom=%g", 1 + 0.013 * i);
        assert_ok(world_set(world, setting, &error), error);
        see(world, 0);
        float middle[2] = {0.5F, 0.5F};
        framing_to_camera(&world->cameras[LOCAL_CAMERA].framing, middle);
        assert_near(middle[1], before[1], 1e-5);
    }
    world_destroy(world);
}

/* Maps a point of the camera's picture to a screen of height 1. */
static void position_on_screen(const World *world, double aspect, double u, double v, double seen[2])
{
    const View view = view_of(world->scene, aspect, 1);
    float position[2] = {(float)u, (float)v};
    framing_from_camera(&world->cameras[LOCAL_CAMERA].framing, position);
    for (int axis = 0; axis < 2; axis++)
        seen[axis] = (position[axis] - view.shift[axis]) / view.scale[axis] * (axis ? 1 : aspect);
}

/* The view settles on each visitor, and the screen then changes, as when a window is resized. The visitor is found on
 * 64 samples a side, which the margin more than makes up for. */
static void any_screen_shows_the_visitor_in_their_own_proportions(void **state)
{
    (void)state;
    static const char *const settings[] = {"camera.frame=auto;view.fit=cover", "camera.frame=auto;view.fit=contain",
                                           "camera.frame=auto;view.fit=stretch", "camera.frame=whole;view.fit=cover",
                                           "camera.frame=auto;domain.size=1 1 1"};
    uint32_t seed = 3;
    for (int i = 0; i < COUNT_OF(settings); i++) {
        World *world = open_world(SCENE "flip = off\nforce = 0\n", settings[i], 0);
        for (int trial = 0; trial < 20; trial++) {
            const double aspect = exp2((double)random_between(&seed, -2, 2));
            const double left = random_between(&seed, 0, 0.6F), right = left + random_between(&seed, 0.1F, 0.4F);
            const double top = random_between(&seed, 0, 0.5F), bottom = random_between(&seed, 0.7F, 0.95F);
            paint(left, top, right, bottom);
            see(world, 3);
            world->cameras[LOCAL_CAMERA].framing.screen_aspect = aspect;
            see(world, 0);
            double low[2], high[2];
            position_on_screen(world, aspect, left, top, low);
            position_on_screen(world, aspect, right, bottom, high);
            assert_true(low[0] > -1e-3 && low[1] > -1e-3 && high[0] < aspect + 1e-3 && high[1] < 1 + 1e-3);
            const double shape = (right - left) * WIDTH / ((bottom - top) * HEIGHT);
            assert_near((high[0] - low[0]) / (high[1] - low[1]), shape, 1e-4 * shape);
        }
        world_destroy(world);
    }
}

static void a_view_that_pans_pushes_nothing_and_a_mover_pushes_as_shown(void **state)
{
    (void)state;
    World *world = open_world(SCENE, "camera.zoom=1.5", 0);
    for (int frame = 0; frame < 3; frame++) {
        Error error;
        assert_ok(world_set(world, frame % 2 ? "camera.pan=0.03 0" : "camera.pan=0 0", &error), error);
        show_camera_picture(world, camera_picture(WIDTH, HEIGHT, 0, 1), frame ? 0.1 : 0);
        assert_near(world_measure_motion(world, &world->cameras[LOCAL_CAMERA]).fastest, 0, 0);
    }
    show_camera_picture(world, camera_picture(WIDTH, HEIGHT, 3, 1), 0.1);
    const double widths_in_second = -1.5 * 3 / WIDTH / 0.1; /* leftward, as in a mirror */
    assert_near(world_measure_motion(world, &world->cameras[LOCAL_CAMERA]).way[0], widths_in_second,
                0.2 * -widths_in_second);
    world_destroy(world);
}

static void drives_follow_presence_and_nearness(void **state)
{
    (void)state;
    World *world = open_world(SCENE "[view]\nbloom = 5\n[drive view.bloom]\nfrom = presence\nlow = 0\nhigh = 1\n"
                                    "[drive view.exposure]\nfrom = nearness\nlow = 0\nhigh = 1\n",
                              NULL, 0);
    run_steps(world, 1);
    assert_near(world->scene->view.bloom, 5, 0);
    for (int size = 0; size <= 2; size++) {
        paint(0, 0, 0.25 * size, 0.5 * size);
        for (int frame = 0; frame < 20; frame++) see(world, 0.1);
        run_steps(world, 1);
        assert_near(world->scene->view.bloom, size > 0, 0.01);
        assert_near(world->scene->view.exposure, 0.5 * size, 0.01); /* twice as large is twice as near */
    }
    world_destroy(world);
}

static void a_drive_follows_the_amount_of_motion(void **state)
{
    (void)state;
    World *world = open_world(SCENE "force = 0\n[drive view.bloom]\nfrom = motion\nlow = 0\nhigh = 1\n", NULL, 0);
    double levels[3];
    for (int speed = 0; speed < 3; speed++) {
        for (int frame = 0; frame < 16; frame++)
            show_camera_picture(world, camera_picture(WIDTH, HEIGHT, frame % 2 * 2 * speed, 1), 0.1);
        run_steps(world, 1);
        levels[speed] = world->scene->view.bloom;
    }
    assert_near(levels[0], 0, 0);
    assert_between(levels[2] / levels[1], 1.6, 2.4);
    world_destroy(world);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_key_moves_the_view_as_it_says),
        cmocka_unit_test(any_four_corners_are_met),
        cmocka_unit_test(auto_finds_a_visitor_calmly_at_any_proportions),
        cmocka_unit_test(zooming_the_view_camera_does_not_make_the_framing_jump),
        cmocka_unit_test(any_screen_shows_the_visitor_in_their_own_proportions),
        cmocka_unit_test(a_view_that_pans_pushes_nothing_and_a_mover_pushes_as_shown),
        cmocka_unit_test(drives_follow_presence_and_nearness),
        cmocka_unit_test(a_drive_follows_the_amount_of_motion),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
