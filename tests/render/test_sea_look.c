/* Pictures of the sea, of glass and of spray. */
#include <stdlib.h>

#include "support/spray.h"
#include "support/stage.h"

enum { WIDTH = 160, HEIGHT = 90 };

static Picture picture_of(const char *source, const char *settings, double seconds)
{
    World *world = open_world(source, settings, 0);
    run_until(world, seconds);
    const Picture picture = draw_world(world, WIDTH, HEIGHT, false);
    world_destroy(world);
    return picture;
}

/* The share of pixels that differ plainly. Frees both. */
static double share_changed(Picture a, Picture b)
{
    int changed = 0;
    for (size_t i = 0; i < picture_bytes(&a); i += 4) changed += abs(a.rgba[i + 1] - b.rgba[i + 1]) > 12;
    free(a.rgba);
    free(b.rgba);
    return (double)changed / (WIDTH * HEIGHT);
}

static void the_open_sea_is_blue_under_a_lighter_sky(void **state)
{
    static const char daylight[] = "orbit.pitch=8;orbit.zoom=0.55;view.contrast=0;look.environment=none;"
                                   "look.water=0.0000001 0.01 0.03;look.backdrop=0.75 0.95 1.15;look.sky=0.15 0.5 1.3;"
                                   "look.ripples=0.22;look.sun_yaw=62;look.sun_pitch=24";
    const Picture picture = picture_of("open-sea", daylight, 0.1);
    const uint8_t *sky = pixel_at(&picture, 0.1, 0.03), *sea = pixel_at(&picture, 0.1, 0.95);
    assert_true(sea[2] > sea[0] + 10);
    assert_true(sky[1] > sea[1] + 20);
    free(picture.rgba);
}

#define TANK "[domain]\nsize = 1 1 1\ncells = 16\n[water]\n[fill]\nbox = 0 0 0 1 0.2 1\n"
#define GLASS "obstacle.mesh=glass;obstacle.fit=0.1 0.2 0.1 0.9 1 0.9;view.obstacles=0 1 0"

static void a_clear_obstacle_shows_but_hides_less(void **state)
{
    const double solid = share_changed(picture_of(TANK, NULL, 0), picture_of(TANK, GLASS, 0));
    const double clear = share_changed(picture_of(TANK, NULL, 0), picture_of(TANK, GLASS ";obstacle.clear=on", 0));
    assert_between(solid, 0.02, 0.5);
    assert_between(clear, 0.001, 0.8 * solid);
}

static void flat_spray_is_drawn_where_there_is_some(void **state)
{
    World *world = open_world("[domain]\nsize = 1.6 0.9\ncells = 96\n[water]\n[spray]\ndrops = 4\nfoam = 4\n"
                              "[fill]\nbox = 0 0 0.5 0.8\n",
                              NULL, 0);
    run_until(world, 1.2);
    assert_true(count_spray(world, ANY_SPRAY) > 20);
    const Picture with = draw_world(world, WIDTH, HEIGHT, false);
    place_spray(world, NULL, 0);
    assert_between(share_changed(with, draw_world(world, WIDTH, HEIGHT, false)), 0.001, 0.3);
    world_destroy(world);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_open_sea_is_blue_under_a_lighter_sky),
        cmocka_unit_test(a_clear_obstacle_shows_but_hides_less),
        cmocka_unit_test(flat_spray_is_drawn_where_there_is_some),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
