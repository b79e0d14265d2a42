/* The result must not depend on where tile borders lie, on the tile pool or on the vector width. Also tests the memory
 * budget and the adaptive time step. */
#include <stdio.h>
#include <stdlib.h>

#include "support/pool.h"
#include "support/stage.h"

/* A column collapses on a floor without walls, beside a falling drop. */
static const char column[] =
    "[domain]\nsize = 1 1 1\ncells = 32\nwalls = none\n[wall bottom]\ntype = part-slip\n[water]\n"
    "[fill column]\nbox = 0.125 0 0.25 0.4 0.45 0.5\n[fill drop]\nsphere = 0.75 0.8 0.5 0.12\nvelocity = 0.5 0 0\n";

static Field column_after(const char *settings, int lanes, const int low[3])
{
    Error error;
    World *world = open_world(column, settings, lanes);
    /* Drops are scattered at random, by the coordinates of their cell. */
    assert_ok(world_set(world, "spray.thin_water=off", &error), error);
    run_until(world, 0.25);
    const Field fill = fill_in_box(world, low, (const int[3]){48, 32, 40});
    world_destroy(world);
    return fill;
}

/* The mean absolute difference of two fills, over the cells that are wet in either. Frees `other`. */
static double mean_difference(const Field *usual, Field other, bool mirrored)
{
    double sum = 0, wet = 0;
    for (size_t cell = 0; cell < field_cell_count(usual); cell++) {
        const size_t x = cell % 48;
        const float a = usual->values[cell], b = other.values[mirrored ? cell - x + 47 - x : cell];
        sum += fabsf(a - b);
        wet += a > 0 || b > 0;
    }
    free(other.values);
    return sum / wet;
}

static void mirroring_shifting_and_width_change_nothing(void **state)
{
    const int low[3] = {-8, 0, -8}, shifted_low[3] = {-8 - 37, 0, -8 - 102};
    const Field usual = column_after(NULL, 0, low);
    const double mirrored = mean_difference(
        &usual,
        column_after(
            "fill.column.box=0.6 0 0.25 0.875 0.45 0.5;fill.drop.sphere=0.25 0.8 0.5 0.12;fill.drop.velocity=-0.5 0 0",
            0, low),
        true);
    const double shifted = mean_difference(
        &usual,
        column_after(
            "fill.column.box=-1.03125 0 -2.9375 -0.75625 0.45 -2.6875;fill.drop.sphere=-0.40625 0.8 -2.6875 0.12", 0,
            shifted_low),
        false);
    const double narrow = mean_difference(&usual, column_after(NULL, 1, low), false);
    print_message("mean difference of fill in wet cells: mirrored %.1e, shifted %.1e, one lane %.1e\n", mirrored,
                  shifted, narrow);
    /* Only round-off differs, and 0.25 s is too short for the flow to amplify it. */
    assert_between(mirrored, 0, 2e-5);
    assert_between(shifted, 0, 2e-5);
    assert_between(narrow, 0, 2e-5);
    free(usual.values);
}

static Field splash(World *world)
{
    run_until(world, 0.3);
    world_stroke(world, (Stroke){.to = {0.6F, 0.4F}, .ink = 1, .tool = TOOL_DROP});
    run_until(world, 0.8);
    return read_field(world, FIELD_VELOCITY);
}

static void two_runs_give_the_same_bits_in_any_pool(void **state)
{
    World *first = open_world(column, NULL, 0), *second = open_world(column, NULL, 0);
    Error error;
    assert_ok(world_warm_up(second, true, &error) && pool_reserve(&lbm_of(second)->tiles.pool, 77, &error), error);
    assert_true(same_bits(splash(first), splash(second)));
    world_destroy(first);
    world_destroy(second);
}

static void memory_follows_the_water_not_the_domain(void **state)
{
    size_t held[2];
    for (int wide = 0; wide < 2; wide++) {
        World *world = open_world(column, wide ? "domain.size=1000 1 1000;domain.cells=32000" : NULL, 0);
        run_until(world, 0.2);
        held[wide] = world->compute->held_bytes;
        world_destroy(world);
    }
    assert_int_equal(held[0], held[1]);

    World *world = open_world(column, "wall.bottom.type=none;water.fall_limit=0.2", 0);
    run_until(world, 1);
    assert_int_equal(lbm_of(world)->tiles.count, 0);
    lbm_add_brush(lbm_of(world), (LbmBrush){BRUSH_POUR, {.centre = {-500, 300, 77}, .radius = 0.2F}, .grip = 1});
    run_steps(world, 3);
    assert_near(lbm_totals(lbm_of(world)).volume, 4.0 / 3 * M_PI * 0.008, 0.001);
    world_destroy(world);
}

