/* Walls, forces and parts against theory. */
#include <stdio.h>
#include <stdlib.h>

#include "core/base/numbers.h"
#include "support/fluid.h"

/* Runs a scene and gives one of its fields. */
static Field after(double seconds, const char *source, const char *settings, FieldName name)
{
    World *world = open_world(source, settings, 0);
    run_seconds(world, seconds);
    const Field field = read_field(world, name);
    world_destroy(world);
    return field;
}

static double value_after(double seconds, const char *source, const char *settings, FieldName name, double x, double y,
                          int channel)
{
    const Field field = after(seconds, source, settings, name);
    const double value = field_between(&field, x, y, channel);
    free(field.values);
    return value;
}

static void a_sliding_wall_shears_evenly(void **state)
{
    const char *scene = "[domain]\nsize = 1 1\ncells = 21\nwalls = periodic\n[smoke]\nviscosity = 2\n"
                        "[wall bottom]\ntype = no-slip\n[wall top]\ntype = no-slip\nvelocity = 2 0\n";
    /* Couette's profile is linear, so the grid holds it exactly. */
    assert_near(value_after(1, scene, NULL, FIELD_VELOCITY, 0.3, 0.25, 0), 0.5, 1e-5);
    assert_near(value_after(3, scene, "wall.bottom.type=free-slip", FIELD_VELOCITY, 0.3, 0.25, 0), 2, 1e-4);
    /* An obstacle's surface holds the fluid where it truly lies, between the cells. */
    assert_near(value_after(1, scene, "obstacle.box=-1 -1 2 0.21", FIELD_VELOCITY, 0.3, 0.5, 0), 2 * 0.29 / 0.79, 1e-5);
}

static void a_channel_has_poiseuilles_profile_and_pressure(void **state)
{
    World *world = open_world("[domain]\nsize = 3 1\ncells = 60\n[smoke]\nviscosity = 0.2\ndensity = 2\n"
                              "[wall left]\nvelocity = 1 0\nprofile = parabolic\n[wall right]\ntype = open\n",
                              NULL, 0);
    run_seconds(world, 3);
    const Field velocity = read_field(world, FIELD_VELOCITY), pressure = read_field(world, FIELD_PRESSURE);
    /* The errors are of second order: a few times h², which is 0.0025. */
    assert_near(field_between(&velocity, 0.7, 0.5, 0), 1.5, 0.01);
    assert_near(field_sum(&velocity, 0) / (60 * 20), 1, 1e-5);
    /* It falls by 12 ρ ν U / H² for each metre, to zero at the open end. */
    assert_near(field_between(&pressure, 0.5, 0.5, 0), 4.8 * 1.5, 0.0075 * 4.8 * 1.5);
    free(velocity.values);
    free(pressure.values);
    world_destroy(world);
}

static void heat_is_conducted_from_walls_and_obstacles(void **state)
{
    const char *scene =
        "[domain]\nsize = 1 0.2\ncells = 100\ngravity = 0 0\n[smoke]\ndiffusivity = 0.01\nambient = 300\n"
        "[wall left]\ntemperature = 400\n";
    /* The implicit step is of first order in time. The two steady profiles are linear, and so exact. */
    assert_near(value_after(2, scene, NULL, FIELD_TEMPERATURE, 0.2, 0.5, 0), 300 + 100 * erfc(0.2 / (2 * sqrt(0.02))),
                0.15);
    assert_near(value_after(1, scene, "smoke.diffusivity=3;obstacle.box=0.803 -1 2 1;obstacle.temperature=200",
                            FIELD_TEMPERATURE, 0.4015, 0.5, 0),
                300, 0.01);
    assert_near(value_after(2, scene, "smoke.diffusivity=3;obstacle.box=0.803 -1 2 1", FIELD_TEMPERATURE, 0.7, 0.5, 0),
                400, 0.01);
}

static void lift_follows_gravity_and_expansion(void **state)
{
    const char *scene = "[domain]\nsize = 1 1\ncells = 16\nwalls = periodic\ngravity = 3 -10\n"
                        "[smoke]\nexpansion = 0.002\nambient = 300\n[fill]\nbox = 0 0 1 1\ntemperature = 350\n";
    assert_near(value_after(0.5, scene, NULL, FIELD_VELOCITY, 0.5, 0.5, 1), 0.5, 1e-5);
    assert_near(value_after(0.5, scene, NULL, FIELD_VELOCITY, 0.5, 0.5, 0), -0.15, 1e-5);
    assert_near(value_after(0.5, scene, "domain.walls=no-slip", FIELD_VELOCITY, 0.5, 0.5, 1), 0, 1e-5);
}

static void fades_and_drag_ignore_cells_and_step(void **state)
{
    static const char *const variants[] = {"domain.cells=9", "domain.cells=50;smoke.dye_cells=120",
                                           "smoke.time_step=1/240"};
    const char *scene = "[domain]\nsize = 1 1\ncells = 16\nwalls = periodic\ngravity = 0 0\n"
                        "[smoke]\nfade = 2\ndrag = 3\ncooling = 1\n[fill]\nbox = 0 0 1 1\nvelocity = 1 0\ndye = 1 1 "
                        "1\ntemperature = 393\n";
    for (int i = 0; i < COUNT_OF(variants); i++) {
        /* Each step applies the exact exponential, so only round-off is left. */
        assert_near(value_after(0.5, scene, variants[i], FIELD_DYE, 0.5, 0.5, 2), exp(-1), 1e-5);
        assert_near(value_after(0.5, scene, variants[i], FIELD_VELOCITY, 0.5, 0.5, 0), exp(-1.5), 1e-5);
        assert_near(value_after(0.5, scene, variants[i], FIELD_TEMPERATURE, 0.5, 0.5, 0), 293 + 100 * exp(-0.5), 2e-3);
    }
}

