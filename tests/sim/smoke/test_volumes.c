/* The grid solver in 3D. */
#include <stdio.h>
#include <stdlib.h>

#include "core/base/numbers.h"
#include "support/commands.h"
#include "support/stage.h"

static void a_cavity_that_is_periodic_in_depth_matches_its_twin(void **state)
{
    World *flat = open_world("cavity.ini", "domain.cells=32;smoke.viscosity=0.01", 0);
    World *deep = open_world("cavity.ini",
                             "domain.cells=32;smoke.viscosity=0.01;domain.size=1 1 0.15;wall.top.velocity=1 0 0;"
                             "wall.back.type=periodic;wall.front.type=periodic",
                             0);
    run_seconds(flat, 4);
    run_seconds(deep, 4);
    const Field twin = read_field(flat, FIELD_VELOCITY), field = read_field(deep, FIELD_VELOCITY);
    /* Ghia, Ghia and Shin give -0.21 here for the steady flow, which is nearly reached. */
    assert_between(field_at(&twin, 16, 14, 0), -0.22, -0.18);
    for (int cell = 0; cell < 32 * 32 * field.cells[2]; cell++)
        for (int axis = 0; axis < 3; axis++)
            assert_near(field.values[3 * cell + axis], axis == 2 ? 0 : twin.values[2 * (cell % 1024) + axis], 1e-4);
    free(twin.values), free(field.values);
    world_destroy(flat);
    world_destroy(deep);
}

/* Arnold, Beltrami and Childress's flow keeps its shape, and decays as exp(-viscosity × k² × t). */
static float beltrami(const double position[3], int axis)
{
    return (float)(0.1 * (sin(2 * M_PI * position[(axis + 2) % 3]) + cos(2 * M_PI * position[(axis + 1) % 3])));
}

static void a_beltrami_flow_decays_as_theory_says_in_every_scheme(void **state)
{
    static const struct {
        const char *scheme;
        double error; /* as a share of the flow that is left */
    } cases[] = {{"cubic", 0.007}, {"maccormack", 0.007}, {"corrected-map", 0.035}, {"semi-lagrangian", 0.035}};
    for (int i = 0; i < COUNT_OF(cases); i++) {
        char setting[64];
        snprintf(setting, sizeof setting, "smoke.advection=%s", cases[i].scheme);
        World *world = open_world("[domain]\nsize = 1 1 1\ncells = 32\nwalls = periodic\n"
                                  "[smoke]\nviscosity = 0.015\ntime_step = 1/50\n",
                                  setting, 0);
        set_velocity(mac_of(world), beltrami);
        run_seconds(world, 1);
        const Field field = read_field(world, FIELD_VELOCITY);
        const double left = exp(-0.015 * 4 * M_PI * M_PI);
        double squares = 0;
        for (int at = 0; at < 3 * 32 * 32 * 32; at++) {
            const int cell[3] = {at / 3 % 32, at / 96 % 32, at / 3072};
            const double position[3] = {(cell[0] + 0.5) / 32, (cell[1] + 0.5) / 32, (cell[2] + 0.5) / 32};
            squares += pow(field.values[at] - left * beltrami(position, at % 3), 2) / (3 * 32 * 32 * 32);
        }
        print_message("%s: off by %.4f\n", cases[i].scheme, sqrt(squares) / (0.1 * left));
        assert_between(sqrt(squares) / (0.1 * left), 0, cases[i].error);
        free(field.values);
        world_destroy(world);
    }
}

static void a_smoke_ring_keeps_its_axis_whichever_way_it_goes(void **state)
{
    static const char *const directions[] = {
        "domain.size=1.5 1 1;fill.sphere=0.25 0.5 0.5 0.15;fill.velocity=1.5 0 0",
        "domain.size=1 1.5 1;fill.sphere=0.5 0.25 0.5 0.15;fill.velocity=0 1.5 0",
        "domain.size=1 1 1.5;fill.sphere=0.5 0.5 0.25 0.15;fill.velocity=0 0 1.5",
    };
    double first_distance = 0;
    for (int along = 0; along < 3; along++) {
        World *world = open_world("[domain]\ncells = 48\nwalls = free-slip\n[smoke]\nadvection = cubic\nvorticity = 1\n"
                                  "dye_cells = 72\ntime_step = 1/40\npressure_cycles = 3\n[fill]\ndye = 1 1 1\n",
                                  directions[along], 0);
        run_seconds(world, 1.25);
        const Field dye = read_field(world, FIELD_DYE);
        double centre[3];
        field_centre(&dye, 0, centre);
        if (along == 0) first_distance = centre[0];
        assert_between(centre[along], 35, 44);
        /* The three rings differ only by round-off, and by the order in which the solver sweeps the axes. */
        assert_near(centre[along], first_distance, 0.02);
        for (int axis = 0; axis < 3; axis++)
            if (axis != along) assert_near(centre[axis], 24, 0.01);
        free(dye.values);
        world_destroy(world);
    }
}

