/* 2D water, read back from pictures. */
#include <stdlib.h>

#include "core/base/numbers.h"
#include "support/stage.h"

enum { SIDE = 320 }; /* ten pixels for each cell */

static const char pool[] =
    "[domain]\nsize = 1 1\ncells = 32\n[water]\ncolour = on\n[fill]\nbox = 0 0 1 0.5\n[view]\ndither = off\n";

static Picture draw(const char *settings, bool transparent)
{
    World *world = open_world(pool, settings, 0);
    const Picture picture = draw_world(world, SIDE, SIDE, transparent);
    world_destroy(world);
    return picture;
}

static double light_at(const Picture *picture, double x, double y)
{
    return srgb_to_linear(pixel_at(picture, x, y)[1] / 255.0);
}

static void a_disc_is_round_and_its_edge_is_lit(void **state)
{
    const Picture picture = draw("fill.box=none;fill.sphere=0.5 0.5 0.3", false);
    double least = SIDE, most = 0;
    for (int degrees = 0; degrees < 360; degrees += 5) {
        const double x = cos(degrees * M_PI / 180) / SIDE, y = sin(degrees * M_PI / 180) / SIDE;
        int radius = SIDE / 2 - 1;
        while (radius > 0 && light_at(&picture, 0.5 + radius * x, 0.5 + radius * y) < 0.02) radius--;
        least = fmin(least, radius), most = fmax(most, radius);
        assert_true(light_at(&picture, 0.5 + (radius - 2) * x, 0.5 + (radius - 2) * y) >
                    light_at(&picture, 0.5 + (radius - 15) * x, 0.5 + (radius - 15) * y));
    }
    assert_between(most - least, 0, 3);
    assert_near(least, 0.3 * SIDE, 3);
    free(picture.rgba);
}

static void water_darkens_with_depth_and_shows_its_dye(void **state)
{
    const Picture picture = draw("look.ripples=0;fill.amber.sphere=0.2 0.3 0.12;fill.amber.dye=1 0.4 0.1", true);
    assert_true(light_at(&picture, 0.7, 0.6) > 1.5 * light_at(&picture, 0.7, 0.95));
    const uint8_t *dyed = pixel_at(&picture, 0.2, 0.7);
    assert_true(dyed[0] > dyed[1] + 30 && dyed[1] > dyed[2] + 30 && dyed[3] > 220);
    assert_memory_equal(pixel_at(&picture, 0.5, 0.2), "\0\0\0\0", 4);
    free(picture.rgba);
}

static void colour_maps_lie_inside_the_water(void **state)
{
    const Picture pressure = draw("layer.pressure.gradient=grey;layer.pressure.range=0 5000", false);
    assert_near(5000 * light_at(&pressure, 0.5, 0.8), 9810 * 0.3, 100);
    free(pressure.rgba);

    const Picture speed = draw("fill.velocity=0.3 0.4;layer.velocity.gradient=grey;layer.velocity.range=-1 1", false);
    assert_near(light_at(&speed, 0.5, 0.75), 0.75, 0.02);
    assert_near(light_at(&speed, 0.5, 0.25), 0, 0);
    free(speed.rgba);

    /* Water that runs to the right below and to the left above turns anticlockwise: 1 m/s across two cells. */
    const Picture spin = draw("fill.velocity=-0.5 0;fill.low.box=0 0 1 0.25;fill.low.velocity=0.5 0;"
                              "layer.vorticity.gradient=grey;layer.vorticity.range=-32 32",
                              false);
    assert_between(light_at(&spin, 0.5, 0.75), 0.7, 0.76);
    assert_near(light_at(&spin, 0.5, 0.9), 0.5, 0.01);
    free(spin.rgba);
}

static void the_camera_is_seen_behind_the_water(void **state)
{
    World *world = open_world(pool, "layer.camera.strength=1;look.haze=0", 0);
    const Picture grey = camera_picture(64, 64, 0, 1);
    for (size_t i = 0; i < picture_bytes(&grey); i++) grey.rgba[i] = i % 4 == 3 ? 255 : 200;
    show_camera_picture(world, grey, 0);
    const Picture picture = draw_world(world, SIDE, SIDE, false);
    const uint8_t *air = pixel_at(&picture, 0.5, 0.2), *water = pixel_at(&picture, 0.5, 0.8);
    assert_near(air[0], 200, 1);
    assert_true(water[0] < 130 && water[2] > 150 && water[2] < 200);
    free(picture.rgba);
    world_destroy(world);
}

static void a_vessel_is_drawn_hollow(void **state)
{
    const Picture picture = draw("obstacle.box=0.2 0.6 0.8 0.9;obstacle.hollow=0.05;view.obstacles=0 1 0", false);
    static const double positions[][3] = {
        {0.225, 0.2, 1}, {0.5, 0.375, 1}, {0.5, 0.25, 0}, {0.5, 0.12, 0}, {0.225, 0.05, 0}};
    for (int i = 0; i < COUNT_OF(positions); i++)
        assert_near(light_at(&picture, positions[i][0], positions[i][1]), positions[i][2], 0.01);
    free(picture.rgba);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_disc_is_round_and_its_edge_is_lit),
        cmocka_unit_test(water_darkens_with_depth_and_shows_its_dye),
        cmocka_unit_test(colour_maps_lie_inside_the_water),
        cmocka_unit_test(the_camera_is_seen_behind_the_water),
        cmocka_unit_test(a_vessel_is_drawn_hollow),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