static void the_budget_stops_sources_and_loses_nothing(void **state)
{
    World *world = open_world(column, "water.memory=8;emitter.sphere=0.5 0.5 0.5 0.2;emitter.velocity=2 0 0", 0);
    const double start = lbm_totals(lbm_of(world)).mass;
    Error error;
    for (int look = 0; look < 300 && world_within_budget(world, &error); look++) run_steps(world, 8);
    assert_false(world_within_budget(world, &error));
    assert_contains(error.message, "water.memory");
    /* The sources go on whenever the water has given up enough tiles, so each step is judged by itself. */
    LbmTotals totals = lbm_totals(lbm_of(world));
    int stopped_steps = 0;
    for (int step = 0; step < 100; step++) {
        const double entered = totals.mass_entered;
        run_steps(world, 1);
        totals = lbm_totals(lbm_of(world));
        if (world_within_budget(world, &error)) continue;
        assert_near(totals.mass_entered, entered, 1e-9 * entered);
        stopped_steps++;
    }
    print_message("the sources stood still in %d of 100 steps\n", stopped_steps);
    assert_between(stopped_steps, 1, 100);
    assert_near(totals.mass, start + totals.mass_entered, 1e-4 * totals.mass);
    const size_t spray = spray_bytes(lbm_of(world)->spray.capacity) + lbm_of(world)->spray_plans.bytes;
    assert_between(world->compute->held_bytes - spray, 0, 8.5e6);
    world_destroy(world);

    Scene *scene = load_scene(column, "fill.column.box=-1e5 0 -1e5 1e5 1e5 1e5");
    assert_null(world_create(shared_compute(0), scene, &error));
    assert_contains(error.message, "too large");
    free(scene);
}

static void the_step_shrinks_for_a_splash_and_grows_after(void **state)
{
    World *world = open_world("[domain]\nsize = 1 1\ncells = 64\n[water]\n[fill pool]\nbox = 0 0 1 0.125\n[fill "
                              "drop]\nsphere = 0.5 0.87 0.1\n",
                              NULL, 0);
    double fastest = 0;
    /* It has settled once no water has passed a twentieth of the drop's speed for half a second. */
    for (double stirred = 0; world_time(world) < stirred + 0.5;) {
        assert_between(world_time(world), 0, 120);
        run_steps(world, 16);
        if (lbm_of(world)->summary.speed * lbm_speed_unit(lbm_of(world)) > 0.18) stirred = world_time(world);
        fastest = fmax(fastest, lbm_of(world)->summary.speed);
    }
    assert_between(fastest, 0.15, 0.36);
    assert_between(lbm_of(world)->time_step / lbm_of(world)->least_time_step, 2, 20);
    assert_between((double)world->steps * lbm_of(world)->least_time_step / world_time(world), 0, 0.5);
    print_message("settled after %.1f s and %.2f of the fixed steps\n", world_time(world),
                  (double)world->steps * lbm_of(world)->least_time_step / world_time(world));
    world_destroy(world);
}

static double lean_after(World *world)
{
    run_steps(world, 60);
    const Field fill = read_field(world, FIELD_FILL);
    const double lean = centre_of(&fill, 0) - fill.cells[0] / 2.0;
    free(fill.values);
    world_destroy(world);
    return lean;
}

static void strokes_and_the_camera_push_along_the_picture(void **state)
{
    static const char *const views[] = {"domain.size=1.6 0.9",
                                        "domain.size=1.6 0.9 0.5;fill.box=0 0 0 2 0.6 1;orbit.yaw=0",
                                        "domain.size=1.6 0.9 0.5;fill.box=0 0 0 2 0.6 1;orbit.yaw=180"};
    const char *pool = "[domain]\ncells = 32\n[water]\n[fill]\nbox = 0 0 2 0.6\n[stir]\nradius = 0.2\n[camera]\nflip = "
                       "off\nforce = 4\n";
    for (int view = 0; view < 3; view++) {
        const double right = view == 2 ? -1 : 1;
        World *world = open_world(pool, views[view], 0);
        world_stroke(world, (Stroke){{0.4F, 0.5F}, {0.6F, 0.5F}, 0.2F, 0, 1, TOOL_BRUSH});
        assert_between(right * lean_after(world), 0.1, 1.5);
        world = open_world(pool, views[view], 0);
        show_camera_picture(world, camera_picture(320, 180, 0, 1), 0);
        show_camera_picture(world, camera_picture(320, 180, 4, 1), 0.1);
        assert_between(right * lean_after(world), 0.08, 1.5);
    }
}

static void every_brush_of_a_step_acts(void **state)
{
    enum { SIDE = 20 };
    World *world = open_world("[domain]\nsize = 1.25 1.25\ncells = 80\ngravity = 0 0\n[water]\n", NULL, 0);
    const float cell = 1.0F / 64;
    /* Each brush fills a square of two cells by two, apart from all others. */
    for (int y = 0; y < SIDE; y++)
        for (int x = 0; x < SIDE; x++) {
            const Shape square = {.centre = {cell * (float)(4 * x + 2), cell * (float)(4 * y + 2)},
                                  .half_sides = {cell, cell}};
            lbm_add_brush(lbm_of(world), (LbmBrush){BRUSH_POUR, square, .grip = 1});
        }
    run_steps(world, 1);
    assert_near(lbm_totals(lbm_of(world)).volume / (4.0 * cell * cell), SIDE * SIDE, 0.01);
    world_destroy(world);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(mirroring_shifting_and_width_change_nothing),
        cmocka_unit_test(two_runs_give_the_same_bits_in_any_pool),
        cmocka_unit_test(memory_follows_the_water_not_the_domain),
        cmocka_unit_test(the_budget_stops_sources_and_loses_nothing),
        cmocka_unit_test(the_step_shrinks_for_a_splash_and_grows_after),
        cmocka_unit_test(strokes_and_the_camera_push_along_the_picture),
        cmocka_unit_test(every_brush_of_a_step_acts),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
