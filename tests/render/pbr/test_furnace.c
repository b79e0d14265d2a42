/* The white furnace test: what absorbs no light cannot be told from an even environment. */
#include "support/lighting.h"

/* A drop and a block of water, and a ball beside them. The block reflects rays totally. */
static const char furnace[] =
    "[domain]\nsize = 2 1 1\ncells = 40\nwalls = none\n[water]\n"
    "[fill drop]\nsphere = 0.35 0.5 0.5 0.27\n[fill block]\nbox = 0.8 0.25 0.3 1.2 0.75 0.7\n"
    "[obstacle ball]\nsphere = 1.65 0.5 0.5 0.27\ncolour = 1 1 1\nroughness = 1\n"
    "[look]\nwater = 1 1 1\nhaze = 0\n[view]\ndither = off\nexposure = 0.4\n[orbit]\nzoom = 1.4\n";

static void clear_water_and_a_white_rough_ball_vanish(void **state)
{
    const double shown = 2 * 0.4;
    const char *white = write_daylight("white.hdr", (Daylight){.sky = 2});
    for (int path = 0; path < 2; path++) {
        LitScene lit = lit_open(furnace, white, drawing_paths[path]);
        lit_draw(&lit, "");
        double darkest = INFINITY, brightest = 0;
        for (size_t i = 0; i < picture_bytes(&lit.picture); i += 4)
            for (int k = 0; k < 3; k++) {
                darkest = fmin(darkest, light_of(lit.picture.rgba + i, k));
                brightest = fmax(brightest, light_of(lit.picture.rgba + i, k));
            }
        assert_near(darkest / shown, 1, 0.02);
        assert_near(brightest / shown, 1, 0.02);

        /* They were drawn: only the background is left out of a transparent picture. */
        lit_capture(&lit, true);
        static const double middles[] = {0.35, 1, 1.65};
        for (int i = 0; i < COUNT_OF(middles); i++) assert_int_equal(lit_pixel(&lit, middles[i], 0.5, 0.5)[3], 255);
        assert_memory_equal(lit.picture.rgba, "\0\0\0\0", 4);
        lit_close(&lit);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(clear_water_and_a_white_rough_ball_vanish)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
