/* A small case of the kernels that bring a liquid's flow to the particles. The vector widths must agree. */
#include "core/base/numbers.h"
#include "support/cloud.h"
#include "support/pool.h"

#define PARTICLES "[particles]\ncount = 20\nspring = 0\n[tracers]\ncount = 20\n"

static void widths_agree(void **state)
{
    static const char *const scenes[] = {
        "[domain]\nsize = 1 0.7\ncells = 9\n[levelset]\ntime_step = 0.02\npressure_cycles = 1\n"
        "[fill]\nbox = 0 0 0.6 0.4\ndye = 1 0 0\n" PARTICLES,
        "[domain]\nsize = 1 0.4 0.7\ncells = 9\n[sea]\ndepth = 0.2\n[fill]\nbox = 0 0 0 0.5 0.3 0.7\n" PARTICLES};
    for (int i = 0; i < COUNT_OF(scenes); i++) {
        double travelled[2] = {0};
        for (int wide = 0; wide < 2; wide++) {
            World *world = open_world(scenes[i], i == 0 ? "particles.colour=fluid" : NULL, wide ? 8 : 1);
            run_steps(world, 1);
            float *cloud = read_cloud(world);
            for (int particle = 0; particle < 20; particle++)
                travelled[wide] += distance_from_home(world, cloud, particle);
            free(cloud);
            world_destroy(world);
        }
        /* Those in the air fall at 1.4 m/s or more, for 1/60 s or more. */
        assert_between(travelled[0], 0.05, 2);
        assert_near(travelled[1], travelled[0], 1e-4);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(widths_agree)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