/* Interpolation reads the padding with a weight of 0, so an infinity there would give NaN. */
static void the_padding_of_the_rows_stays_bounded(void **state)
{
    World *world = open_world("campfire", "domain.cells=19;smoke.vorticity=4", 0);
    run_steps(world, 400);
    cl_mem const buffers[] = {mac_of(world)->velocity, mac_of(world)->dye, mac_of(world)->scratch};
    for (int i = 0; i < COUNT_OF(buffers); i++) {
        const float *values = compute_map(world->compute, buffers[i]);
        for (int at = 0; at < 3 * mac_of(world)->grid.plane; at++) assert_near(values[at], 0, 1e4);
        compute_unmap(world->compute, buffers[i], values);
    }
    world_destroy(world);
}

#define CUBE                                                                                                           \
    "[domain]\nsize = 1 1 1\ncells = 24\nwalls = periodic\n[orbit]\nyaw = 90\npitch = 0\ntarget = 0.5 0.5 0.5\n"

/* The camera looks from +x, so rightward in the picture is -z. */
static void check_pushed_rightward(World *world)
{
    const Field velocity = read_field(world, FIELD_VELOCITY);
    for (int x = 2; x < 24; x += 9) {
        const double speed = -field_in(&velocity, x, 12, 12, 2);
        assert_between(speed, 0.02, 5);
        assert_near(field_in(&velocity, x, 12, 12, 0), 0, 0.01 * speed);
    }
    free(velocity.values);
    world_destroy(world);
}

static void strokes_and_the_camera_push_along_the_plane_of_the_view(void **state)
{
    World *world = open_world(CUBE, "stir.radius=0.1", 0);
    world_stroke(world, (Stroke){{0.45F, 0.5F}, {0.55F, 0.5F}, 0.2F, 0, 1});
    run_steps(world, 1);
    const Field dye = read_field(world, FIELD_DYE);
    assert_true(field_in(&dye, 12, 12, 12, 2) > 0.3 && field_in(&dye, 2, 12, 12, 2) == 0);
    free(dye.values);
    check_pushed_rightward(world);

    world = open_world(CUBE, "camera.flip=off", 0);
    for (int frame = 0; frame < 2; frame++)
        show_camera_picture(world, camera_picture(160, 90, 3 * frame, 1), 0.1 * frame);
    run_steps(world, 4);
    check_pushed_rightward(world);
}

static void a_plume_bakes_with_its_axes_in_order(void **state)
{
    expect_run(0, "(8, 16, 12, 3) (16, 32, 24, 3) True",
               "undine bake plume -o baked --seconds 1 --fps 1 --set 'domain.size=1.5 2 1' --set domain.cells=16 "
               "--set smoke.dye_cells=32 --set 'emitter.vent.sphere=0.75 0.3 0.5 0.2' && /usr/bin/python3 -c \""
               "import numpy; v = numpy.load('baked/velocity_0001.npy'); "
               "print(v.shape, numpy.load('baked/dye_0001.npy').shape, v[4, 4, 6, 1] > 0.2)\"");
}

static void two_numbers_where_three_are_needed_are_refused_with_file_and_line(void **state)
{
    static const char *const lines[] = {"[fill]\nvelocity = 0 1",
                                        "[emitter]\nsphere = 0.5 0.5 0.1",
                                        "[obstacle]\nbox = 0 0 1 1",
                                        "[wall top]\nvelocity = 1 0",
                                        "[orbit]\ntarget = 0.5 0.5",
                                        "[domain]\ngravity = 0 -9.81",
                                        "[keyframes domain.gravity]\nkeys = 0: 0 -9.81 | 1: 1 0"};
    for (int i = 0; i < COUNT_OF(lines); i++) {
        char text[128];
        snprintf(text, sizeof text, "[domain]\nsize = 1 1 1\n%s\n", lines[i]);
        scratch_file("deep.ini", text);
        expect_run(2, "deep.ini:4", "undine check deep.ini");
    }
    expect_run(2, "too large", "undine bake plume -o huge --seconds 1 --set domain.cells=5000");
}

static void an_emitters_rate_acts_in_3d(void **state)
{
    World *world =
        open_world("[domain]\nsize = 1 1 1\ncells = 8\n[emitter]\nbox = 0 0 0 1 1 1\ndye = 1 0 0\nrate = 6", NULL, 0);
    run_steps(world, 10);
    assert_near(world_sum(world, FIELD_DYE, 0) / 512, -expm1(-1), 0.003);
    world_destroy(world);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_emitters_rate_acts_in_3d),
        cmocka_unit_test(a_cavity_that_is_periodic_in_depth_matches_its_twin),
        cmocka_unit_test(a_beltrami_flow_decays_as_theory_says_in_every_scheme),
        cmocka_unit_test(a_smoke_ring_keeps_its_axis_whichever_way_it_goes),
        cmocka_unit_test(the_padding_of_the_rows_stays_bounded),
        cmocka_unit_test(strokes_and_the_camera_push_along_the_plane_of_the_view),
        cmocka_unit_test(a_plume_bakes_with_its_axes_in_order),
        cmocka_unit_test(two_numbers_where_three_are_needed_are_refused_with_file_and_line),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
