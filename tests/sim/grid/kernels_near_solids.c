/* A small case of every kernel that keeps things from crossing walls. The vector widths must agree. */
#include <string.h>

#include "support/cloud.h"

static const char scene[] =
    "[domain]\nsize = 1.1 0.8\ncells = 11\n[wall left]\ntype = periodic\n[wall right]\ntype = periodic\n"
    "[smoke]\ntime_step = 0.1\npressure_cycles = 1\ndye_cells = 17\n[fire]\nsoot = 1 1 1\n"
    "[fill]\nbox = 0 0 0.4 0.8\nvelocity = 1.3 0.2\ndye = 1 0 1\nfuel = 1\ntemperature = 1500\n"
    "[obstacle]\nbox = 0.52 0.1 0.53 0.73\nangle = 33\nspin = 50\n"
    "[tracers]\ncount = 8\n[particles]\ncount = 8\nmass = 0.1\nspring = 0\nsphere = 0.42 0.4 0.04\n";

static World *play(int lanes)
{
    World *world = open_world(scene, NULL, lanes);
    run_steps(world, 2);
    return world;
}

static void widths_agree(void **state)
{
    World *narrow = play(1), *wide = play(8);
    const Field dyes[2] = {read_field(narrow, FIELD_DYE), read_field(wide, FIELD_DYE)};
    assert_between(field_sum(&dyes[0], 0), 10, 1000);
    /* Oclgrind misreads vector masks, so there a wide run is only watched for bad addresses and races. */
    const bool trusts_wide = !strstr(shared_compute(1)->device.name, "Oclgrind");
    if (trusts_wide) assert_between(largest_difference(&dyes[0], &dyes[1]), 0, 1e-3);
    float *clouds[2] = {read_cloud(narrow), read_cloud(wide)};
    for (int i = 0; i < 16 && trusts_wide; i++)
        assert_near(particle_value(clouds[0], i / 2, i % 2), particle_value(clouds[1], i / 2, i % 2), 1e-4);
    for (int i = 0; i < 2; i++) free(dyes[i].values), free(clouds[i]);
    world_destroy(narrow);
    world_destroy(wide);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(widths_agree)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
