/* Particles against their equations of motion, and the springs that pull them to their rest positions. */
#include <string.h>

#include "core/base/numbers.h"
#include "support/cloud.h"
#include "support/commands.h"

enum { COUNT = 500 };

#define SQUARE "[domain]\nsize = 1 1\ncells = 64\n[smoke]\ntime_step = 1/60\n[particles]\ncount = 500\n"

/* Steps the particles alone, through a frozen velocity field. */
static void step_particles(World *world, int steps)
{
    Error error;
    for (int step = 0; step < steps; step++)
        assert_ok(particles_step(&world->particles, 0, world_time_step(world), (DeviceField){0}, &error), error);
}

static double stream_function(double x, double y)
{
    return sin(M_PI * x) * sin(M_PI * y);
}

/* A single vortex whose centre turns once in 2 s. */
static float vortex(const double position[3], int axis)
{
    return (float)((axis ? -1 : 1) * sin(M_PI * position[axis]) * cos(M_PI * position[1 - axis]));
}

static void tracers_circle_a_vortex_without_spiralling_out(void **state)
{
    World *world = open_world(SQUARE "sphere = 0.5 0.5 0.3\nspring = 0\n", NULL, 0);
    set_velocity(mac_of(world), vortex);
    float *start = read_cloud(world);
    step_particles(world, 60);
    float *half_turn = read_cloud(world);
    step_particles(world, 1140);
    float *end = read_cloud(world);
    for (int i = 0; i < COUNT; i++) {
        const double x = particle_value(start, i, 0), y = particle_value(start, i, 1);
        /* Forward Euler would be off by 0.5 after ten turns. Bilinear interpolation errs by (π h)² / 2, or 0.001. */
        assert_near(stream_function(particle_value(end, i, 0), particle_value(end, i, 1)), stream_function(x, y),
                    0.003);
        if (hypot(x - 0.5, y - 0.5) < 0.1) assert_near(particle_value(half_turn, i, 0), 1 - x, 0.015);
    }
    free(start), free(half_turn), free(end);
    world_destroy(world);
}

static float wind(const double position[3], int axis)
{
    return axis == 0 ? 0.2F : 0;
}

static void heavy_particles_lag_and_sink_as_stokes_says(void **state)
{
    World *world = open_world(SQUARE "box = 0.2 0.8 0.3 0.9\nspring = 0\nmass = 0.5\ndrag = 2\nweight = 0.02\n",
                              "domain.gravity=0 -10", 0);
    set_velocity(mac_of(world), wind);
    float *start = read_cloud(world);
    step_particles(world, 30);
    float *end = read_cloud(world);
    const double lag = 0.25, seconds = 0.5, reached = -expm1(-seconds / lag), limits[2] = {0.2, -0.2 * lag};
    for (int i = 0; i < 2 * COUNT; i++) {
        const int axis = i % 2;
        /* Each step integrates the drag exactly, so only round-off is left. */
        assert_near(particle_value(end, i / 2, PLANE_VELOCITY + axis), limits[axis] * reached, 1e-5);
        assert_near(particle_value(end, i / 2, axis) - particle_value(start, i / 2, axis),
                    limits[axis] * (seconds - lag * reached), 1e-5);
    }
    free(start), free(end);
    world_destroy(world);
}

static double mean_distance_from_home(const World *world)
{
    float *cloud = read_cloud(world);
    double sum = 0;
    for (int i = 0; i < COUNT; i++) sum += distance_from_home(world, cloud, i);
    free(cloud);
    return sum / COUNT;
}

static void any_spring_holds_its_particle_where_drag_balances_it(void **state)
{
    uint32_t seed = 4;
    for (int trial = 0; trial < 12; trial++) {
        const double spring = pow(10, random_between(&seed, 0.5F, 5)), mass = pow(10, random_between(&seed, -6, -1));
        char settings[96];
        snprintf(settings, sizeof settings, "particles.spring=%.9g;particles.mass=%.9g", spring, mass);
        World *world = open_world(SQUARE "box = 0.2 0.2 0.8 0.8\n", settings, 0);
        set_velocity(mac_of(world), wind);
        step_particles(world, 240);
        assert_near(mean_distance_from_home(world), 0.2 / spring, 0.002 / spring + 1e-6);
        world_destroy(world);
    }
}

