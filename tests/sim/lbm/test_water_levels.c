/* Adaptive mesh refinement: deep water on coarser levels, compared with the same scene on a uniform grid. */
#include <stdio.h>
#include <stdlib.h>

#include "sim/surface/meshes.h"
#include "support/pool.h"

static const char tank[] = "[domain]\nsize = 1 1\ncells = 256\n[water]\nlevels = 3\n[fill pool]\nbox = 0 0 1 0.8\n";
#define IN_3D "domain.size=1 1 0.5;domain.cells=64;fill.pool.box=0 0 0 1 0.8 1;"

static int count_on(const World *world, int level)
{
    return lbm_of(world)->tiles.starts[level + 1] - lbm_of(world)->tiles.starts[level];
}

static void check_neighbours(const World *world)
{
    const Tiles *tiles = &lbm_of(world)->tiles;
    for (int i = 0; i < tiles->starts[MOST_LEVELS]; i++)
        FOR_EACH_NEIGHBOUR (n, tiles->dimensions) {
            TileKey key = tiles_key_of(tiles, &tiles->list[i], n);
            if (!tiles_bring_within(tiles, &key) || key_holder(&tiles->map, &key, tiles->levels) < 0) continue;
            assert_int_not_equal(n, TILE_SELF);
            assert_int_equal(key.level, tiles->list[i].level + 1);
        }
}

static void a_pool_stays_still(void **state)
{
    for (int in_3d = 0; in_3d < 2; in_3d++) {
        World *world = open_world(tank, in_3d ? IN_3D "domain.walls=free-slip" : NULL, 0);
        const LbmTotals before = lbm_totals(lbm_of(world));
        run_steps(world, 200);
        const int counts[3] = {count_on(world, 0), count_on(world, 1), count_on(world, 2)};
        run_steps(world, 2000);
        const LbmTotals after = lbm_totals(lbm_of(world));
        print_message("still: %.2g m/s, mass %.2g\n", after.max_speed, after.mass / before.mass - 1);
        for (int level = 0; level < 3; level++)
            assert_true(counts[level] > 0 && counts[level] == count_on(world, level));
        assert_between(after.max_speed, 0, 1e-4);
        assert_near(after.mass / before.mass, 1, 1e-5);
        assert_near(after.volume, in_3d ? 0.4 : 0.8, 2e-5);
        Field pressure = read_field(world, FIELD_PRESSURE);
        for (int y = 0; y < 0.7 * pressure.cells[1]; y++)
            assert_near(field_at(&pressure, 9, y, 0) / (9810 * (0.8 - (y + 0.5) / pressure.cells[1])), 1.01, 0.02);
        free(pressure.values);
        world_destroy(world);
    }
}

static void a_drop_looks_the_same(void **state)
{
    Field fills[2];
    for (int coarse = 0; coarse < 2; coarse++) {
        char settings[256];
        snprintf(settings, sizeof settings,
                 "domain.size=1 1 1;domain.cells=64;fill.pool.box=0 0 0 1 0.6 1;"
                 "fill.drop.sphere=0.5 0.75 0.5 0.1;water.levels=%d",
                 1 + 2 * coarse);
        const Rig rig = open_rig(tank, settings, 0);
        run_until(rig.world, 0.5);
        check_neighbours(rig.world);
        assert_true(!coarse || count_on(rig.world, 1) > 0);
        fills[coarse] = read_field(rig.world, FIELD_FILL);
        assert_near(mesh_volume(checked_mesh(rig)), lbm_totals(lbm_of(rig.world)).volume, 5e-4);
        close_rig(rig);
    }
    double difference = 0;
    for (size_t i = 0; i < field_cell_count(fills); i++) difference += fabsf(fills[0].values[i] - fills[1].values[i]);
    print_message("drop: fill differs by %.5f\n", difference / (double)field_cell_count(fills));
    assert_between(difference / (double)field_cell_count(fills), 0, 0.002);
    for (int i = 0; i < 2; i++) free(fills[i].values);
}

