/* Each connected body of a level-set liquid keeps its own momentum and its own volume. */
#include <stdio.h>
#include <stdlib.h>

#include "core/base/hash.h"
#include "core/base/numbers.h"
#include "support/fluid.h"

static double draw(uint32_t *seed, double low, double high)
{
    *seed = hash_mix(*seed + 1);
    return low + (high - low) * *seed / UINT32_MAX;
}

/* In cells, between two fractions of the domain's width. */
static double volume_between(World *world, double left, double right)
{
    const Field fill = read_field(world, FIELD_FILL);
    double sum = 0;
    for (size_t cell = 0; cell < field_cell_count(&fill); cell++) {
        const double x = ((double)(cell % fill.cells[0]) + 0.5) / fill.cells[0];
        sum += x > left && x < right ? fill.values[cell] : 0;
    }
    free(fill.values);
    return sum;
}

static void viscosity_does_not_slow_a_falling_blob(void **state)
{
    uint32_t seed = 5;
    for (int i = 0; i < 4; i++) {
        char settings[300];
        const double x = draw(&seed, 0.4, 0.6), radius = draw(&seed, 0.12, 0.2), sideways = draw(&seed, -2, 2);
        snprintf(settings, sizeof settings,
                 i % 2 ? "domain.size=1 1.5 1;fill.sphere=%f 1.2 0.5 %f;domain.gravity=%f -9 0;levelset.viscosity=%f"
                       : "domain.size=1 1.5;fill.sphere=%f 1.2 %f;domain.gravity=%f -9;levelset.viscosity=%f",
                 x, radius, sideways, pow(10, draw(&seed, -1, 0.5)));
        World *world = open_world("[domain]\ncells = 36\n[levelset]\n[fill]\n", settings, 0);
        run_seconds(world, 0.35);
        const double expected = hypot(9, sideways) * world_time(world);
        assert_near(world_speed(world), expected, 0.01 * expected);
        world_destroy(world);
    }
}

/* Nusselt's film on a no-slip floor: the free surface moves at g h² / 2ν. Gravity acts after viscosity in a step,
 * which adds g Δt. */
static void a_viscous_film_runs_at_its_speed(void **state)
{
    World *world = open_world("[domain]\nsize = 0.25 1\ncells = 32\ngravity = 1 -9.81\n[wall left]\ntype = periodic\n"
                              "[wall right]\ntype = periodic\n[wall bottom]\ntype = no-slip\n"
                              "[levelset]\nviscosity = 0.5\n[fill]\nbox = 0 0 0.25 0.5\n",
                              NULL, 0);
    run_seconds(world, 1.5);
    assert_near(world_speed(world), 0.25 + world_time_step(world), 0.01 * 0.25);
    world_destroy(world);
}

static void a_sealed_pool_keeps_its_volume_beside_a_splash(void **state)
{
    uint32_t seed = 9;
    for (int i = 0; i < 4; i++) {
        const double wall = draw(&seed, 1.4, 1.5), thickness = draw(&seed, 0.01, 0.1), depth = draw(&seed, 0.1, 0.5);
        char text[400];
        snprintf(text, sizeof text,
                 i == 3 ? "[domain]\nsize = 2 1 0.4\ncells = 40\n[levelset]\n[fill a]\nbox = 0 0 0 0.5 0.9 0.3\n"
                          "[obstacle]\nbox = %f 0 0 %f 1 0.4\n[fill b]\nbox = %f 0 0 2 %f 0.4\n"
                        : "[domain]\nsize = 2 1\ncells = 56\n[levelset]\n[fill a]\nbox = 0 0 0.5 0.9\n"
                          "[obstacle]\nbox = %f 0 %f 1\n[fill b]\nbox = %f 0 2 %f\n",
                 wall, wall + thickness, wall + thickness, depth);
        World *world = open_world(text, NULL, 0);
        const double middle = (wall + thickness / 2) / 2;
        const double splashing = volume_between(world, 0, middle), still = volume_between(world, middle, 1);
        for (int look = 0; look < 6; look++) {
            run_seconds(world, 0.5);
            assert_near(volume_between(world, 0, middle), splashing, 0.03 * splashing);
            assert_near(volume_between(world, middle, 1), still, 0.01 * still);
        }
        world_destroy(world);
    }
}

