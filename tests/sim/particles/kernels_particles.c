/* A small case of every kernel of particles, signed distance fields and the outline. The vector widths must agree. */
#include "core/base/numbers.h"
#include "support/cloud.h"

static const char scene[] =
    "[domain]\nsize = 1.5 1\ncells = 9\n[smoke]\ntime_step = 0.1\npressure_cycles = 1\n"
    "[camera]\nforce = 0\nblend = 0\n"
    "[fill]\nbox = 0 0 1 0.5\nvelocity = 1 0.5\ndye = 1 0 1\n"
    "[particles a]\ncount = 70\nsize = 0.1\nstreak = 0.1\nlifetime = 1\nmass = 0.1\ngrip = 0.1\n"
    "axiom = F[+F]F\nby = distance\n"
    "[particles b]\ncount = 30\nsize = 0.1\ntext = i\ncolour = fluid\n"
    "[particles c]\ncount = 30\nsize = 0.1\noutline = on\ncolour = camera\n"
    "[layer particles]\n[layer c]\nblend = cover\n";

static Picture play(int lanes)
{
    World *world = open_world(scene, NULL, lanes);
    for (int frame = 0; frame < 2; frame++)
        show_camera_picture(world, camera_picture(21, 14, 5 * frame, 1), 0.1 * frame);
    run_steps(world, 1);
    const Picture picture = draw_world(world, 33, 22, false);
    world_destroy(world);
    return picture;
}

static void widths_agree(void **state)
{
    const Picture narrow = play(1);
    for (int lanes = 8; lanes <= 16; lanes += 8) {
        const Picture wide = play(lanes);
        const PictureGap gap = picture_gap(&narrow, &wide);
        assert_between(gap.brightness, 10, 200);
        assert_between(gap.largest, 0, 3);
        free(wide.rgba);
    }
    free(narrow.rgba);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(widths_agree)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
