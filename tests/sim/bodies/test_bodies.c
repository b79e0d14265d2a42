/* Rigid bodies in water: buoyancy, free fall and collisions. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "support/pool.h"

static const float *centre_of_body(const World *world, int body)
{
    return world->shapes->obstacles[body].centre;
}

/* The share of a slab, 0.25 m thick, that lies under the surface on average while it bobs. */
static double draught(const char *scene, const char *settings)
{
    World *world = open_world(scene, settings, 0);
    const double cell = scene_cell_size(world->scene);
    double sum = 0;
    for (int look = 0; look < 40; look++) {
        run_until(world, 3 + 0.05 * look);
        const Field fill = read_field(world, FIELD_FILL);
        const double level = cell * (column_depth(&fill, 1, 0) + column_depth(&fill, fill.cells[0] - 2, 0)) / 2;
        sum += (level - centre_of_body(world, 0)[1] + 0.125) / 0.25 / 40;
        free(fill.values);
    }
    world_destroy(world);
    print_message("%s: %.3f under\n", settings, sum);
    return sum;
}

static void a_slab_floats_as_deep_as_its_density_says(void **state)
{
    static const char flat[] =
        "[domain]\nsize = 2 1\ncells = 128\n[water]\nviscosity = 0.003\n[fill]\nbox = 0 0 2 0.5\n"
        "[obstacle]\nbox = 0.6 0.42 1.4 0.67\n";
    /* A body is made of whole cells. 0.016 is a quarter of a cell in 2D, and 0.04 is two thirds. */
    assert_near(draught(flat, "obstacle.density=500"), 0.5, 0.016);
    assert_near(draught(flat, "obstacle.density=250"), 0.25, 0.016);
    assert_near(draught(flat, "obstacle.density=800"), 0.8, 0.04);
    assert_near(draught("[domain]\nsize = 1.25 0.875 1.25\ncells = 40\n[water]\nviscosity = 0.003\n[fill]\n"
                        "box = 0 0 0 2 0.4 2\n[obstacle]\nbox = 0.25 0.31 0.25 1 0.56 1\n",
                        "obstacle.density=500"),
                0.5, 0.016);
}

static void a_dense_ball_sinks_and_rests_on_the_floor(void **state)
{
    World *world = open_world("[domain]\nsize = 1 1 1\ncells = 32\n[water]\n[fill]\nbox = 0 0 0 1 0.6 1\n"
                              "[obstacle]\nsphere = 0.5 0.85 0.5 0.13\ndensity = 2500\n",
                              NULL, 0);
    const double start = lbm_totals(lbm_of(world)).mass;
    run_until(world, 0.1);
    assert_near(centre_of_body(world, 0)[1], 0.85 - 9.81 * 0.1 * 0.1 / 2, 0.001);
    run_until(world, 2);
    /* It rests on the floor, to a tenth of a cell. */
    assert_near(centre_of_body(world, 0)[1], 0.13, 0.003);
    assert_near(lbm_totals(lbm_of(world)).mass / start, 1, 2e-6);
    world_destroy(world);
}

static void a_cork_rises_from_the_floor(void **state)
{
    World *world = open_world("[domain]\nsize = 1 1\ncells = 64\n[water]\n[fill]\nbox = 0 0 1 0.6\n"
                              "[obstacle]\nbox = 0.35 0 0.65 0.12\ndensity = 200\n",
                              NULL, 0);
    run_until(world, 3);
    assert_between(centre_of_body(world, 0)[1], 0.5, 0.72);
    world_destroy(world);
}

static void bodies_pass_through_neither_walls_nor_each_other(void **state)
{
    World *world = open_world("[domain]\nsize = 1 1\ncells = 64\n[water]\n[fill]\nbox = 0 0 1 0.3\n"
                              "[obstacle a]\nsphere = 0.2 0.7 0.1\ndensity = 600\nvelocity = 4 0\n"
                              "[obstacle b]\nsphere = 0.8 0.72 0.1\ndensity = 3000\nvelocity = -4 0\n"
                              "[obstacle c]\nsphere = 0.5 0.88 0.1\ndensity = 1500\n"
                              "[obstacle rock]\nsphere = 0.5 0.1 0.1\n",
                              NULL, 0);
    double nearest = 1;
    while (world_time(world) < 2.5) {
        run_steps(world, 5);
        for (int i = 0; i < 3; i++) {
            for (int axis = 0; axis < 2; axis++) assert_between(centre_of_body(world, i)[axis], 0.09, 0.91);
            for (int k = i + 1; k < 4; k++)
                nearest = fmin(nearest,
                               glm_vec3_distance((float *)centre_of_body(world, i), (float *)centre_of_body(world, k)));
        }
    }
    assert_between(nearest, 0.19, 0.21);
    world_destroy(world);
}

static void a_boat_gives_the_same_bits_twice(void **state)
{
    Field fills[2];
    for (int run = 0; run < 2; run++) {
        World *world = open_world("boat", "domain.cells=40", 0);
        for (int step = 0; step < 300; step++) {
            run_steps(world, 1);
            if (run && step % 7 == 0) lbm_totals(lbm_of(world));
        }
        fills[run] = read_field(world, FIELD_FILL);
        world_destroy(world);
    }
    assert_true(same_bits(fills[0], fills[1]));
}

/* Each plate lies on the floor with about 250 of its surface points. */
static void thousands_of_contacts_all_hold(void **state)
{
    enum { SIDE = 5 };
    char scene[4096] = "[domain]\nsize = 6.25 0.5 6.25\ncells = 100\n[water]\n";
    for (int x = 0; x < SIDE; x++)
        for (int z = 0; z < SIDE; z++)
            snprintf(scene + strlen(scene), sizeof scene - strlen(scene),
                     "[obstacle p%d%d]\nbox = %g -0.001 %g %g 0.099 %g\ndensity = 2000\n", x, z, 1.25 * x + 0.1,
                     1.25 * z + 0.1, 1.25 * x + 1.1, 1.25 * z + 1.1);
    World *world = open_world(scene, NULL, 0);
    run_until(world, 0.2);
    assert_true(((LbmFluid *)world->fluid)->bodies->contact_count > 5000);
    for (int plate = 0; plate < SIDE * SIDE; plate++) assert_near(centre_of_body(world, plate)[1], 0.049, 0.002);
    world_destroy(world);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_slab_floats_as_deep_as_its_density_says),
                                       cmocka_unit_test(a_dense_ball_sinks_and_rests_on_the_floor),
                                       cmocka_unit_test(a_cork_rises_from_the_floor),
                                       cmocka_unit_test(bodies_pass_through_neither_walls_nor_each_other),
                                       cmocka_unit_test(a_boat_gives_the_same_bits_twice),
                                       cmocka_unit_test(thousands_of_contacts_all_hold)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
