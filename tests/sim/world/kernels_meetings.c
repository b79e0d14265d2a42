/* A small case of the kernels for moving boundaries, bodies in contact, control and spray. The vector widths must
 * agree. */
#include "support/widths.h"

static const char scene[] = "[domain]\nsize = 1 0.5\ncells = 18\n[water]\n[spray]\ndrops = 100\nfoam = 100\ncalm = 0\n"
                            "[fill]\nbox = 0 0 1 0.22\nvelocity = 1 0.5\n[obstacle arm]\nmesh = boat\n"
                            "fit = 0.1 0.1 0.4 0.3\nspin = 40\n[obstacle cork]\nsphere = 0.7 0.2 0.09\ndensity = 400\n"
                            "[obstacle plank]\nbox = 0.25 0.27 1.01 0.38\ndensity = 2000\n"
                            "[control]\nsphere = 0.5 0.3 0.15\nspacing = 0.1\n";
static const char in_3d[] = "domain.size=1 0.4 0.2;fill.box=0 0 0 1 0.17 1;fill.velocity=1 0.5 0;"
                            "obstacle.arm.fit=0.1 0.1 0 0.4 0.3 0.2;obstacle.cork.sphere=0.7 0.2 0.1 0.09;"
                            "obstacle.plank.box=0.25 0.27 0.02 1.01 0.38 0.18;control.sphere=0.5 0.2 0.1 0.15";

static void play_water(const char *settings, int lanes, Field fields[3])
{
    World *world = open_world(scene, settings, lanes);
    run_steps(world, settings ? 3 : 9);
    /* The plank starts in the wall and in the cork, so the contacts' code has run. */
    if (!settings) assert_true(((LbmFluid *)world->fluid)->bodies->contact_count > 0);
    fields[0] = read_field(world, FIELD_FILL);
    fields[1] = read_field(world, FIELD_VELOCITY);
    fields[2] = read_field(world, FIELD_SOLID);
    world_destroy(world);
}

static void play_smoke(const char *settings, int lanes, Field fields[3])
{
    World *world = open_world("[domain]\nsize = 1 0.5\ncells = 18\nwalls = periodic\n[fill]\nbox = 0 0 1 0.22\n"
                              "dye = 1 1 1\n[obstacle]\nmesh = boat\nfit = 0.1 0.1 0.5 0.4\n[control]\n"
                              "box = 0 0.2 1 0.4\nvelocity = 3 0\n",
                              settings, lanes);
    run_steps(world, 2);
    fields[0] = read_field(world, FIELD_DYE);
    fields[1] = read_field(world, FIELD_VELOCITY);
    fields[2] = read_field(world, FIELD_SOLID);
    world_destroy(world);
}

static void widths_agree(void **state)
{
    check_widths_agree(play_water, NULL, 8);
    check_widths_agree(play_water, in_3d, 16);
    check_widths_agree(play_smoke, NULL, 8);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(widths_agree)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
