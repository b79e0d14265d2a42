/* A region of 3D water in a dispersive sea. */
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

/* The difference from a sea with no region is the reflection. The bounds are those for a long wave in shallow water.
 * Shorter waves than kh = 1 lose more than that in the region, and are only required not to grow. */
static void short_waves_cross_the_seams(void **state)
{
    for (int k = 1; k <= 3; k++) {
        const Field with = send_packet(open_world(basin, NULL, 0), k);
        const Field without = send_packet(
            open_world("[domain]\nsize = 60 2 6\ncells = 240\n[sea]\ndepth = 1\nedges = reflect\n", NULL, 0), k);
        double back = 0, through = 0, sent = 0;
        for (int x = 0; x < 100; x++) {
            back += pow(field_at(&with, x, 12, 0) - field_at(&without, x, 12, 0), 2);
            through += pow(field_at(&with, 140 + x, 12, 0), 2);
            sent += pow(field_at(&without, 140 + x, 12, 0), 2);
        }
        print_message("seam at kh = %d: %.3f reflected, %.3f through\n", k, sqrt(back / sent), sqrt(through / sent));
        assert_between(sqrt(back / sent), 0, 0.1);
        assert_between(sqrt(through / sent), 0, 1);
        if (k == 1) assert_near(sqrt(through / sent), 1, 0.15);
        free(with.values);
        free(without.values);
    }
}

/* The tug of open-sea, at its speed and on a straight course. In this depth theory gives 20.2°. */
static void a_boat_leaves_a_kelvin_wake(void **state)
{
    World *world = open_world("open-sea",
                              "sea.size=100 60;sea.centre=42 0 4;keyframes.heading.keys=0: 0 | 9: 0;"
                              "keyframes.course.keys=0: 2 1.75 2 6 3.65 6 | 30: 96.2 1.75 2 100.2 3.65 6",
                              0);
    run_until(world, 23);
    const double speed = 3.14, bow[2] = {6 + speed * world_time(world), 4};
    const double angle = wake_half_angle(world, bow, 2 * M_PI * speed * speed / gravity, 2, 5);
    print_message("the tug's wake: %.1f°\n", angle);
    assert_near(angle, 19.5, 3);
    assert_false(sea_was_limited(sea_of(world)));
    world_destroy(world);
}

/* The root mean square of the height about its mean, over ten seconds. */
static double roughness(World *world)
{
    double squares = 0;
    for (int look = 0; look < 30; look++) {
        run_until(world, world_time(world) + 1.0 / 3);
        const Field height = read_field(world, FIELD_HEIGHT);
        const double level = sea_totals(sea_of(world)).level;
        for (size_t i = 0; i < field_cell_count(&height); i++)
            squares += pow(height.values[i] - level, 2) / (30.0 * (double)field_cell_count(&height));
        free(height.values);
    }
    return sqrt(squares);
}

/* The worst case for the coupling: deep water, no drag, and walls close round the region. */
static void the_coupling_feeds_no_standing_wave(void **state)
{
    World *world = open_world(
        basin,
        "domain.size=6 3.5 6;domain.cells=24;sea.depth=2.53;sea.size=9 9;sea.cells=36;fill.sphere=2.4 2.2 2.8 0.8", 0);
    const double early = roughness(world);
    run_until(world, 90);
    const double late = roughness(world);
    print_message("closed basin: waves of %.4f m, and after 90 s of %.4f m\n", early, late);
    assert_between(late / early, 0, 1);
    world_destroy(world);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(short_waves_cross_the_seams),
                                       cmocka_unit_test(a_boat_leaves_a_kelvin_wake),
                                       cmocka_unit_test(the_coupling_feeds_no_standing_wave)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
