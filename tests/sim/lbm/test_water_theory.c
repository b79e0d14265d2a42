/* Water against theory. The printed figures are those of docs/contributors/solvers.md. */
#include <stdio.h>
#include <stdlib.h>

#include "core/base/numbers.h"
#include "support/pool.h"

static const double gravity = 9.81;

static void a_still_pool_stays_still_under_its_own_weight(void **state)
{
    static const char *const variants[] = {
        "domain.walls=no-slip", "domain.walls=free-slip;fill.box=0 0 1 0.509",
        "domain.walls=part-slip;domain.size=1 1 0.3;domain.cells=24;fill.box=0 0 0 1 0.52 1",
        "fill.box=0 0 1 0.3;fill.upper.box=0 0.3 1 0.52;obstacle.sphere=0.3 0.45 0.15"};
    for (int i = 0; i < COUNT_OF(variants); i++) {
        World *world =
            open_world("[domain]\nsize = 1 1\ncells = 40\n[water]\n[fill]\nbox = 0 0 1 0.5\n", variants[i], 0);
        const Field before = read_field(world, FIELD_FILL);
        double fastest = 0;
        for (int look = 1; look <= 10; look++) {
            run_until(world, 0.2 * look);
            fastest = fmax(fastest, lbm_totals(lbm_of(world)).max_speed);
        }
        const Field after = read_field(world, FIELD_FILL), pressure = read_field(world, FIELD_PRESSURE);
        const int x = before.cells[0] * 3 / 4;
        const double depth = (column_depth(&before, x, 0) - 0.5) * lbm_of(world)->cell_size;
        const double ratio = field_at(&pressure, x, 0, 0) / (1000 * gravity * depth);
        print_message("still pool: fastest %.1e m/s, pressure at the floor %.4f of ρgh\n", fastest, ratio);
        assert_between(fastest, 0, 5e-4 * sqrt(gravity * depth));
        assert_between(largest_difference(&before, &after), 0, 0.001);
        /* The water is weakly compressible, so the pressure at the floor is 1% above ρgh. */
        assert_near(ratio, 1.01, 0.003);
        free(before.values);
        free(after.values);
        free(pressure.values);
        world_destroy(world);
    }
}

static void check_drop(const char *scene, double sideways)
{
    World *world = open_world(scene, NULL, 0);
    const int is_3d = world->scene->dimensions == 3, low[3] = {-64, -64, 0}, cells[3] = {128, 128, is_3d ? 50 : 1};
    const Field start = fill_in_box(world, low, cells);
    run_until(world, 0.5);
    const Field end = fill_in_box(world, low, cells);
    const double time = world_time(world), cell = lbm_of(world)->cell_size;
    const double fall = (centre_of(&start, 1) - centre_of(&end, 1)) * cell / (gravity * time * time / 2);
    const double stretch[2] = {spread_of(&end, 0) / spread_of(&start, 0), spread_of(&end, 1) / spread_of(&start, 1)};
    print_message("%dD drop: falls %.4f of g t²/2; width %.3f and height %.3f of the start's\n", 2 + is_3d, fall,
                  stretch[0], stretch[1]);
    /* These bounds are under two thirds of a cell in the fall, a sixth sideways, and about one in the diameter. */
    assert_near(fall, 1, 0.01);
    assert_near((centre_of(&end, 0) - centre_of(&start, 0)) * cell, sideways * time, 0.003);
    assert_near(stretch[0], 1, 0.04);
    assert_near(stretch[1], 1, 0.06);
    assert_near(field_sum(&end, 0) / field_sum(&start, 0), 1, 0.001);
    free(start.values);
    free(end.values);
    world_destroy(world);
}

static void a_free_drop_falls_as_galileo_says_and_keeps_its_shape(void **state)
{
    check_drop(
        "[domain]\nsize = 1 1 1\ncells = 50\nwalls = none\n[water]\nfall_limit = 5\n[fill]\nsphere = 0.5 0.5 0.5 0.2\n",
        0);
    check_drop("[domain]\nsize = 1 1\ncells = 50\nwalls = none\n[water]\nfall_limit = 5\n[fill]\nsphere = 0.1 0.5 "
               "0.25\nvelocity = -1 0\n",
               -1);
}

static const char channel[] =
    "[domain]\nsize = 0.35 1\ncells = 20\nwalls = periodic\ngravity = 0.8 0\n[water]\nviscosity = 0.1\n"
    "[wall bottom]\ntype = no-slip\n[wall top]\ntype = no-slip\n[fill]\nbox = -1 -1 2 2\n";

static double speed_in_channel(const char *settings, double seconds, double height)
{
    World *world = open_world(channel, settings, 0);
    run_until(world, seconds);
    const Field velocity = read_field(world, FIELD_VELOCITY);
    const double speed = field_between(&velocity, 0.5, height, 0);
    free(velocity.values);
    world_destroy(world);
    return speed;
}

static void a_channel_has_poiseuilles_profile(void **state)
{
    /* u = g y (H - y) / 2ν, at cell centres. */
    const double middle = speed_in_channel(NULL, 10, 0.475), side = speed_in_channel(NULL, 10, 0.125);
    print_message("Poiseuille: %.4f and %.4f of theory\n", middle / 0.9975, side / 0.4375);
    /* Bounce-back is of second order: it errs by a fraction of g h² / 8ν, which is 0.0025 m/s. */
    assert_near(middle, 0.9975, 0.001);
    assert_near(side, 0.4375, 0.001);
    assert_near(speed_in_channel("domain.size=0.35 1 0.25;domain.gravity=0.8 0 0;fill.box=-1 -1 -1 2 2 2", 10, 0.475),
                0.9975, 0.001);
}

