/* Water against two dam-break experiments. Each test prints the figures of docs/water.md. */
#include <stdio.h>
#include <stdlib.h>

#include "support/pool.h"
#include "support/table.h"

static Table measured, ours;

static void the_front_follows_martin_and_moyce(void **state)
{
    table_read("dambreak/martin_moyce_n2_2_front.csv", &measured);
    World *world = open_world("martin-moyce.ini", NULL, 0);
    double worst = 0, worst_late = 0;
    for (int row = 0; row < measured.count; row++) {
        run_until(world, measured.at[row][0] / sqrt(2 * 9.81 / 0.05715));
        const Field fill = read_field(world, FIELD_FILL);
        int front = 0; /* the farthest connected column that holds half a cell */
        while (front < fill.cells[0] && column_depth(&fill, front, 0) >= 0.5) front++;
        free(fill.values);
        const double error = fabs(front / 40.0 / measured.at[row][1] - 1);
        worst = fmax(worst, error);
        if (measured.at[row][0] >= 2.3) worst_late = fmax(worst_late, error);
    }
    world_destroy(world);
    print_message("Martin and Moyce: the front is within %.1f%%, and %.1f%% from T = 2.3 on\n", 100 * worst,
                  100 * worst_late);
    assert_int_equal(measured.count, 15);
    assert_between(worst, 0, 0.22);
    assert_between(worst_late, 0, 0.13);
}

static void heights_follow_kleefsman(void **state)
{
    static const double gauges[4] = {0.496, 0.992, 1.488, 2.638};
    table_read("kleefsman/heights.csv", &measured);
    World *world = open_world("kleefsman.ini", NULL, 0);
    double squares[4] = {0};
    for (ours.count = 0; 2 * ours.count < measured.count; ours.count++) {
        const double *row = measured.at[2 * ours.count];
        run_until(world, ours.at[ours.count][0] = row[0]);
        for (int gauge = 0; gauge < 4; gauge++) {
            const Field fill =
                fill_in_box(world, (const int[3]){(int)(gauges[gauge] / 0.02), 0, 25}, (const int[3]){1, 50, 1});
            ours.at[ours.count][1 + gauge] = 0.02 * column_depth(&fill, 0, 0);
            squares[gauge] += pow(ours.at[ours.count][1 + gauge] - row[1 + gauge], 2);
            free(fill.values);
        }
    }
    world_destroy(world);
    char titles[4][128];
    for (int gauge = 0; gauge < 4; gauge++) {
        snprintf(titles[gauge], sizeof titles[gauge], "x = %.3f m: height in m against time in s; RMS error %.3f m",
                 gauges[gauge], sqrt(squares[gauge] / ours.count));
        print_message("Kleefsman, %s\n", titles[gauge]);
    }
    table_plot("kleefsman.svg", &measured, &ours,
               (const char *const[]){titles[0], titles[1], titles[2], titles[3], NULL}, 0.6);
    /* A tenth of the dam's height; more at the first gauge, where the splash that flies over the box counts as depth.
     */
    for (int gauge = 0; gauge < 4; gauge++)
        assert_between(sqrt(squares[gauge] / ours.count), 0, gauge == 0 ? 0.09 : 0.055);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_front_follows_martin_and_moyce),
                                       cmocka_unit_test(heights_follow_kleefsman)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
