/* Smoke and fire that an environment lights. */
#include "support/lighting.h"

/* The fast path stacks slices across whichever axis the view runs along. */
static void a_ball_of_smoke_looks_alike_along_each_axis(void **state)
{
    static const char cloud[] = "[domain]\nsize = 1 1 1\ncells = 32\nwalls = periodic\n"
                                "[fill]\nsphere = 0.5 0.5 0.5 0.3\ndye = 0.5 0.2 0.1\n[look]\ndye = 4\npath = fast\n"
                                "[orbit]\nyaw = 0\npitch = 0\nlens = 8\ntarget = 0.5 0.5 0.5\n[view]\ndither = off\n";
    static const char *const views[] = {"orbit.yaw=0", "orbit.yaw=90", "orbit.yaw=-90", "orbit.yaw=0;orbit.pitch=85"};
    LitScene lit = lit_open(cloud, write_daylight("white.hdr", (Daylight){.sky = 0.8}), "");
    const double opacity = 1 - exp(-4 * 0.5 * 0.6);
    double first = 0;
    for (int i = 0; i < COUNT_OF(views); i++) {
        lit_draw(&lit, views[i]);
        const double light = light_of(lit_pixel(&lit, 0.5, 0.5, 0.5), 1);
        if (i == 0) first = light;
        assert_near(light / first, 1, 0.1);
        lit_capture(&lit, true);
        assert_near(lit_pixel(&lit, 0.5, 0.5, 0.5)[3] / 255.0, opacity, 0.03);
        assert_int_equal(lit.picture.rgba[3], 0);
    }
    lit_close(&lit);
}

static void fire_makes_embers_glow_and_bends_the_view(void **state)
{
    static const char hearth[] =
        "[domain]\nsize = 1 1 1\ncells = 24\n[smoke]\n[fill]\nsphere = 0.5 0.3 0.5 0.3\ntemperature = 1800\n"
        "[obstacle log]\nbox = 0.2 0 0.5 0.8 0.2 0.7\npattern = wood\n[layer temperature]\nrange = 500 2100\n"
        "[look]\nflames = 0.5\nfloor_pattern = stone\n[view]\ndither = off\n";
    for (int path = 0; path < 2; path++) {
        LitScene lit = lit_open(hearth, "studio", drawing_paths[path]);
        lit_draw(&lit, "");
        Picture before = copy_of_picture(&lit.picture);
        const double cold = light_of(lit_pixel(&lit, 0.5, 0.15, 0.7), 0);
        lit_draw(&lit, "look.embers=5");
        assert_between(light_of(lit_pixel(&lit, 0.5, 0.15, 0.7), 0), cold + 0.02, 1);
        if (path == 0) {
            memcpy(before.rgba, lit.picture.rgba, picture_bytes(&before));
            lit_draw(&lit, "look.heat_haze=5");
            assert_between(levels_apart(&before, &lit.picture), 0.005, 5);
            assert_memory_equal(before.rgba, lit.picture.rgba, 4);
        }
        free(before.rgba);
        lit_close(&lit);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_ball_of_smoke_looks_alike_along_each_axis),
        cmocka_unit_test(fire_makes_embers_glow_and_bends_the_view),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