static void stirred_particles_return_home(void **state)
{
    static const char *const homes[] = {"particles.box=0.2 0.2 0.8 0.8", "particles.text=Wasser",
                                        "particles.axiom=X;particles.rules=X = F[+X][-X]FX, F = FF",
                                        "particles.sphere=0.5 0.5 0.3;particles.grip=0.05;particles.mass=0.05"};
    for (int i = 0; i < COUNT_OF(homes); i++) {
        World *world = open_world(SQUARE, homes[i], 0);
        assert_between(mean_distance_from_home(world), 0, 1e-6);
        set_velocity(mac_of(world), vortex);
        run_seconds(world, 0.5);
        assert_between(mean_distance_from_home(world), 0.02, 1);
        Error error;
        assert_ok(world_set(world, "smoke.drag=4", &error), error);
        run_seconds(world, 3.5);
        assert_between(mean_distance_from_home(world), 0, 1e-4);
        world_destroy(world);
    }
}

static void particles_are_born_again_at_an_even_rate(void **state)
{
    World *world = open_world(SQUARE "box = 0.1 0.1 0.2 0.9\nspring = 0\nlifetime = 2\n", NULL, 0);
    set_velocity(mac_of(world), wind);
    step_particles(world, 200);
    float *cloud = read_cloud(world);
    for (int i = 0; i < COUNT; i++)
        assert_near(distance_from_home(world, cloud, i), 0.4 * particle_value(cloud, i, PLANE_AGE), 0.005);
    assert_near(mean_distance_from_home(world), 0.2, 0.02);
    free(cloud);
    world_destroy(world);
}

static void those_that_stay_keep_their_state_through_a_change_of_quality(void **state)
{
    World *worlds[2];
    float *clouds[2];
    for (int i = 0; i < 2; i++) {
        Error error;
        worlds[i] = open_world(SQUARE "sphere = 0.5 0.5 0.3\n", NULL, 0);
        set_velocity(mac_of(worlds[i]), vortex);
        step_particles(worlds[i], 10);
        assert_ok(world_change_quality(worlds[i], (Quality){1, 1, i ? 3 : 1, 1}, &error), error);
        step_particles(worlds[i], 10);
        clouds[i] = read_cloud(worlds[i]);
    }
    assert_int_equal(worlds[1]->particles.clouds[0].count, 3 * COUNT);
    for (int i = 0; i < COUNT; i++) assert_near(particle_value(clouds[1], i, 0), particle_value(clouds[0], i, 0), 0);
    for (int i = 0; i < 2; i++) free(clouds[i]), world_destroy(worlds[i]);
}

static void a_wrong_plant_is_refused_with_its_cause(void **state)
{
    static const char *const cases[][2] = {
        {"axiom = F\nrules = F = FFFF\ndepth = 64\n", "use depth"},
        {"axiom = F\nrules = F = F[+F\n", "brackets"},
        {"axiom = X\nrules = X = XX\n", "draws nothing"},
        {"axiom = F\nrules = F = FF, F = F\n", "two rules"},
        {"rules = F = FF\n", "need an axiom"},
        {"axiom = F\ntext = a\n", "at most one home"},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        char text[256];
        snprintf(text, sizeof text, "[particles]\n%s", cases[i][0]);
        scratch_file("plant.ini", text);
        expect_run(2, cases[i][1], "undine check plant.ini");
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(tracers_circle_a_vortex_without_spiralling_out),
        cmocka_unit_test(heavy_particles_lag_and_sink_as_stokes_says),
        cmocka_unit_test(any_spring_holds_its_particle_where_drag_balances_it),
        cmocka_unit_test(stirred_particles_return_home),
        cmocka_unit_test(particles_are_born_again_at_an_even_rate),
        cmocka_unit_test(those_that_stay_keep_their_state_through_a_change_of_quality),
        cmocka_unit_test(a_wrong_plant_is_refused_with_its_cause),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
