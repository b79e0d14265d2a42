/* Water that nothing disturbs: at rest, in a uniform stream, in a sliding film, and while the time step changes. */
#include <stdlib.h>

#include "support/rest.h"

/* Rounding stirs the water at about 1e-6 m/s. A mode that grew by e in four seconds would reach 2 mm/s within a
 * minute, and passes 1e-4 m/s here. validate_water_rest.c waits for ten minutes. */
static void pools_and_shores_stay_still(void **state)
{
    uint32_t seed = 18;
    for (int i = 0; i < 3 * REST_KINDS; i++) {
        const int dimensions = i < 2 * REST_KINDS ? 2 : 3;
        const double fastest = fastest_within(open_still_water(&seed, i % REST_KINDS, dimensions), 20);
        print_message("%dD, kind %d: %.1e m/s\n", dimensions, i % REST_KINDS, fastest);
        assert_between(fastest, 0, 1e-4);
    }
}

static World *open_stream(int dimensions, const double velocity[3], const char *more)
{
    char settings[512];
    if (dimensions == 2) snprintf(settings, sizeof settings, "fill.velocity=%f %f;%s", velocity[0], velocity[1], more);
    if (dimensions == 3)
        snprintf(settings, sizeof settings,
                 "domain.size=1 1 1;domain.gravity=0 0 0;fill.box=-1 -1 -1 2 2 2;fill.velocity=%f %f %f;%s",
                 velocity[0], velocity[1], velocity[2], more);
    return open_world("[domain]\nsize = 1 1\ncells = 16\nwalls = periodic\ngravity = 0 0\n[water]\nsmagorinsky = 0\n"
                      "[fill]\nbox = -1 -1 2 2\n",
                      settings, 0);
}

/* By linear analysis, ripples on a stream at the lattice speed 1/6 grow by at most 0.06% in a step: 1.8 times in 1000
 * steps. Without the third-order terms they grow by 4%, and meet the limiters within 200. */
static void ripples_on_a_fast_stream_do_not_grow(void **state)
{
    uint32_t seed = 3;
    for (int i = 0; i < 6; i++) {
        const int dimensions = 2 + i % 2;
        double velocity[3] = {0}, squares = 0;
        for (int axis = 0; axis < dimensions; axis++) squares += pow(velocity[axis] = random_between(&seed, -1, 1), 2);
        for (int axis = 0; axis < dimensions; axis++) velocity[axis] *= 10 / sqrt(squares);
        World *world = open_stream(dimensions, velocity, "");
        LbmBrush ripple = {.kind = BRUSH_PUSH, .grip = 1, .shape = {.centre = {0.53F, 0.53F, 0.53F}, .radius = 0.04F}};
        for (int axis = 0; axis < 3; axis++) ripple.velocity[axis] = (float)velocity[axis] + (axis ? -0.01F : 0.01F);
        run_steps(world, 2);
        lbm_add_brush(lbm_of(world), ripple);
        run_steps(world, 1000);
        const LbmTotals totals = lbm_totals(lbm_of(world));
        assert_near(totals.max_speed / lbm_speed_unit(lbm_of(world)), 1.0 / 6, 0.002);
        assert_near(totals.max_speed, 10, 1.8 * 0.01 * sqrt(3));
        assert_int_equal(totals.clamped, 0);
        world_destroy(world);
    }
}

static void limiters_are_counted(void **state)
{
    World *world = open_stream(2, (const double[3]){0}, "");
    Error error;
    run_steps(world, 1);
    /* This gives each of the 256 cells a lattice speed of 1.1 in one step, before the step can adapt. */
    assert_ok(world_set(world, "domain.gravity=1000 0", &error), error);
    run_steps(world, 1);
    assert_int_equal(lbm_totals(lbm_of(world)).clamped, 256);
    world_destroy(world);
}

