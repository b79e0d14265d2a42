/* Fluid control draws the fluid into shapes, along paths and after other runs, and preserves its small eddies. */
#include <stdio.h>
#include <stdlib.h>

#include "support/pool.h"

/* The mean of a field's first channel in a box, given as shares of the domain's sides: x, y, x, y. */
static double mean_in(World *world, FieldName name, const double box[4])
{
    const Field field = read_field(world, name);
    double sum = 0, count = 0;
    for (int y = (int)lround(box[1] * field.cells[1]); y < lround(box[3] * field.cells[1]); y++)
        for (int x = (int)lround(box[0] * field.cells[0]); x < lround(box[2] * field.cells[0]); x++, count++)
            sum += field_in(&field, x, y, field.cells[2] / 2, 0);
    free(field.values);
    return sum / count;
}

static const double tower[4] = {0.375, 0.25, 0.625, 0.75};

static void check_fills_and_lets_go(const char *scene, const char *name)
{
    World *world = open_world(scene, "control.stop=4", 0);
    run_until(world, 4);
    const double share = mean_in(world, FIELD_FILL, tower);
    print_message("%s: %.1f%% of the target is full\n", name, 100 * share);
    /* Only cells on the target's edge may be partly empty. */
    assert_between(share, 0.96, 1.001);
    run_until(world, 6.5);
    assert_between(mean_in(world, FIELD_FILL, (const double[4]){0.375, 0.5, 0.625, 0.75}), 0, 0.01);
    world_destroy(world);
}

static void control_fills_a_target(void **state)
{
    check_fills_and_lets_go("[domain]\nsize = 1 1\ncells = 64\n[water]\n[fill]\nbox = 0 0 1 0.3\n[control]\n"
                            "box = 0.375 0.1 0.625 0.75\n",
                            "water");
    check_fills_and_lets_go("[domain]\nsize = 1 1 0.5\ncells = 32\n[water]\n[fill]\nbox = 0 0 0 1 0.25 1\n[control]\n"
                            "box = 0.375 0.1 0.125 0.625 0.75 0.375\n",
                            "water in 3D");
    check_fills_and_lets_go("[domain]\nsize = 1 1\ncells = 64\n[levelset]\n[fill]\nbox = 0 0 1 0.3\n[control]\n"
                            "box = 0.375 0.1 0.625 0.75\n",
                            "a level set");
}

static void smoke_gathers_in_a_target(void **state)
{
    World *world = open_world("[domain]\nsize = 1 1\ncells = 64\n[fill]\nbox = 0.2 0.05 0.8 0.35\ndye = 1 1 1\n"
                              "[control]\nbox = 0.375 0.25 0.625 0.75\n",
                              NULL, 0);
    assert_between(mean_in(world, FIELD_DYE, tower), 0, 0.25);
    run_until(world, 3);
    assert_between(mean_in(world, FIELD_DYE, tower), 0.8, 1.01);
    world_destroy(world);
}

typedef struct {
    double mean, eddies; /* the mean x velocity in m/s, and the mean square of the fluctuation about it */
} Following;

/* Small eddies in a periodic box, all of which is steered toward 0.5 m/s. */
static Following follow(const char *settings)
{
    static char scene[16384];
    int length = snprintf(scene, sizeof scene,
                          "[domain]\nsize = 1 1\ncells = 128\nwalls = periodic\ngravity = 0 0\n[water]\n[fill]\n"
                          "box = -1 -1 2 2\n[control]\nbox = -1 -1 2 2\nvelocity = 0.5 0\nattraction = 0\n"
                          "spacing = 1/32\n");
    for (int i = 0; i < 16; i++)
        length +=
            snprintf(scene + length, sizeof scene - (size_t)length, "[fill s%d]\nbox = %g -1 %g 2\nvelocity = 0 %g\n",
                     i, i / 16.0, (i + 1) / 16.0, i % 2 ? 0.2 : -0.2);
    World *world = open_world(scene, settings, 0);
    run_until(world, 0.4);
    const Field velocity = read_field(world, FIELD_VELOCITY);
    Following following = {field_sum(&velocity, 0) / (128 * 128), 0};
    for (size_t i = 0; i < 128 * 128; i++)
        following.eddies +=
            (pow(velocity.values[2 * i] - following.mean, 2) + pow(velocity.values[2 * i + 1], 2)) / (128 * 128);
    free(velocity.values);
    world_destroy(world);
    return following;
}