static void fills_and_obstacles_have_their_area(void **state)
{
    const char *scene =
        "[domain]\nsize = 1 1\ncells = 50\n[smoke]\ndye_cells = 130\n[fill]\nsphere = 0.3 0.3 0.2\ndye = 1 0 0\n"
        "[fill low]\nbox = 0.6 0 1 0.213\ndye = 0 1 0\n[obstacle]\nsphere = 0.7 0.7 0.15\n";
    const Field dye = after(0, scene, NULL, FIELD_DYE), solid = after(0, scene, NULL, FIELD_SOLID);
    /* A disc's area errs by less than two cells, and a box is exact. */
    assert_near(field_sum(&dye, 0) / (130 * 130), M_PI * 0.04, 1e-4);
    assert_near(field_sum(&dye, 1) / (130 * 130), 0.4 * 0.213, 1e-5);
    assert_near(field_sum(&solid, 0) / (50 * 50), M_PI * 0.0225, 1e-4);
    free(dye.values);
    free(solid.values);
}

static void emitters_hold_and_sinks_clear(void **state)
{
    const char *scene =
        "[domain]\nsize = 1 1\ncells = 48\n[emitter]\nsphere = 0.5 0.2 0.08\nvelocity = 0 0.5\ndye = 1 0.4 0.1\n"
        "temperature = 300\n[sink]\nbox = 0 0.7 1 1\n";
    assert_near(value_after(2, scene, NULL, FIELD_DYE, 0.5, 0.2, 1), 0.4, 1e-6);
    assert_near(value_after(2, scene, NULL, FIELD_TEMPERATURE, 0.5, 0.2, 0), 300, 1e-3);
    assert_near(value_after(2, scene, NULL, FIELD_VELOCITY, 0.5, 0.2, 1), 0.5, 0.01);
    assert_between(value_after(2, scene, NULL, FIELD_DYE, 0.5, 0.6, 0), 0.5, 1);
    assert_near(value_after(2, scene, NULL, FIELD_DYE, 0.5, 0.75, 0), 0, 0);
}

static void a_wall_of_no_thickness_holds_the_flow(void **state)
{
    const char *scene = "[domain]\nsize = 1 1\ncells = 41\n[obstacle]\nbox = 0.513 0 0.513 1\n"
                        "[emitter]\nsphere = 0.3 0.5 0.1\nvelocity = 1 0\ndye = 1 1 1\n";
    assert_between(value_after(2, scene, NULL, FIELD_DYE, 0.45, 0.5, 0), 0.5, 1);
    assert_near(value_after(2, scene, NULL, FIELD_DYE, 0.57, 0.5, 0), 0, 1e-6);
    assert_near(value_after(2, scene, NULL, FIELD_VELOCITY, 0.57, 0.4, 1), 0, 1e-4);
}

static void open_walls_let_smoke_out(void **state)
{
    const char *scene =
        "[domain]\nsize = 1 1\ncells = 40\nwalls = free-slip\n[wall left]\nvelocity = 1 0\n[wall right]\ntype = open\n"
        "[fill]\nbox = 0 0 1 1\ndye = 1 1 1\n";
    const Field half = after(0.5, scene, NULL, FIELD_DYE), none = after(1.5, scene, NULL, FIELD_DYE);
    /* The front is right to about half a cell. */
    assert_near(field_sum(&half, 0) / (40 * 40), 0.5, 0.6 / 40);
    assert_near(field_sum(&none, 0) / (40 * 40), 0, 1e-6);
    free(half.values);
    free(none.values);
}

static double energy_after(const char *settings)
{
    const Field velocity = after(
        1.5, "[domain]\nsize = 1 1\ncells = 48\nwalls = free-slip\n[fill]\nsphere = 0.3 0.5 0.1\nvelocity = 0.5 0\n",
        settings, FIELD_VELOCITY);
    double sum = 0;
    for (size_t i = 0; i < 2 * field_cell_count(&velocity); i++) sum += velocity.values[i] * velocity.values[i];
    free(velocity.values);
    return sum;
}

static void confinement_feeds_swirls(void **state)
{
    assert_between(energy_after("smoke.vorticity=1") / energy_after(NULL), 1.3, 30);
}

static void a_pocket_that_cannot_take_its_inflow_stays_finite(void **state)
{
    const char *scene = "[domain]\nsize = 1 0.5\ncells = 32\n[wall left]\nvelocity = 1 0\n[wall right]\ntype = open\n"
                        "[obstacle]\nbox = 0.5 0 0.6 0.5\n";
    assert_near(value_after(10, scene, NULL, FIELD_VELOCITY, 0.25, 0.5, 0), 0, 20);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_sliding_wall_shears_evenly),
        cmocka_unit_test(a_channel_has_poiseuilles_profile_and_pressure),
        cmocka_unit_test(heat_is_conducted_from_walls_and_obstacles),
        cmocka_unit_test(lift_follows_gravity_and_expansion),
        cmocka_unit_test(fades_and_drag_ignore_cells_and_step),
        cmocka_unit_test(fills_and_obstacles_have_their_area),
        cmocka_unit_test(emitters_hold_and_sinks_clear),
        cmocka_unit_test(a_wall_of_no_thickness_holds_the_flow),
        cmocka_unit_test(open_walls_let_smoke_out),
        cmocka_unit_test(confinement_feeds_swirls),
        cmocka_unit_test(a_pocket_that_cannot_take_its_inflow_stays_finite),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