/* A pump on the finest level sends a pair of vortices down into the coarse ones. */
static void a_vortex_crosses_a_border(void **state)
{
    double depths[2][8], speeds[2][8], bends[2] = {0};
    for (int coarse = 0; coarse < 2; coarse++) {
        char settings[256];
        snprintf(settings, sizeof settings,
                 "fill.pool.box=0 0 1 1;domain.gravity=0 "
                 "0;domain.walls=free-slip;water.viscosity=5e-4;water.lattice_speed=0.05;"
                 "pump.sphere=0.5 0.8 0.12;pump.velocity=0 -1;pump.stop=0.15;obstacle.box=0 0.97 1 1;water.levels=%d",
                 1 + 2 * coarse);
        World *world = open_world(tank, settings, 0);
        for (int look = 0; look < 8; look++) {
            run_until(world, 0.15 * (look + 2));
            Field velocity = read_field(world, FIELD_VELOCITY);
            double weight = 0, moment = 0;
            speeds[coarse][look] = 0;
            for (int y = 0; y < 256; y++) {
                const double speed = fmax(-field_at(&velocity, 128, y, 1), 0);
                weight += pow(speed, 4), moment += y * pow(speed, 4);
                speeds[coarse][look] = fmax(speeds[coarse][look], speed);
            }
            depths[coarse][look] = moment / weight;
            for (int y = 2; y < 240; y++)
                bends[coarse] =
                    fmax(bends[coarse], fabs(field_at(&velocity, 128, y - 1, 1) + field_at(&velocity, 128, y + 1, 1) -
                                             2.0 * field_at(&velocity, 128, y, 1)));
            free(velocity.values);
        }
        assert_true(!coarse || count_on(world, 2) > 0);
        world_destroy(world);
    }
    for (int look = 0; look < 8; look++)
        print_message("vortex: at %.1f and %.1f cells, %.3f and %.3f m/s\n", depths[0][look], depths[1][look],
                      speeds[0][look], speeds[1][look]);
    print_message("vortex: bends by %.4f and %.4f m/s in a cell\n", bends[0], bends[1]);
    assert_between(bends[1] / speeds[0][0], 0, 0.04);
    assert_between(depths[1][7], 0, 128);
    for (int look = 0; look < 8; look++) {
        assert_near(depths[1][look], depths[0][look], 8);
        assert_near(speeds[1][look] / speeds[0][look], 1, 0.15);
    }
}

static void mass_stays_through_ten_thousand_steps(void **state)
{
    static const char *const scenes[] = {
        "fill.pool.box=0 0 1 0.5;fill.dam.box=0 0.5 0.3 0.9;fill.dam.dye=1 0 0",
        "water.levels=4;wall.left.type=periodic;wall.right.type=periodic;fill.drop.sphere=0.1 0.9 0.08;"
        "obstacle.sphere=0.5 0.7 0.06;obstacle.density=3000",
        IN_3D "domain.size=1 1 0.25;fill.pool.box=0 0 0 1 0.6 1;fill.dam.box=0 0.6 0 0.4 0.95 1"};
    for (int i = 0; i < COUNT_OF(scenes); i++) {
        World *world = open_world(tank, scenes[i], 0);
        const double before = lbm_totals(lbm_of(world)).mass;
        double worst = 0;
        for (int look = 0; look < 50; look++) {
            run_steps(world, 200);
            check_neighbours(world);
            worst = fmax(worst, fabs(lbm_totals(lbm_of(world)).mass / before - 1));
        }
        print_message("mass: %.2g at worst, %.2g at the end\n", worst, lbm_totals(lbm_of(world)).mass / before - 1);
        assert_true(count_on(world, 1) > 0);
        assert_between(worst, 0, 1e-3);
        world_destroy(world);
    }
}

static void parts_work_in_the_depths(void **state)
{
    Error error;
    World *world = open_world(tank,
                              "domain.cells=250;sink.sphere=0.5 0.1 0.03;sink.start=0.05;control.sphere=0.2 0.3 0.05;"
                              "control.start=0.1;fill.pool.dye=0 1 0",
                              0);
    const double before = lbm_totals(lbm_of(world)).mass;
    run_until(world, 0.2);
    check_neighbours(world);
    assert_ok(world_change_quality(world, (Quality){0.5, 1, 1, 1}, &error), error);
    run_until(world, 0.4);
    const LbmTotals totals = lbm_totals(lbm_of(world));
    assert_true(count_on(world, 1) > 0 && totals.mass_left > 0.05 * before);
    assert_near((totals.mass + totals.mass_left - totals.mass_entered) / before, 1, 1e-3);
    Field dye = read_field(world, FIELD_DYE);
    for (int x = 90; x < 125; x++) assert_near(field_at(&dye, x, 30, 1), 1, 1e-3);
    free(dye.values);
    world_destroy(world);
}

static void a_ball_falls_through_space_without_walls(void **state)
{
    World *world = open_world(
        "[domain]\nsize = 1 1\ncells = 256\nwalls = none\n[water]\nlevels = 3\n[fill]\nsphere = 0 0.5 0.45\n", NULL, 0);
    run_until(world, 0.3);
    Field fill = fill_in_box(world, (const int[3]){-128, -128, 0}, (const int[3]){256, 384, 1});
    assert_true(count_on(world, 1) > 0);
    assert_near((256 - centre_of(&fill, 1)) / 256 / (9.81 * 0.09 / 2), 1, 0.003);
    free(fill.values);
    world_destroy(world);
}

static void too_many_levels_are_reduced(void **state)
{
    World *world = open_world(tank, "domain.cells=20", 0);
    assert_int_equal(lbm_of(world)->tiles.levels, 2);
    assert_contains(world_warning(world), "water.levels is reduced");
    world_destroy(world);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_pool_stays_still),         cmocka_unit_test(a_drop_looks_the_same),
        cmocka_unit_test(a_vortex_crosses_a_border),  cmocka_unit_test(mass_stays_through_ten_thousand_steps),
        cmocka_unit_test(parts_work_in_the_depths),   cmocka_unit_test(a_ball_falls_through_space_without_walls),
        cmocka_unit_test(too_many_levels_are_reduced)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
