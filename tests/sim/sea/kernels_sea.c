/* A small case of every kernel of the sea and of the water's mesh refinement. The vector widths must agree. */
#include "support/pool.h"
#include "support/stage.h"
#include "support/widths.h"

static const char sea[] =
    "[domain]\nsize = 3 0.6 3\ncells = 24\n[sea]\ndepth = 0.4\nrain = 1000\n"
    "[fill]\nsphere = 1.5 -0.4 1.5 1\nvelocity = 0.2 0 0\n[obstacle]\nbox = 0.3 0 0.3 0.6 1 0.6\n";

static void play_sea(const char *settings, int lanes, Field fields[3])
{
    World *world = open_world(sea, settings, lanes);
    for (int frame = 0; frame < 2 && !lbm_of(world); frame++)
        show_camera_picture(world, camera_picture(16, 12, frame, 1), 0.1 * frame);
    run_steps(world, 2);
    for (int k = 0; k < 3; k++) fields[k] = read_field(world, k == 0 && lbm_of(world) ? FIELD_FILL : FIELD_HEIGHT);
    for (size_t i = 0; i < field_cell_count(&fields[2]); i++) fields[2].values[i] *= 10;
    world_destroy(world);
}

static void play_levels(const char *settings, int lanes, Field fields[3])
{
    World *world = open_world("[domain]\nsize = 0.5 1\ncells = 48\n[water]\nlevels = 2\n[fill]\nbox = 0 0 1 0.9\ndye = "
                              "1 0 0\nvelocity = 0.3 0\n",
                              settings, lanes);
    assert_true(lbm_of(world)->tiles.starts[MOST_LEVELS] > lbm_of(world)->tiles.count);
    run_steps(world, 9);
    fields[0] = read_field(world, FIELD_FILL);
    fields[1] = read_field(world, FIELD_VELOCITY);
    fields[2] = read_field(world, FIELD_DYE);
    world_destroy(world);
}

static void widths_agree_on_the_sea(void **state)
{
    check_widths_agree(play_sea, NULL, 8);
    check_widths_agree(play_sea, "sea.coupled=on;sea.size=4 4", 16);
    check_widths_agree(play_sea, "sea.dispersion=off", 8);
    check_widths_agree(play_sea, "sea.coupled=on;sea.size=4 4;sea.dispersion=off", 16);
}

static void widths_agree_on_levels(void **state)
{
    check_widths_agree(play_levels, NULL, 16);
    check_widths_agree(play_levels,
                       "domain.size=1 1.2 0.8;domain.cells=24;fill.box=0 0 0 1 0.9 1;fill.velocity=0.3 0 0", 8);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(widths_agree_on_the_sea),
                                       cmocka_unit_test(widths_agree_on_levels)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
