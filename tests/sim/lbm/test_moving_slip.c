/* The slip of moving obstacles in the lattice Boltzmann water. */
#include <stdio.h>
#include <stdlib.h>

#include "support/pool.h"

/* A plate, longer than the periodic tank, slides under the water at 0.5 m/s. Returns the water's momentum then. */
static double dragged_momentum(int dimensions, double slip)
{
    static const char *const scenes[] = {
        "[domain]\nsize = 1 1\ncells = 16\nwalls = periodic\ngravity = 0 0\n[water]\nviscosity = 0.02\n[fill]\n"
        "box = 0 0 1 1\n[obstacle]\n[keyframes]\nparameter = obstacle.box\n"
        "keys = 0: -2 0.375 2 0.625 | 2: -1 0.375 3 0.625\n",
        "[domain]\nsize = 1 1 1\ncells = 16\nwalls = periodic\ngravity = 0 0 0\n[water]\nviscosity = 0.02\n[fill]\n"
        "box = 0 0 0 1 1 1\n[obstacle]\n[keyframes]\nparameter = obstacle.box\n"
        "keys = 0: -2 0.375 -2 2 0.625 2 | 2: -1 0.375 -2 3 0.625 2\n"};
    char settings[64];
    snprintf(settings, sizeof settings, "obstacle.slip=%g", slip);
    World *world = open_world(scenes[dimensions - 2], settings, 0);
    run_until(world, 1);
    const double momentum = world_sum(world, FIELD_VELOCITY, 0);
    world_destroy(world);
    return momentum;
}

static void a_sliding_plate_drags_by_its_slip(void **state)
{
    for (int dimensions = 2; dimensions <= 3; dimensions++) {
        const double none = dragged_momentum(dimensions, 0), part = dragged_momentum(dimensions, 0.97) / none,
                     full = dragged_momentum(dimensions, 1) / none;
        print_message("%dD: of the no-slip momentum, part slip gives %.3f and free slip %.1e\n", dimensions, part,
                      full);
        assert_true(none > 1);
        assert_between(part, 0.05, 0.95);
        assert_near(full, 0, 1e-3);
    }
}

/* When all moves together, slip must change nothing: the wall still pushes by its normal velocity, at corners too. The
 * start and the cells that change make some noise, with slip or without. */
static void a_slippery_body_drifts_with_the_water(void **state)
{
    uint32_t seed = 54;
    for (int trial = 0; trial < 4; trial++) {
        char settings[128];
        snprintf(settings, sizeof settings, "obstacle.slip=%g;obstacle.angle=%g", trial % 2 ? 1 : 0.6,
                 random_between(&seed, 0, 90));
        World *world = open_world("[domain]\nsize = 1 1\ncells = 32\nwalls = periodic\ngravity = 0 0\n[water]\n[fill]\n"
                                  "box = 0 0 1 1\nvelocity = 0.2 0.1\n[obstacle]\nbox = 0.2 0.3 0.5 0.5\n"
                                  "density = 1000\nvelocity = 0.2 0.1\n",
                                  settings, 0);
        run_until(world, 1);
        assert_near(world->shapes->obstacles[0].centre[0], 0.55, 0.01);
        assert_near(world->shapes->obstacles[0].centre[1], 0.5, 0.01);
        world_destroy(world);
    }
}

static void a_slippery_paddle_keeps_the_mass(void **state)
{
    static const char *const scenes[] = {
        "[domain]\nsize = 1 1\ncells = 32\nwalls = free-slip\n[water]\n[fill]\nbox = 0 0 1 0.5\n[obstacle]\n"
        "box = 0.15 0.25 0.85 0.35\nspin = 150\nslip = 1\n",
        "[domain]\nsize = 1 1 1\ncells = 16\n[water]\n[fill]\nbox = 0 0 0 1 0.5 1\n[obstacle]\n"
        "box = 0.2 0 0.4 0.8 0.7 0.6\naxis = y\nspin = 150\nslip = 0.9\n"};
    for (int i = 0; i < 2; i++) {
        World *world = open_world(scenes[i], NULL, 0);
        const double start = lbm_totals(lbm_of(world)).mass;
        run_steps(world, 1500);
        assert_near(lbm_totals(lbm_of(world)).mass / start, 1, 5e-6);
        assert_between(world_speed(world), 0.3, 10);
        world_destroy(world);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_sliding_plate_drags_by_its_slip),
                                       cmocka_unit_test(a_slippery_body_drifts_with_the_water),
                                       cmocka_unit_test(a_slippery_paddle_keeps_the_mass)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
