/* The kernels of large multigrid levels, which a small scene never reaches. */
#include <math.h>
#include <stdlib.h>

#include "sim/smoke/projection.h"
#include "support/fluid.h"

static float checkerboard(const double position[3], int axis)
{
    return (float)sin(170 * position[axis] + 90 * position[1 - axis]);
}

static void a_cycle_cuts_divergence_at_each_width(void **state)
{
    for (int lanes = 1; lanes <= 16; lanes = lanes == 1 ? 8 : 2 * lanes) {
        World *world = open_world("[domain]\nsize = 1 0.7\ncells = 61\n[wall top]\ntype = open\n", NULL, lanes);
        set_velocity(mac_of(world), checkerboard);
        const double before = rms_divergence(mac_of(world));
        smoke_project(smoke_of(world), 1, true);
        assert_between(rms_divergence(mac_of(world)) / before, 0, 0.03);
        world_destroy(world);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_cycle_cuts_divergence_at_each_width)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
