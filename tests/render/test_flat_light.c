/* Shafts of light and flame fronts in 2D. */
#include <stdlib.h>

#include "support/stage.h"

enum { SIDE = 160 };

static Picture draw_after(const char *scene, const char *settings, int steps)
{
    World *world = open_world(scene, settings, 0);
    run_steps(world, steps);
    const Picture picture = draw_world(world, SIDE, SIDE, false);
    world_destroy(world);
    return picture;
}

static void a_shaft_points_away_from_its_source(void **state)
{
    const Picture picture = draw_after("[domain]\nsize = 1 1\ncells = 64\n[fill]\nsphere = 0.4 0.5 0.06\ndye = 6 6 6\n"
                                       "[view]\ndither = off\nbackground = 0 0 0\nshafts = 1\nshafts_from = 0.1 0.5\n",
                                       NULL, 1);
    assert_between(pixel_at(&picture, 0.6, 0.5)[0], 30, 255);
    assert_between(pixel_at(&picture, 0.2, 0.5)[0], 0, 3);
    assert_between(pixel_at(&picture, 0.4, 0.2)[0], 0, 3);
    free(picture.rgba);
}

/* Those of a row through the flame's stem that are neither dark nor as bright as its middle. */
static int edge_pixels(Picture picture)
{
    const int middle = pixel_at(&picture, 0.5, 0.5)[0];
    assert_between(middle, 100, 255);
    int count = 0;
    for (int x = 0; x < SIDE; x++) {
        const int value = pixel_at(&picture, (x + 0.5) / SIDE, 0.5)[0];
        count += value > 0.1 * middle && value < 0.9 * middle;
    }
    free(picture.rgba);
    return count;
}

/* The fire's cells are a quarter as wide as the flow's. */
static void a_fine_flame_has_a_front_less_than_half_as_wide(void **state)
{
    const char *fire = "[domain]\nsize = 1 1\ncells = 40\nwalls = open\n[smoke]\ndye_cells = 160\ntime_step = 1/60\n"
                       "[emitter]\nsphere = 0.5 0.15 0.1\nfuel = 1\ntemperature = 1200\n"
                       "[layer fire]\ngradient = 0 0 0 | 1 1 1\n[view]\ndither = off\nbackground = 0 0 0\n";
    const int coarse = edge_pixels(draw_after(fire, "layer.fire.show=temperature", 30));
    assert_between(edge_pixels(draw_after(fire, "layer.fire.show=temperature;fire.detail=on", 30)), 0, coarse / 2.0);
    assert_between(edge_pixels(draw_after(fire, "layer.fire.show=flame;fire.detail=on", 30)), 0, coarse / 2.0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_shaft_points_away_from_its_source),
        cmocka_unit_test(a_fine_flame_has_a_front_less_than_half_as_wide),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
