/* The grid solver against published measurements. Each test gives a plot or a figure of
 * docs/contributors/validation.md. */
#include <stdio.h>
#include <stdlib.h>

#include "core/base/numbers.h"
#include "support/fluid.h"
#include "support/table.h"

/* The largest difference from one of Ghia's tables, whose rows are: Re, place, speed, use. */
static double cavity_error(const Field *velocity, const Table *table, int reynolds, int axis)
{
    double largest = 0;
    int rows = 0;
    for (const double(*row)[MAX_COLUMNS] = table->at; row < table->at + table->count; row++) {
        const double position = (*row)[1];
        if ((*row)[0] != reynolds || (*row)[3] == 0 || position == 0 || position == 1) continue;
        const double ours =
            axis == 0 ? field_between(velocity, 0.5, position, 0) : field_between(velocity, position, 0.5, 1);
        largest = fmax(largest, fabs(ours - (*row)[2]));
        rows++;
    }
    assert_true(rows >= 14);
    return largest;
}

static void plot_cavity(const Field *velocity, const Table *const tables[2], int reynolds, const double errors[2])
{
    static Table published, ours;
    char path[32], titles[2][128];
    published.count = 0;
    for (int axis = 0; axis < 2; axis++) {
        for (const double(*row)[MAX_COLUMNS] = tables[axis]->at; row < tables[axis]->at + tables[axis]->count; row++) {
            if ((*row)[0] != reynolds || (*row)[3] == 0) continue;
            double *dot = published.at[published.count++];
            dot[0] = (*row)[1], dot[1 + axis] = (*row)[2], dot[2 - axis] = NAN;
        }
        snprintf(titles[axis], sizeof titles[0], "Re %d, %s through the centre: within %.3f of lid speed", reynolds,
                 axis ? "v against x" : "u against y", errors[axis]);
    }
    for (ours.count = 0; ours.count < velocity->cells[0]; ours.count++) {
        double *row = ours.at[ours.count];
        row[0] = (ours.count + 0.5) / velocity->cells[0];
        row[1] = field_between(velocity, 0.5, row[0], 0), row[2] = field_between(velocity, row[0], 0.5, 1);
    }
    snprintf(path, sizeof path, "cavity-%d.svg", reynolds);
    table_plot(path, &published, &ours, (const char *const[]){titles[0], titles[1], NULL}, -0.6, 1);
}

static void check_cavity(int reynolds, const char *settings, double seconds)
{
    static Table u_table, v_table;
    table_read("cavity/ghia1982_u.csv", &u_table);
    table_read("cavity/ghia1982_v.csv", &v_table);
    World *world = open_world("cavity.ini", settings, 0);
    run_seconds(world, seconds);
    const Field velocity = read_field(world, FIELD_VELOCITY);
    const double u = cavity_error(&velocity, &u_table, reynolds, 0), v = cavity_error(&velocity, &v_table, reynolds, 1);
    plot_cavity(&velocity, (const Table *const[]){&u_table, &v_table}, reynolds, (const double[]){u, v});
    free(velocity.values);
    world_destroy(world);
    /* The tables are themselves computed on 129 points, and are good to about 0.01 of the lid's speed. */
    assert_between(fmax(u, v), 0, 0.013);
}

static void cavity_at_100(void **state)
{
    check_cavity(100, "smoke.viscosity=0.01", 20);
}

static void cavity_at_1000(void **state)
{
    check_cavity(1000, "smoke.viscosity=0.001", 60);
}

static void check_nusselt(const char *rayleigh, const char *settings, double published)
{
    World *world = open_world("heated-cavity.ini", settings, 0);
    run_seconds(world, 80);
    const Field temperature = read_field(world, FIELD_TEMPERATURE);
    double nusselt = 0; /* the mean slope at the hot wall, where the first centres lie half a cell in */
    for (int y = 0; y < temperature.cells[1]; y++) nusselt += 2 * (300.5 - field_at(&temperature, 0, y, 0));
    print_message("| Heated cavity at Ra %s, 96 cells: Nusselt number | %.3f | %.3f (de Vahl Davis 1983) |\n", rayleigh,
                  nusselt, published);
    free(temperature.values);
    world_destroy(world);
    /* The error is of second order, and the boundary layers at Ra 1e5 are only a few cells thick. */
    assert_near(nusselt, published, 0.01 * published);
}

static void heated_cavity_at_1e4(void **state)
{
    check_nusselt("1e4", NULL, 2.243);
}

static void heated_cavity_at_1e5(void **state)
{
    check_nusselt("1e5", "smoke.viscosity=0.00284;smoke.diffusivity=0.004;smoke.expansion=1.136", 4.519);
}

static void cylinder_sheds_at_its_strouhal_number(void **state)
{
    World *world = open_world("cylinder.ini", NULL, 0);
    run_seconds(world, 7);
    double first = 0, last = 0, before = 1;
    int crossings = 0;
    for (int look = 0; look < 400; look++) {
        run_steps(world, 3);
        const Field velocity = read_field(world, FIELD_VELOCITY);
        const double across = field_between(&velocity, 0.4 / 2.2, 0.2 / 0.41, 1);
        free(velocity.values);
        if (before < 0 && across >= 0) {
            last = (look - across / (across - before)) * 3 * world_time_step(world);
            if (crossings++ == 0) first = last;
        }
        before = across;
    }
    world_destroy(world);
    assert_true(crossings >= 8);
    const double strouhal = 0.1 * (crossings - 1) / (last - first);
    print_message("| Cylinder in a channel at Re 100, 440 cells: Strouhal number | %.3f | 0.295 to 0.305 (Schäfer, "
                  "Turek 1996) |\n",
                  strouhal);
    /* This is the benchmark's own interval. */
    assert_between(strouhal, 0.295, 0.305);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(cavity_at_100),
        cmocka_unit_test(cavity_at_1000),
        cmocka_unit_test(heated_cavity_at_1e4),
        cmocka_unit_test(heated_cavity_at_1e5),
        cmocka_unit_test(cylinder_sheds_at_its_strouhal_number),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