static void smoothed_control_keeps_more_detail_than_direct_control(void **state)
{
    const Following smoothed = follow("control.detail=1"), direct = follow("control.detail=0");
    print_message("mean speeds %.3f and %.3f m/s; eddy energy %.1f times that of direct control\n", smoothed.mean,
                  direct.mean, smoothed.eddies / direct.eddies);
    /* Steering at 4/s relaxes the mean speed exponentially. The bound is 2% of the goal. */
    assert_near(smoothed.mean, 0.5 * (1 - exp(-4 * 0.4)), 0.01);
    assert_near(smoothed.mean, direct.mean, 0.015);
    assert_between(smoothed.eddies / direct.eddies, 3,
                   exp(2 * 4 * 0.4)); /* the ratio if smoothed control damped no eddy at all */
}

static void a_stream_follows_its_path(void **state)
{
    World *world = open_world("[domain]\nsize = 1 1\ncells = 64\n[control]\npath = 0.2 0.2 | 0.8 0.2 | 0.8 0.8\n"
                              "speed = 0.6\nsteering = 30\nattraction = 0\n",
                              NULL, 0);
    run_until(world, 1);
    const Field velocity = read_field(world, FIELD_VELOCITY);
    /* Steering at 30/s holds the speed far more strongly than the pressure disturbs it. */
    assert_near(field_between(&velocity, 0.5, 0.2, 0), 0.6, 0.04);
    assert_near(field_between(&velocity, 0.8, 0.5, 1), 0.6, 0.04);
    free(velocity.values);
    world_destroy(world);
}

static void a_run_played_backward_rebuilds_its_start(void **state)
{
    char scene[1400];
    snprintf(scene, sizeof scene,
             "[domain]\nsize = 1 1\ncells = 64\n[water]\n[fill]\nbox = 0 0 1 0.2\n[control]\nrun = %s\nbackward = on\n"
             "seconds = 1.5\nsteering = 10\n",
             scratch_file("fall.ini", "[domain]\nsize = 1 1\n[water]\n[fill]\nbox = 0.375 0 0.625 0.75\n"));
    World *world = open_world(scene, NULL, 0);
    run_until(world, 4);
    assert_between(mean_in(world, FIELD_FILL, tower), 0.8, 1.001);
    world_destroy(world);
}

static void show_for(World *world, Picture picture, double seconds)
{
    for (const double end = world_time(world) + seconds; world_time(world) < end;) {
        Error error;
        assert_ok(world_feed_camera(world, &picture, 0.1, &error), error);
        run_until(world, world_time(world) + 0.1);
    }
}

static void the_mirror_rises_for_a_visitor_and_falls_after_them(void **state)
{
    static uint8_t pixels[2][90][160][4];
    for (int i = 0; i < 2 * 90 * 160; i++) {
        const int x = i % 160, y = i / 160 % 90;
        const bool is_visitor = i >= 90 * 160 && x > 62 && x < 98 && y > 12;
        uint8_t *pixel = pixels[i / (90 * 160)][y][x];
        pixel[0] = is_visitor ? 150 : 180, pixel[1] = pixel[2] = is_visitor ? 30 : 170, pixel[3] = 255;
    }
    static const double chest[4] = {0.45, 0.4, 0.55, 0.7}, beside[4] = {0.1, 0.4, 0.25, 0.7};
    const Picture room = {160, 90, &pixels[0][0][0][0]}, visitor = {160, 90, &pixels[1][0][0][0]};
    World *world = open_world("water-mirror", NULL, 0);
    show_for(world, room, 1);
    assert_between(mean_in(world, FIELD_FILL, chest), 0, 0.01);
    show_for(world, visitor, 3);
    assert_between(mean_in(world, FIELD_FILL, chest), 0.9, 1.001);
    assert_between(mean_in(world, FIELD_FILL, beside), 0, 0.02);
    show_for(world, room, 3);
    assert_between(mean_in(world, FIELD_FILL, chest), 0, 0.02);
    world_destroy(world);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(control_fills_a_target),
                                       cmocka_unit_test(smoke_gathers_in_a_target),
                                       cmocka_unit_test(smoothed_control_keeps_more_detail_than_direct_control),
                                       cmocka_unit_test(a_stream_follows_its_path),
                                       cmocka_unit_test(a_run_played_backward_rebuilds_its_start),
                                       cmocka_unit_test(the_mirror_rises_for_a_visitor_and_falls_after_them)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
