/* A body at its floating depth stays at rest for ten minutes. */
#include "floating.h"

static void check_rest(int dimensions, int kinds, int least_cells)
{
    uint32_t seed = 600;
    double worst = 0;
    for (int kind = 0; kind < kinds; kind++) {
        const int cells = least_cells + 4 * kind;
        World *world = open_floating(kind % BODY_KINDS, dimensions, cells, &seed).world;
        double speed = 0;
        for (int look = 0; look < 100; look++) {
            run_until(world, 590 + 0.1 * look);
            speed = fmax(speed, greatest_speed(world));
        }
        print_message("body %d on %d cells: %.2f mm/s\n", kind, cells, 1000 * speed);
        worst = fmax(worst, speed);
        world_destroy(world);
    }
    assert_between(worst, 0, 0.01);
}

static void bodies_rest_in_2d(void **state)
{
    check_rest(2, 4, 20);
}

static void bodies_rest_in_3d(void **state)
{
    check_rest(3, BODY_KINDS, 16);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(bodies_rest_in_2d), cmocka_unit_test(bodies_rest_in_3d)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
