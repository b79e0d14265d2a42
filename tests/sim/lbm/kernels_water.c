/* A small case of every water kernel. The vector widths must agree. */
#include "sim/lbm/tile_update.h"
#include "support/pool.h"
#include "support/stage.h"
#include "support/widths.h"

static const char scene[] = "[domain]\nsize = 1 0.5\ncells = 18\nwalls = part-slip\n[wall right]\ntype = open\n[wall "
                            "bottom]\nvelocity = 0.1 0\n"
                            "[water]\nsurface_tension = 1\n[fill]\nbox = 0 0 1 0.22\nvelocity = 1 0\ndye = 1 0 "
                            "0\n[obstacle]\nsphere = 0.5 0 0.1\n"
                            "[emitter]\nsphere = 0.3 0.35 0.06\nvelocity = 0 -1\n[sink]\nbox = 0.7 0 0.8 "
                            "0.1\n[pump]\nbox = 0.1 0 0.2 0.2\nvelocity = 0 1\n";
static const char in_3d[] = "domain.size=1 0.4 0.17;wall.bottom.velocity=0.1 0 0;fill.box=0 0 0 1 0.17 "
                            "1;fill.velocity=1 0 0;obstacle.sphere=0.5 0 0 0.1;"
                            "emitter.sphere=0.3 0.3 0.1 0.06;emitter.velocity=0 -1 0;sink.box=0.7 0 0 0.8 0.1 "
                            "1;pump.box=0.1 0 0 0.2 0.2 1;pump.velocity=0 1 0;"
                            "wall.back.type=periodic;wall.front.type=periodic";

static void play(const char *settings, int lanes, Field fields[3])
{
    Error error;
    World *world = open_world(scene, settings, lanes);
    for (int frame = 0; frame < 2 && !settings; frame++)
        show_camera_picture(world, camera_picture(16, 12, frame, 1), 0.1 * frame);
    run_steps(world, 2);
    assert_ok(tile_update_warm_up(lbm_of(world), &error), error);
    run_steps(world, 1);
    fields[0] = read_field(world, FIELD_FILL);
    fields[1] = read_field(world, FIELD_VELOCITY);
    fields[2] = read_field(world, FIELD_SOLID);
    assert_non_null(
        lbm_read_block(lbm_of(world), BLOCK_APPEARANCE, (const int[3]){-1, -1, 0}, (const int[3]){5, 5, 1}));
    world_destroy(world);
}

static void widths_agree_in_2d(void **state)
{
    check_widths_agree(play, NULL, 8);
}

static void widths_agree_in_3d(void **state)
{
    check_widths_agree(play, in_3d, 16);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(widths_agree_in_2d), cmocka_unit_test(widths_agree_in_3d)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
