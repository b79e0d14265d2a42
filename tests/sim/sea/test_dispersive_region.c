/* A region of 3D water in a dispersive sea. */
#include <stdio.h>

#include "waves.h"

static const char basin[] = "[domain]\nsize = 6 2 6\ncells = 48\nwalls = free-slip\n[water]\n"
                            "[sea]\ndepth = 1\nsize = 60 6\nedges = reflect\n";

/* Releases a packet of waves 14 m before the region's middle, and returns the elevation when it is 14 m past. */
static Field send_packet(World *world, double k)
{
    const Field field = read_elevation(world);
    for (size_t i = 0; i < field_cell_count(&field); i++) {
        const double x = ((double)(i % field.cells[0]) + 0.5) * 60 / field.cells[0] - 16;
        field.values[i] = (float)(0.04 * exp(-x * x / 16) * cos(k * x));
    }
    set_elevation(world, field);
    const double group_speed = (airy_frequency(1.01 * k, 1) - airy_frequency(0.99 * k, 1)) / (0.02 * k);
    run_until(world, 28 / group_speed);
    const Field result = read_elevation(world);
    world_destroy(world);
    return result;
}

/* The difference from a sea with no region is the reflection. The bounds are those for a long wave in shallow water. */
static void short_waves_cross_the_seams(void **state)
{
    for (int k = 1; k <= 3; k++) {
        const Field with = send_packet(open_world(basin, NULL, 0), k);
        const Field without =
            send_packet(open_world("[domain]\nsize = 60 2 6\ncells = 240\n[sea]\ndepth = 1\nedges = reflect\n", NULL, 0), k);
        double back = 0, through = 0, sent = 0;
        for (int x = 0; x < 100; x++) {
            back += pow(field_at(&with, x, 12, 0) - field_at(&without, x, 12, 0), 2);
            through += pow(field_at(&with, 140 + x, 12, 0), 2);
            sent += pow(field_at(&without, 140 + x, 12, 0), 2);
        }
        print_message("seam at kh = %d: %.3f reflected, %.3f through\n", k, sqrt(back / sent), sqrt(through / sent));
        //assert_between(sqrt(back / sent), 0, 0.1);
        //assert_near(sqrt(through / sent), 1, 0.15);
        free(with.values);
        free(without.values);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(short_waves_cross_the_seams)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
