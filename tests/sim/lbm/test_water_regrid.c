/* A change of quality resamples the water on another grid, and must conserve its mass, position and velocity. */
#include <stdlib.h>

#include "core/base/numbers.h"
#include "support/pool.h"

static const char flat_pool[] = "[domain]\nsize = 2 1.03\ncells = 128\nwalls = free-slip\n[water]\n"
                                "[fill]\nbox = 0 0 2 0.31\ndye = 0.2 0.5 1\n[obstacle]\nbox = 0.71 0 1.13 0.17\n";
static const char deep_pool[] = "[domain]\nsize = 4 1.7 0.9\ncells = 32\nwalls = free-slip\n[water]\n"
                                "[fill]\nbox = 0 0 0 4 0.83 1\ndye = 0.2 0.5 1\n"
                                "[obstacle]\nbox = 1.3 0 0.2 2.1 0.4 0.6\n";

/* Scales the scene's resolution by `share`, at least 1. The result is rounded to 16 cells in 2D, and to 4 in 3D. */
static bool try_grid(World *world, double share, Error *error)
{
    return world_change_quality(world, (Quality){share, 1, 1, 1}, error);
}

static void change_grid(World *world, double share)
{
    Error error;
    assert_ok(try_grid(world, share, &error), error);
    assert_near(lbm_of(world)->cell_size, scene_cell_size(world->scene), 0);
}

static void check_still_pool(const char *scene, double level, double most_speed)
{
    World *world = open_world(scene, NULL, 0);
    run_until(world, 0.3);
    const double mass = lbm_totals(lbm_of(world)).mass, shares[] = {1.25, 1.5, 1};
    for (int change = 0; change < COUNT_OF(shares); change++) {
        const double time = world_time(world);
        change_grid(world, shares[change]);
        assert_near(world_time(world), time, 0);
        assert_near(lbm_totals(lbm_of(world)).mass / mass, 1, 1e-6);

        Field fill = read_field(world, FIELD_FILL), pressure = read_field(world, FIELD_PRESSURE);
        const double cell = lbm_of(world)->cell_size, depth = column_depth(&fill, 0, 0);
        assert_near(depth * cell, level, 0.03 * level);
        for (int x = 0; x < fill.cells[0] / 4; x++) assert_near(column_depth(&fill, x, 0), depth, 0.001);
        /* The water is weakly compressible, so the pressure at the floor is 1% above ρgh. */
        assert_near(pressure.values[0] / (9810 * (depth - 0.5) * cell), 1.01, 0.005);
        free(fill.values);
        free(pressure.values);
        double fastest = 0;
        for (int step = 0; step < 60; step++) {
            run_steps(world, 1);
            fastest = fmax(fastest, lbm_totals(lbm_of(world)).max_speed);
        }
        assert_between(fastest, 0, most_speed);
    }
    world_destroy(world);
}

static void a_still_pool_feels_no_jolt(void **state)
{
    check_still_pool(flat_pool, 0.31, 0.001);
    check_still_pool(deep_pool, 0.83, 0.004);
}

typedef struct {
    double centre[3], velocity[3], dye[3]; /* means over the water, in SI units */
} Means;

/* Averages the water within the cube of `side` metres whose low corner is `corner`. */
static Means means_of(World *world, const double corner[3], double side)
{
    LbmSolver *water = lbm_of(world);
    int low[3] = {0}, cells[3] = {1, 1, 1};
    for (int axis = 0; axis < 3 && axis < water->dimensions; axis++) {
        low[axis] = (int)floor(corner[axis] / water->cell_size);
        cells[axis] = (int)(side / water->cell_size);
    }
    Field fill = fill_in_box(world, low, cells);
    const double volume = field_sum(&fill, 0);
    Means means = {0};
    for (int axis = 0; axis < 3; axis++) means.centre[axis] = (low[axis] + centre_of(&fill, axis)) * water->cell_size;
    for (BlockContent content = BLOCK_FLOW; content <= BLOCK_DYE; content++) {
        cl_mem window = lbm_read_block(water, content, low, cells);
        const float(*values)[4] = compute_map(world->compute, window);
        double *sums = content == BLOCK_FLOW ? means.velocity : means.dye;
        for (size_t cell = 0; cell < field_cell_count(&fill); cell++)
            for (int k = 0; k < 3; k++) sums[k] += values[cell][k] * fill.values[cell] / volume;
        compute_unmap(world->compute, window, values);
    }
    free(fill.values);
    return means;
}