static void walls_slip_and_slide(void **state)
{
    assert_near(speed_in_channel("wall.bottom.type=free-slip;wall.top.type=free-slip", 1, 0.025), 0.8, 1e-4);
    /* Mixing a share s of specular reflection into bounce-back gives a slip length of 3 ν s / (1 - s) cells. */
    const double slipping =
        speed_in_channel("wall.bottom.type=part-slip;wall.top.type=part-slip;domain.slip=0.5", 12, 0.475);
    /* Here ν is 1/6 in lattice units, so the slip length L is half a cell. It adds g H L / 2ν to the profile. */
    assert_near(slipping, 0.9975 + 0.1, 0.001);
    /* Couette's profile is linear. 4e-4 m/s of the start-up is left after 8 s. */
    assert_near(speed_in_channel("domain.gravity=0 0;wall.top.velocity=2 0", 8, 0.275), 0.55, 0.001);
}

/* Tilts gravity for 0.4 s to excite the first sloshing mode. `kept` receives the share of the amplitude that is left
 * after three periods. */
static double sloshing_period(const char *settings, double *kept)
{
    World *world = open_world(
        "[domain]\nsize = 1 0.7\ncells = 64\nwalls = free-slip\n[water]\n[fill]\nbox = 0 0 1 0.4\n", settings, 0);
    Error error;
    const bool is_3d = world->scene->dimensions == 3;
    assert_ok(world_set(world, is_3d ? "domain.gravity=0.25 -9.81 0" : "domain.gravity=0.25 -9.81", &error), error);
    run_until(world, 0.4);
    assert_ok(world_set(world, is_3d ? "domain.gravity=0 -9.81 0" : "domain.gravity=0 -9.81", &error), error);
    double before = 1, before_time = 0, crossings[16], peaks[16] = {0};
    int count = 0;
    for (int look = 0; look < 400 && count < 7; look++) {
        run_until(world, 0.4 + 0.02 * look);
        const Field fill = read_field(world, FIELD_FILL);
        const double lean = centre_of(&fill, 0) - fill.cells[0] / 2.0, time = world_time(world);
        free(fill.values);
        if (lean * before < 0) crossings[count++] = time - (time - before_time) * lean / (lean - before);
        peaks[count] = fmax(peaks[count], fabs(lean));
        before = lean;
        before_time = time;
    }
    world_destroy(world);
    assert_int_equal(count, 7);
    *kept = peaks[6] / peaks[0];
    return (crossings[6] - crossings[0]) / 3;
}

static void a_standing_wave_has_its_period(void **state)
{
    const double theory = 2 * M_PI / sqrt(gravity * M_PI * tanh(M_PI * 0.4));
    for (int is_3d = 0; is_3d < 2; is_3d++) {
        double kept;
        const double period = sloshing_period(is_3d ? "domain.size=1 0.7 0.06;fill.box=0 0 0 1 0.4 1" : NULL, &kept);
        print_message("%dD standing wave: period %.4f s, theory %.4f s; %.2f of its height after three\n", 2 + is_3d,
                      period, theory, kept);
        /* The error is of first order in the cell's size. Viscosity takes under 1% of the height in three periods. */
        assert_near(period, theory, 0.022 * theory);
        assert_between(kept, 0.95, 1.05);
    }
}

static void a_drop_has_laplaces_pressure(void **state)
{
    for (int dimensions = 2; dimensions <= 3; dimensions++) {
        World *world = open_world(
            "[domain]\nsize = 0.01 0.01\ncells = 32\ngravity = 0 0\n[water]\nsurface_tension = 0.073\nviscosity = "
            "5e-5\n"
            "[fill]\nsphere = 0.005 0.005 0.003\n",
            dimensions == 3 ? "domain.size=0.01 0.01 0.01;domain.gravity=0 0 0;fill.sphere=0.005 0.005 0.005 0.003"
                            : NULL,
            0);
        run_until(world, 0.04);
        const Field pressure = read_field(world, FIELD_PRESSURE);
        const double ratio =
            field_at(&pressure, 16, 16 + (dimensions == 3 ? 16 * 32 : 0), 0) / ((dimensions - 1) * 0.073 / 0.003);
        print_message("%dD drop: %.3f of Laplace's pressure; stray flow %.1e m/s\n", dimensions, ratio,
                      lbm_totals(lbm_of(world)).max_speed);
        /* The bound is what a third of a cell in the radius would make. */
        assert_near(ratio, 1, 0.03);
        free(pressure.values);
        world_destroy(world);
    }
}

/* Kleefsman's dam on half the cells. The sensors on top of the box stay dry while the jet flies over them, so they read
 * 0. The bound is a fifth of the pressure under the dam, as in validate_water. */
static void a_jet_leaves_a_sharp_edge(void **state)
{
    enum { LOOKS = 10 };
    World *world = open_world("kleefsman.ini", "domain.cells=81", 0);
    double mean = 0;
    for (int look = 0; look < LOOKS; look++) {
        run_until(world, 0.6 + 0.03 * look);
        const Field pressure = read_field(world, FIELD_PRESSURE);
        mean += field_in(&pressure, 20, 4, 12, 0) / LOOKS;
        free(pressure.values);
    }
    print_message("behind the edge: %.0f Pa\n", mean);
    assert_near(mean, 0, 1100);
    world_destroy(world);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_still_pool_stays_still_under_its_own_weight),
        cmocka_unit_test(a_free_drop_falls_as_galileo_says_and_keeps_its_shape),
        cmocka_unit_test(a_channel_has_poiseuilles_profile),
        cmocka_unit_test(walls_slip_and_slide),
        cmocka_unit_test(a_standing_wave_has_its_period),
        cmocka_unit_test(a_drop_has_laplaces_pressure),
        cmocka_unit_test(a_jet_leaves_a_sharp_edge),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
