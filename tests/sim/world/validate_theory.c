/* Both solvers against exact solutions. Each test draws a plot of docs/contributors/validation.md. */
#include <stdio.h>
#include <stdlib.h>

#include "support/pool.h"
#include "support/table.h"

static Table exact, ours;

static double largest_error(int column)
{
    double largest = 0;
    for (int row = 0; row < ours.count; row++)
        largest = fmax(largest, fabs(ours.at[row][column] - exact.at[row][column]));
    return largest;
}

/* Stokes's first problem: u = U erfc(y / 2 sqrt(ν t)). */
static void a_wall_that_starts_drags_the_fluid(void **state)
{
    static const char *const solvers[] = {"smoke.viscosity=0.02;smoke.time_step=0.002",
                                          "water.viscosity=0.02;fill.box=-1 -1 2 2"};
    char titles[2][128];
    for (int solver = 0; solver < 2; solver++) {
        World *world = open_world("[domain]\nsize = 0.5 1\ncells = 64\ngravity = 0 0\nwalls = periodic\n"
                                  "[wall bottom]\ntype = no-slip\nvelocity = 1 0\n[wall top]\ntype = no-slip\n",
                                  solvers[solver], 0);
        run_until(world, 1);
        const Field velocity = read_field(world, FIELD_VELOCITY);
        exact.count = ours.count = 32;
        for (int row = 0; row < ours.count; row++) {
            exact.at[row][0] = ours.at[row][0] = (2 * row + 0.5) / 64;
            exact.at[row][1 + solver] = erfc(exact.at[row][0] / (2 * sqrt(0.02 * world_time(world))));
            ours.at[row][1 + solver] = field_at(&velocity, 16, 2 * row, 0);
        }
        snprintf(titles[solver], sizeof titles[0], "%s: speed in m/s against height in m, after 1 s; within %.4f m/s",
                 solver ? "Water" : "Grid solver", largest_error(1 + solver));
        free(velocity.values);
        world_destroy(world);
    }
    table_plot("stokes.svg", &exact, &ours, (const char *const[]){titles[0], titles[1], NULL}, 0, 1);
    /* One step is 0.2% of the time, and (h / δ)² is 0.3% for a layer of δ = 2 √(ν t). */
    assert_between(fmax(largest_error(1), largest_error(2)), 0, 0.002);
}

static void a_drop_falls_freely(void **state)
{
    World *world = open_world(
        "[domain]\nsize = 0.5 1.5 0.5\ncells = 96\n[water]\n[fill]\nsphere = 0.25 1.25 0.25 0.15\n", NULL, 0);
    exact.count = ours.count = 21;
    for (int row = 0; row < ours.count; row++) {
        run_until(world, 0.02 * row);
        const Field fill = read_field(world, FIELD_FILL);
        const double time = exact.at[row][0] = ours.at[row][0] = world_time(world);
        exact.at[row][1] = 1.25 - 9.81 * time * time / 2;
        ours.at[row][1] = centre_of(&fill, 1) / 64;
        free(fill.values);
    }
    world_destroy(world);
    char title[128];
    snprintf(title, sizeof title, "Height of a drop in m against time in s; within %.1f mm, and a cell is 15.6",
             1000 * largest_error(1));
    table_plot("fall.svg", &exact, &ours, (const char *const[]){title, NULL}, 0, 1.5);
    /* The bound is a third of a cell. */
    assert_between(largest_error(1), 0, 1.0 / 64 / 3);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_wall_that_starts_drags_the_fluid),
                                       cmocka_unit_test(a_drop_falls_freely)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