/* Nothing holds the film back, so u = g t. Films that are thinner than a cell count too. */
static void a_film_slides_freely_at_any_depth(void **state)
{
    uint32_t seed = 6;
    for (int i = 0; i < 8; i++) {
        const bool is_3d = i % 2;
        const double depth = (i < 2 ? random_between(&seed, 0.1F, 1) : random_between(&seed, 1, 6)) / 16;
        const double pull = random_between(&seed, 0.5F, 3);
        char settings[256];
        snprintf(settings, sizeof settings,
                 is_3d ? "domain.size=1 0.5 0.25;domain.gravity=%f -9.81 1;fill.box=-1 0 -1 2 %f 2"
                       : "domain.gravity=%f -9.81;fill.box=-1 0 2 %f",
                 pull, depth);
        World *world = open_world("[domain]\nsize = 1 0.5\ncells = 16\nwalls = periodic\n[water]\n[wall bottom]\n"
                                  "type = free-slip\n[wall top]\ntype = free-slip\n[fill]\n",
                                  settings, 0);
        run_until(world, 0.5);
        const Field velocity = read_field(world, FIELD_VELOCITY);
        for (int y = 0; y < depth * 16; y++)
            assert_near(field_at(&velocity, 3, y, 0) / (pull * world_time(world)), 1, 0.01);
        free(velocity.values);
        world_destroy(world);
    }
}

static double floor_pressure(World *world)
{
    const Field pressure = read_field(world, FIELD_PRESSURE);
    const double value = field_at(&pressure, 1, 0, 0);
    free(pressure.values);
    return value;
}

/* A lower lattice speed shortens the step at once, as a fast jet elsewhere would. The release of the mass on account
 * rings the pool by 4% of ρgh when it begins, and as much again when it ends. */
static void a_change_of_the_step_is_not_felt(void **state)
{
    static const char *const variants[] = {"", "domain.size=1 1 0.25;fill.box=0 0 0 1 0.71 1;wall.top.velocity=1 0 0",
                                           "domain.cells=64;water.levels=2"};
    uint32_t seed = 63;
    for (size_t i = 0; i < sizeof variants / sizeof *variants; i++) {
        World *world = open_world(
            "[domain]\nsize = 1 1\ncells = 24\n[water]\n[wall top]\nvelocity = 1 0\n[fill]\nbox = 0 0 1 0.71\n",
            variants[i], 0);
        run_until(world, 0.05);
        const double pressure = floor_pressure(world), first_step = lbm_of(world)->time_step;
        const double mass = lbm_totals(lbm_of(world)).mass;
        double swing = 0;
        for (int change = 0; change < 4; change++) {
            char setting[64];
            Error error;
            snprintf(setting, sizeof setting, "water.lattice_speed=%f",
                     change % 2 ? 0.16 : random_between(&seed, 0.005F, 0.015F));
            assert_ok(world_set(world, setting, &error), error);
            for (int look = 0; look < 40; look++) {
                run_steps(world, 13);
                swing = fmax(swing, fabs(floor_pressure(world) / pressure - 1));
            }
        }
        print_message("a step of %.2f of the first: the pressure swings by %.3f\n",
                      lbm_of(world)->least_time_step / first_step, swing);
        assert_between(lbm_of(world)->least_time_step / first_step, 0, 0.5);
        assert_between(swing, 0, 0.12);
        assert_near(lbm_totals(lbm_of(world)).mass / mass, 1, i == 2 ? 1e-4 : 1e-6);
        world_destroy(world);
    }
}

static void water_in_flight_does_not_shorten_the_step(void **state)
{
    static const char scene[] =
        "[domain]\nsize = 1 4\ncells = 128\n[water]\ncompression = 0.002\n[fill]\nbox = 0 0 1 0.5\n";
    World *pool = open_world(scene, NULL, 0), *with_drop = open_world(scene, "fill.drop.sphere=0.5 3.7 0.2", 0);
    run_until(with_drop, 0.5);
    /* The step is left alone within a tenth of its limit. The box round both is eight times as deep as the pool. */
    assert_between(lbm_of(with_drop)->time_step / lbm_of(pool)->time_step, 0.85, 1.15);
    world_destroy(pool);
    world_destroy(with_drop);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(pools_and_shores_stay_still),
        cmocka_unit_test(ripples_on_a_fast_stream_do_not_grow),
        cmocka_unit_test(limiters_are_counted),
        cmocka_unit_test(a_film_slides_freely_at_any_depth),
        cmocka_unit_test(a_change_of_the_step_is_not_felt),
        cmocka_unit_test(water_in_flight_does_not_shorten_the_step),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