/* A small drop loses far more to advection than a large one, so one correction for both would feed the large one. */
static void drops_keep_their_own_volumes_and_add_them_when_they_merge(void **state)
{
    static const char scene[] = "[domain]\nsize = 1 2\ncells = 64\n[levelset]\n[fill a]\nsphere = 0.2 1.8 0.08\n"
                                "[fill b]\nsphere = 0.7 1.7 0.22\n";
    Field fills[2];
    for (int run = 0; run < 2; run++) {
        World *world = open_world(scene, NULL, 0);
        const double small = volume_between(world, 0, 0.4), large = volume_between(world, 0.4, 1);
        run_seconds(world, 0.45);
        assert_near(volume_between(world, 0, 0.4), small, 0.03 * small);
        assert_near(volume_between(world, 0.4, 1), large, 0.01 * large);
        run_seconds(world, 4);
        assert_near(volume_between(world, 0, 1), small + large, 0.01 * (small + large));
        fills[run] = read_field(world, FIELD_FILL);
        world_destroy(world);
    }
    assert_true(same_bits(fills[0], fills[1]));
}

/* A gate parts the pool, and a sink then drains one side. */
static void a_pool_that_is_parted_drains_on_one_side_only(void **state)
{
    World *world = open_world("[domain]\nsize = 1 1\ncells = 40\n[levelset]\ndrag = 2\n[fill]\nbox = 0 0 1 0.3\n"
                              "[sink]\nbox = 0 0 0.2 0.1\nstart = 3\n[obstacle]\n[keyframes obstacle.box]\n"
                              "keys = 0: 0.45 0.4 0.55 1.5 | 1.5: 0.45 -0.1 0.55 1\n",
                              NULL, 0);
    const double volume = volume_between(world, 0, 1);
    for (int look = 0; look < 10; look++) {
        run_seconds(world, 0.25);
        assert_near(volume_between(world, 0, 1), volume, 0.01 * volume);
    }
    run_seconds(world, 4);
    assert_between(volume_between(world, 0, 0.5), 0, 0.1 * volume);
    assert_near(volume_between(world, 0.5, 1), volume / 2, 0.01 * volume);
    world_destroy(world);
}

static void a_lifted_cup_keeps_its_liquid_from_the_pool_below(void **state)
{
    World *world = open_world("[domain]\nsize = 1 1\ncells = 48\n[levelset]\n[fill pool]\nbox = 0 0 1 0.1\n"
                              "[fill cup]\nbox = 0.24 0.24 0.46 0.38\n[obstacle]\nhollow = 0.04\n"
                              "[keyframes obstacle.box]\nkeys = 0: 0.2 0.2 0.5 0.55 | 2: 0.5 0.5 0.8 0.85\n",
                              NULL, 0);
    const double volume = volume_between(world, 0, 1), pool = volume_between(world, 0.9, 1),
                 cell_mass = 1000.0 / 48 / 48;
    for (int look = 0; look < 10; look++) {
        run_seconds(world, 0.25);
        Error error;
        double mass = 0, held = 0;
        assert_ok(world_measure(world, "mass", &mass, &error) && world_measure(world, "mass_held", &held, &error),
                  error);
        assert_near(mass, volume * cell_mass, 1e-4 * mass);
        assert_near(mass - held, volume_between(world, 0, 1) * cell_mass, 1e-4 * mass);
        /* The floor closes a row of cells at once, and the correction takes some steps to make up for half a row. */
        assert_near(volume_between(world, 0, 1), volume, 0.5 * 0.3 * 48);
        assert_near(volume_between(world, 0.9, 1), pool, 0.01 * pool);
    }
    assert_near(volume_between(world, 0, 1), volume, 0.002 * volume);
    world_destroy(world);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(viscosity_does_not_slow_a_falling_blob),
        cmocka_unit_test(a_viscous_film_runs_at_its_speed),
        cmocka_unit_test(a_sealed_pool_keeps_its_volume_beside_a_splash),
        cmocka_unit_test(drops_keep_their_own_volumes_and_add_them_when_they_merge),
        cmocka_unit_test(a_pool_that_is_parted_drains_on_one_side_only),
        cmocka_unit_test(a_lifted_cup_keeps_its_liquid_from_the_pool_below),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