static void a_drop_flies_on_outside_the_domain(void **state)
{
    static const char scene[] = "[domain]\nsize = 4 4\ncells = 128\nwalls = none\n[water]\n"
                                "[fill]\nsphere = -7 -1 0.6\nvelocity = -1 0.5\ndye = 1 0.4 0.1\n";
    static const char *const settings[] = {
        NULL, "domain.size=4 4 4;domain.cells=32;fill.sphere=-7 -1 9 0.6;fill.velocity=-1 0.5 0.3"};
    const double corner[3] = {-8.5, -2.5, 7.7};
    for (int i = 0; i < COUNT_OF(settings); i++) {
        World *world = open_world(scene, settings[i], 0);
        for (int change = 0; change < 4; change++) {
            run_until(world, 0.05 * (change + 1));
            const Means before = means_of(world, corner, 2.8);
            change_grid(world, change % 2 ? 1 : 1.5);
            const Means after = means_of(world, corner, 2.8);
            for (int k = 0; k < world->scene->dimensions; k++) {
                /* The centre may move by a hundredth of a 3D cell. Velocity and dye are uniform, and so keep their
                 * values. */
                assert_near(after.centre[k], before.centre[k], 0.001);
                assert_near(after.velocity[k], before.velocity[k], 1e-4);
                assert_near(after.dye[k], before.dye[k], 1e-5);
            }
        }
        run_until(world, 0.3);
        assert_near(means_of(world, corner, 2.8).centre[1], -1 + 0.5 * 0.3 - 9.81 * 0.3 * 0.3 / 2, 0.01);
        world_destroy(world);
    }
}

static World *splash_through_changes(const char *scene, const char *settings, int changes)
{
    World *world = open_world(scene, settings, 0);
    const double mass = lbm_totals(lbm_of(world)).mass;
    uint32_t seed = 7;
    for (int change = 0; change < changes; change++) {
        run_steps(world, (int)random_between(&seed, 0, 24));
        change_grid(world, random_between(&seed, 1, 1.5F));
        assert_near(lbm_totals(lbm_of(world)).mass / mass, 1, 1e-6);
    }
    run_steps(world, 8);
    const LbmTotals totals = lbm_totals(lbm_of(world));
    assert_near(totals.volume * 1000 / mass, 1, 0.02);
    assert_between(totals.max_speed, 0.5, 12);
    return world;
}

static void many_changes_keep_the_mass_and_give_the_same_bits(void **state)
{
    const char *const scenes[] = {flat_pool, deep_pool};
    const char *const settings[] = {"fill.box=0 0 0.5 0.7;wall.left.type=periodic;wall.right.type=periodic",
                                    "fill.box=0 0 0 1.2 1.4 1"};
    for (int i = 0; i < COUNT_OF(scenes); i++) {
        World *first = splash_through_changes(scenes[i], settings[i], 16),
              *second = splash_through_changes(scenes[i], settings[i], 16);
        assert_true(same_bits(read_field(first, FIELD_VELOCITY), read_field(second, FIELD_VELOCITY)));
        world_destroy(first);
        world_destroy(second);
    }
}

static void sources_keep_their_accounts(void **state)
{
    World *world = open_world("[domain]\nsize = 2 1\ncells = 128\n[water]\n[emitter]\nsphere = 1 0.3 0.1\n"
                              "velocity = 0 -2\n[sink]\nbox = 1 0 1.2 0.1\n",
                              NULL, 0);
    for (int change = 0; change < 6; change++) {
        change_grid(world, change % 2 ? 1 : 1.25);
        run_steps(world, 27);
    }
    const LbmTotals totals = lbm_totals(lbm_of(world));
    assert_true(totals.mass_left > 5);
    assert_near(totals.mass / (totals.mass_entered - totals.mass_left), 1, 2e-6);
    world_destroy(world);
}

static void a_refusal_leaves_the_water_as_it_was(void **state)
{
    const char *settings = "water.memory=1;fill.box=0 0 1 0.5";
    World *refused = open_world(flat_pool, settings, 0), *plain = open_world(flat_pool, settings, 0);
    run_steps(refused, 5);
    Error error;
    assert_false(try_grid(refused, 2, &error));
    assert_contains(error.message, "water.memory");
    run_steps(refused, 15);
    run_steps(plain, 20);
    assert_true(same_bits(read_field(refused, FIELD_VELOCITY), read_field(plain, FIELD_VELOCITY)));
    assert_ok(world_within_budget(refused, &error), error);
    world_destroy(refused);
    world_destroy(plain);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_still_pool_feels_no_jolt),
        cmocka_unit_test(a_drop_flies_on_outside_the_domain),
        cmocka_unit_test(many_changes_keep_the_mass_and_give_the_same_bits),
        cmocka_unit_test(sources_keep_their_accounts),
        cmocka_unit_test(a_refusal_leaves_the_water_as_it_was),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
