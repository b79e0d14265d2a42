/* Sunlight through water, under a black sky. */
#include "support/lighting.h"

#define CLEAR_WATER "[water]\n[look]\nwater = 1 1 1\nhaze = 0\ntiles = 0\nglass = 0\nfloor_radius = 1000\n"

static const char *overhead_sun(void)
{
    return write_daylight("noon.hdr", (Daylight){.sun = {1, 1, 1}, .elevation = 90 * DEGREE});
}

typedef struct {
    double mean, deviation;
} Spread;

/* Of the light from the red floor, seen through the surface. What the surface itself reflects is white, and is taken
 * off. */
static Spread floor_light(const LitScene *lit, double level)
{
    enum { SIDE = 60 };
    double sum = 0, squares = 0;
    for (int z = 0; z < SIDE; z++)
        for (int x = 0; x < SIDE; x++) {
            const uint8_t *pixel = lit_pixel(lit, 0.1 + 0.8 * x / SIDE, level, 0.2 + 0.7 * z / SIDE);
            const double light = light_of(pixel, 0) - light_of(pixel, 1);
            sum += light / (SIDE * SIDE);
            squares += light * light / (SIDE * SIDE);
        }
    return (Spread){sum, sqrt(fmax(squares - sum * sum, 0))};
}

/* A mound of water collapses into waves. The surface lets 98% of the light in, and as much out. */
static void waves_move_the_light_and_keep_its_energy(void **state)
{
    static const char pool[] =
        "[domain]\nsize = 1 0.5 1\ncells = 32\n[fill pool]\nbox = 0 0 0 1 0.25 1\n"
        "[fill mound]\nsphere = 0.4 0.25 0.55 0.12\n" CLEAR_WATER "floor = 1 0 0\nripples = 1\n"
        "[view]\nexposure = 0.15\n[orbit]\nyaw = 0\npitch = 60\nlens = 10\ntarget = 0.5 0.25 0.5\n";
    const double through_level_water = 0.15 * 0.98 * 0.98;
    LitScene lit = lit_open(pool, overhead_sun(), "");
    for (int frame = 0; frame < 12; frame++) {
        run_seconds(lit.world, 0.05);
        lit_draw(&lit, drawing_paths[0]);
    }
    for (int path = 0; path < 2; path++) {
        lit_draw(&lit, drawing_paths[path]);
        const Spread light = floor_light(&lit, 0.25);
        assert_near(light.mean / through_level_water, 1, 0.05);
        assert_between(light.deviation / light.mean, 0.15, INFINITY);
    }
    lit_close(&lit);
}

/* A ball of water has its focus a radius beyond it. There stands a table. */
static void caustics_fall_on_an_obstacle(void **state)
{
    static const char lens[] =
        "[domain]\nsize = 1 1 1\ncells = 32\n[fill]\nsphere = 0.5 0.7 0.5 0.2\n"
        "[obstacle table]\nbox = 0.05 0 0.05 0.95 0.3 0.95\ncolour = 1 1 1\nroughness = 1\n" CLEAR_WATER
        "ripples = 0\n[view]\nexposure = 0.2\ndither = off\n"
        "[orbit]\nyaw = 0\npitch = 20\nzoom = 1.8\ntarget = 0.5 0.3 0.5\n";
    for (int path = 0; path < 2; path++) {
        LitScene lit = lit_open(lens, overhead_sun(), drawing_paths[path]);
        lit_draw(&lit, "");
        const double open = light_of(lit_pixel(&lit, 0.87, 0.3, 0.5), 1);
        assert_near(open / 0.2, 1, 0.1);
        assert_between(light_of(lit_pixel(&lit, 0.5, 0.3, 0.5), 1) / open, 2, INFINITY);
        assert_between(light_of(lit_pixel(&lit, 0.66, 0.3, 0.5), 1) / open, 0, 0.5);
        lit_close(&lit);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(waves_move_the_light_and_keep_its_energy),
        cmocka_unit_test(caustics_fall_on_an_obstacle),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
