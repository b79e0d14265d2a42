/* The advection schemes on flows whose answer is known. */
#include <stdio.h>
#include <stdlib.h>

#include "core/base/numbers.h"
#include "sim/grid/advect.h"
#include "sim/grid/boundary.h"
#include "support/fluid.h"

static const char *const schemes[] = {"semi-lagrangian", "maccormack", "corrected-map", "cubic"};

static World *open_with_scheme(const char *source, Advection scheme)
{
    char setting[64];
    snprintf(setting, sizeof setting, "smoke.advection=%s", schemes[scheme]);
    return open_world(source, setting, 0);
}

static float one_turn_in_a_second(const double position[3], int axis)
{
    return (float)(2 * M_PI * (axis == 0 ? 0.5 - position[1] : position[0] - 0.5));
}

/* Turns Zalesak's slotted disc once. Gives the relative L1 error of its dye, and the drift of its centroid in metres.
 */
static void turn_disc(Advection scheme, double *error, double *drift)
{
    World *world = open_with_scheme("slotted-disc.ini", scheme);
    MacGrid *mac = mac_of(world);
    const Field start = read_field(world, FIELD_DYE);
    set_velocity(mac, one_turn_in_a_second);
    advect_backtrace(mac, scheme);
    for (int step = 0; step < 400; step++) {
        boundary_apply(mac, QUANTITY_DYE, mac->dye);
        advect_dye(mac);
    }
    const Field end = read_field(world, FIELD_DYE);
    double misplaced = 0, rise = 0;
    const double start_sum = field_sum(&start, 0), end_sum = field_sum(&end, 0);
    for (int y = 0; y < 200; y++)
        for (int x = 0; x < 200; x++) {
            assert_between(field_at(&end, x, y, 0), -1e-6, 1 + 1e-6);
            misplaced += fabsf(field_at(&end, x, y, 0) - field_at(&start, x, y, 0));
            rise += y / 200.0 * (field_at(&end, x, y, 0) / end_sum - field_at(&start, x, y, 0) / start_sum);
        }
    *error = misplaced / start_sum;
    *drift = fabs(rise);
    free(start.values);
    free(end.values);
    world_destroy(world);
}

static void slotted_disc_comes_round(void **state)
{
    double error[4], drift[4];
    for (Advection scheme = 0; scheme < 4; scheme++) {
        turn_disc(scheme, &error[scheme], &drift[scheme]);
        print_message("slotted disc, %s: error %.3f, drift %.4f m\n", schemes[scheme], error[scheme], drift[scheme]);
    }
    /* Forward Euler spirals by exp(-π × 2π / 400) in a turn, at a radius near 0.25. */
    assert_near(drift[SEMI_LAGRANGIAN], 0.012, 0.001);
    /* A second-order backtrace leaves about 2π r θ² / 6, or 6e-5 m, where θ is the angle of one step. */
    assert_between(drift[CORRECTED_MAP], 0, 2e-4);
    assert_between(error[SEMI_LAGRANGIAN], 0, 0.9);
    assert_near(error[CORRECTED_MAP], error[SEMI_LAGRANGIAN], 0.03); /* the path is better, but not the diffusion */
    assert_between(error[MACCORMACK], 0, 0.6 * error[SEMI_LAGRANGIAN]);
    assert_between(error[CUBIC], 0, 0.35 * error[SEMI_LAGRANGIAN]);
}

static float taylor_green(const double position[3], int axis)
{
    return (float)(axis == 0 ? sin(position[0]) * cos(position[1]) : -cos(position[0]) * sin(position[1]));
}

static void taylor_green_decays_as_theory_says(void **state)
{
    /* Linear interpolation adds a viscosity of order u h. The other schemes err by order (k h)² / 6, or 0.0016. */
    static const double tolerances[] = {0.13, 0.003, 0.13, 0.003};
    for (Advection scheme = 0; scheme < 4; scheme++) {
        World *world = open_with_scheme("[domain]\nsize = 6.283185307 6.283185307\ncells = 64\nwalls = periodic\n"
                                        "[smoke]\nviscosity = 0.05\ndensity = 2\ntime_step = 0.05\n",
                                        scheme);
        set_velocity(mac_of(world), taylor_green);
        const Field start = read_field(world, FIELD_VELOCITY);
        run_seconds(world, 5);
        const Field end = read_field(world, FIELD_VELOCITY), pressure = read_field(world, FIELD_PRESSURE);
        double overlap = 0, squares = 0;
        for (size_t i = 0; i < 2 * field_cell_count(&start); i++) {
            overlap += start.values[i] * end.values[i];
            squares += start.values[i] * start.values[i];
        }
        const double theory = exp(-2 * 0.05 * 5), amplitude = overlap / squares;
        print_message("Taylor-Green, %s: amplitude %.4f, theory %.4f\n", schemes[scheme], amplitude, theory);
        assert_near(amplitude, theory, tolerances[scheme] * theory);
        /* p = ρ A² (cos 2x + cos 2y) / 4, which at the first cell's centre is 0.5% below its peak. */
        assert_near(field_at(&pressure, 0, 0, 0), amplitude * amplitude, 0.015 * theory * theory);
        free(start.values);
        free(end.values);
        free(pressure.values);
        world_destroy(world);
    }
}

static void whole_cells_wrap_round_unchanged(void **state)
{
    for (Advection scheme = 0; scheme < 4; scheme++) {
        World *world =
            open_with_scheme("[domain]\nsize = 1 0.5\ncells = 32\nwalls = periodic\n[smoke]\ntime_step = 0.125\n"
                             "[fill wind]\nbox = 0 0 1 0.5\nvelocity = -1 0.5\n"
                             "[fill blot]\nsphere = 0.2 0.3 0.1\ndye = 1 2 3\n",
                             scheme);
        const Field start = read_field(world, FIELD_DYE);
        run_steps(world, 8);
        const Field end = read_field(world, FIELD_DYE);
        assert_between(largest_difference(&start, &end), 0, 1e-5);
        free(start.values);
        free(end.values);
        world_destroy(world);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(slotted_disc_comes_round),
        cmocka_unit_test(taylor_green_decays_as_theory_says),
        cmocka_unit_test(whole_cells_wrap_round_unchanged),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
