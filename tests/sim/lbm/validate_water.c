/* Water against two dam-break experiments. Each test draws the plots of docs/contributors/validation.md. */
#include <stdio.h>
#include <stdlib.h>

#include "support/pool.h"
#include "support/table.h"

static Table measured, ours;

/* Limiters may act in one cell update of a million. Destroys the world. */
static void check_limiters(World *world)
{
    const LbmTotals totals = lbm_totals(lbm_of(world));
    print_message("limiters acted in %lld of %lld updates\n", (long long)totals.clamped,
                  (long long)totals.liquid_updates);
    world_destroy(world);
    assert_between((double)totals.clamped, 0, 1e-6 * (double)totals.liquid_updates);
}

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
        ours.at[row][0] = measured.at[row][0], ours.at[row][1] = front / 40.0;
        const double error = fabs(front / 40.0 / measured.at[row][1] - 1);
        worst = fmax(worst, error);
        if (measured.at[row][0] >= 2.3) worst_late = fmax(worst_late, error);
    }
    char title[128];
    snprintf(title, sizeof title, "Front in widths of the column, against T: within %.1f%%, and %.1f%% from T = 2.3 on",
             100 * worst, 100 * worst_late);
    ours.count = measured.count;
    table_plot("martin-moyce.svg", &measured, &ours, (const char *const[]){title, NULL}, 0, 16);
    assert_int_equal(measured.count, 15);
    /* Two experiments on this column differ by up to 0.3 widths, which is a fifth of the early front and 7% of the
     * last. A cell is 1% of the late front. */
    assert_between(worst, 0, 0.15);
    assert_between(worst_late, 0, 0.05);
    check_limiters(world);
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
    char titles[4][128];
    for (int gauge = 0; gauge < 4; gauge++) {
        snprintf(titles[gauge], sizeof titles[gauge], "x = %.3f m: height in m against time in s; RMS error %.3f m",
                 gauges[gauge], sqrt(squares[gauge] / ours.count));
    }
    table_plot("kleefsman.svg", &measured, &ours,
               (const char *const[]){titles[0], titles[1], titles[2], titles[3], NULL}, 0, 0.6);
    /* The bounds are a tenth of the dam's height of 0.55 m. The first gauge has more, since the splash that flies over
     * the box counts as depth, and the last has less, since it stands in the reservoir. */
    static const double bounds[4] = {0.09, 0.055, 0.055, 0.042};
    for (int gauge = 0; gauge < 4; gauge++) assert_between(sqrt(squares[gauge] / ours.count), 0, bounds[gauge]);
    check_limiters(world);
}

/* The sensors lie on the box's face and its top, here in the cells that touch it. */
static void read_sensors(World *world, double *pressures)
{
    const Field field = read_field(world, FIELD_PRESSURE);
    for (int i = 0; i < 4; i++) {
        pressures[i] = field_in(&field, 41, 1 + 2 * i, 25, 0) / 1000;
        pressures[4 + i] = field_in(&field, 40 - 2 * i, 8, 25, 0) / 1000;
    }
    free(field.values);
}

static void pressures_follow_kleefsman(void **state)
{
    enum { SENSORS = 8, ROWS_IN_MEAN = 10 }; /* 20 ms */
    static Table all;
    table_read("kleefsman/pressures.csv", &all);
    World *world = open_world("kleefsman.ini", NULL, 0);
    measured = ours = (Table){0};
    measured.count = ours.count = all.count / ROWS_IN_MEAN;
    for (int row = 0; row < ours.count * ROWS_IN_MEAN; row++) {
        double now[1 + SENSORS] = {all.at[row][0]};
        run_until(world, now[0]);
        read_sensors(world, now + 1);
        for (int k = 0; k <= SENSORS; k++) {
            ours.at[row / ROWS_IN_MEAN][k] += now[k] / ROWS_IN_MEAN;
            measured.at[row / ROWS_IN_MEAN][k] += all.at[row][k] / (k ? 1000 : 1) / ROWS_IN_MEAN;
        }
    }
    char texts[SENSORS][128];
    const char *titles[SENSORS + 1] = {0};
    double errors[SENSORS], peaks[SENSORS];
    for (int k = 1; k <= SENSORS; k++) {
        double squares = 0, peak = 0, measured_peak = 0;
        for (int row = 0; row < ours.count; row++) {
            squares += pow(ours.at[row][k] - measured.at[row][k], 2) / ours.count;
            peak = fmax(peak, ours.at[row][k]);
            measured_peak = fmax(measured_peak, measured.at[row][k]);
        }
        snprintf(texts[k - 1], sizeof texts[0], "P%d: kPa against s; RMS error %.2f, peak %.1f against %.1f", k,
                 sqrt(squares), peak, measured_peak);
        titles[k - 1] = texts[k - 1];
        errors[k - 1] = sqrt(squares);
        peaks[k - 1] = peak / measured_peak;
    }
    table_plot("kleefsman-pressures.svg", &measured, &ours, titles, 0, 16);
    /* The pressure under the dam is 5.4 kPa. The box's face may be off by a fifth of that, and its top by a sixth. */
    for (int i = 0; i < 3; i++) assert_near(peaks[i], 1, 0.35); /* the first impact is the highest */
    for (int i = 0; i < SENSORS; i++) assert_between(errors[i], 0, i < SENSORS / 2 ? 1.1 : 0.9);
    world_destroy(world);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_front_follows_martin_and_moyce),
                                       cmocka_unit_test(heights_follow_kleefsman),
                                       cmocka_unit_test(pressures_follow_kleefsman)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
