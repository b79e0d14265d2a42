/* Burning, against its own equations, in 2D and 3D. */
#include <stdlib.h>

#include "core/base/numbers.h"
#include "support/fluid.h"

static const char *const evenly[] = {"domain.size=1 1;fill.box=0 0 1 1;domain.gravity=0 0",
                                     "domain.size=1 1 1;fill.box=0 0 0 1 1 1;domain.gravity=0 0 0"};

#define MIXTURE                                                                                                        \
    "[domain]\ncells = 8\n[smoke]\ntime_step = 1/100\ndye_cells = 12\n"                                                \
    "[fire]\nrate = 3\nheat = 1000\nsoot = 0.2 0.4 0\nradiation = 0\n[fill]\nfuel = 0.5\n"

static double mean_of(World *world, FieldName name, int channel)
{
    return world_sum(world, name, channel) / pow(name == FIELD_DYE ? 12 : 8, world->scene->dimensions);
}

static void hot_fuel_turns_into_heat_and_soot_and_cold_fuel_waits(void **state)
{
    for (int i = 0; i < COUNT_OF(evenly); i++) {
        World *hot = open_world(MIXTURE "temperature = 700\n", evenly[i], 0);
        World *cold = open_world(MIXTURE "temperature = 540\n", evenly[i], 0);
        run_seconds(hot, 0.5);
        run_seconds(cold, 0.5);
        const double burnt = -0.5 * expm1(-3 * 0.5);
        /* Each step integrates the reaction exactly, so only the round-off of 50 steps is left. */
        assert_near(mean_of(hot, FIELD_FUEL, 0), 0.5 - burnt, 2e-6);
        assert_near(mean_of(hot, FIELD_TEMPERATURE, 0), 700 + 1000 * burnt, 0.01);
        assert_near(mean_of(hot, FIELD_DYE, 1), 0.4 * burnt, 2e-6);
        assert_between(world_speed(hot), 0, 1e-5); /* it has nowhere to expand to */
        assert_near(mean_of(cold, FIELD_FUEL, 0), 0.5, 1e-6);
        assert_near(mean_of(cold, FIELD_DYE, 1), 0, 0);
        world_destroy(hot);
        world_destroy(cold);
    }
}

/* At an ambient temperature of 0 K, dT/dt is proportional to -T⁴, so 1 / T³ grows linearly. */
static void hot_gas_cools_as_stefan_and_boltzmann_say(void **state)
{
    World *world = open_world(MIXTURE "box = 0 0 1 1\ntemperature = 2000\n",
                              "domain.size=1 1;domain.gravity=0 0;smoke.ambient=0;fire.rate=0;fire.radiation=0.5", 0);
    run_seconds(world, 1);
    /* The step is of first order in time, and errs by 2 K at 10 ms. */
    assert_near(mean_of(world, FIELD_TEMPERATURE, 0), 1000 / cbrt(1.0 / 8 + 3 * 0.5), 3);
    world_destroy(world);
}

/* In a pipe with one end open, all that the gas grows by must leave there. */
static void burning_gas_expands(void **state)
{
    for (int i = 0; i < COUNT_OF(evenly); i++) {
        World *world = open_world(MIXTURE "temperature = 700\n[wall right]\ntype = open\n", evenly[i], 0);
        run_steps(world, 1);
        const Field velocity = read_field(world, FIELD_VELOCITY);
        const double growth = 0.5 * -0.5 * expm1(-3 * 0.01) / 0.01; /* 1/s */
        /* The profile is linear, so the grid holds it exactly. */
        for (int x = 0; x < 8; x++) assert_near(field_at(&velocity, x, 3, 0), growth * (x + 0.5) / 8, 1e-5);
        free(velocity.values);
        world_destroy(world);
    }
}

static void a_spark_lights_a_trail_of_fuel(void **state)
{
    World *world = open_world(
        "[domain]\nsize = 1 0.25\ncells = 64\ngravity = 0 0\nwalls = open\n"
        "[smoke]\ndiffusivity = 0.004\n[fire]\nrate = 30\nexpansion = 0.05\n[stir]\nheat = 1500\nradius = 0.3\n"
        "[fill]\nbox = 0.05 0.06 0.9 0.19\nfuel = 1\n",
        NULL, 0);
    const double fuel = world_sum(world, FIELD_FUEL, 0);
    run_seconds(world, 0.2);
    assert_near(world_sum(world, FIELD_FUEL, 0), fuel, 1e-3);
    world_stroke(world, (Stroke){{0.1F, 0.5F}, {0.1F, 0.5F}, 0.3F, 0, 1});
    run_seconds(world, 0.4);
    assert_between(world_sum(world, FIELD_FUEL, 0), 0.55 * fuel, 0.8 * fuel);
    run_seconds(world, 3);
    assert_between(world_sum(world, FIELD_FUEL, 0), 0, 0.001 * fuel);
    world_destroy(world);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(hot_fuel_turns_into_heat_and_soot_and_cold_fuel_waits),
        cmocka_unit_test(hot_gas_cools_as_stefan_and_boltzmann_say),
        cmocka_unit_test(burning_gas_expands),
        cmocka_unit_test(a_spark_lights_a_trail_of_fuel),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
