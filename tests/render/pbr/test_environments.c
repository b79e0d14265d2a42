/* What each kind of environment does to a scene. */
#include "support/lighting.h"
#include "support/visitor.h"

static const char tank[] = "[domain]\nsize = 1 1 1\ncells = 16\n[water]\n[fill]\nbox = 0 0 0 1 0.5 1\n"
                           "[look]\npath = fast\n[view]\ndither = off\n";

static void the_built_in_ones_light_a_glass_tank_each_in_its_way(void **state)
{
    static const char *const names[] = {"studio", "day", "sunset", "night"};
    Picture pictures[COUNT_OF(names)];
    for (int i = 0; i < COUNT_OF(names); i++) {
        LitScene lit = lit_open(tank, names[i], "view.tone_map=on");
        lit_draw(&lit, "");
        assert_between(lit_pixel(&lit, 1.2, 0, 0.8)[2], 10, 254);
        pictures[i] = copy_of_picture(&lit.picture);
        for (int other = 0; other < i; other++) assert_between(levels_apart(&pictures[i], &pictures[other]), 5, 255);
        lit_close(&lit);
    }
    for (int i = 0; i < COUNT_OF(names); i++) free(pictures[i].rgba);
}

/* A matt floor has the radiance albedo × (sky + sun × sin elevation). A ball's shadow is height / tan elevation away.
 */
static void the_sun_is_taken_from_a_panorama(void **state)
{
    const Daylight daylight = {.sky = 0.1, .sun = {1.2, 0.8, 0.4}, .elevation = 40 * DEGREE};
    LitScene lit = lit_open(tank, write_daylight("sun.hdr", daylight),
                            "fill.box=0 0 0 0.1 0.1 0.1;obstacle.sphere=0.8 0.4 0.5 0.1;look.sun_yaw=90;look.glass=0;"
                            "look.tiles=0;look.floor=1 1 1;look.floor_roughness=1;look.floor_radius=1000");
    lit_draw(&lit, "");
    for (int k = 0; k < 3; k++) {
        const double lit_floor = daylight.sky + daylight.sun[k] * sin(daylight.elevation);
        assert_near(light_of(lit_pixel(&lit, 0.4, 0, 0.9), k) / lit_floor, 1, 0.06);
        assert_near(light_of(lit_pixel(&lit, 0.8 - 0.4 / tan(daylight.elevation), 0, 0.5), k), daylight.sky, 0.015);
    }
    lit_close(&lit);
}

/* The floor is black, so the water shows only what it reflects. */
static void water_reflects_the_cameras_picture(void **state)
{
    LitScene lit = lit_open(tank, "camera", "camera.use=on;look.floor=0 0 0;look.haze=0;look.sun=0 0 0;orbit.pitch=15");
    for (int channel = 0; channel < 2; channel++) {
        const Picture picture = {64, 36, malloc((size_t)64 * 36 * 4)};
        for (size_t i = 0; i < picture_bytes(&picture); i++)
            picture.rgba[i] = (int)(i % 4) == channel || i % 4 == 3 ? 255 : 0;
        show_camera_picture(lit.world, picture, 1.0 / 30);
        run_steps(lit.world, 1);
        lit_draw(&lit, "");
        const uint8_t *water = lit_pixel(&lit, 0.5, 0.5, 0.5);
        assert_between(water[channel] - water[1 - channel], 60, 255);
    }
    lit_close(&lit);
}

static void a_red_shirt_shows_through_grey_tones(void **state)
{
    LitScene lit = lit_open(tank, "studio",
                            "camera.use=on;camera.force=0;camera.reflection=1;camera.tones=0 0 0 | 1 1 1;"
                            "fill.box=0 0 0 1 0.9 1;orbit.zoom=2");
    for (int own = 0; own < 2; own++) {
        Error error;
        assert_ok(world_set(lit.world, own ? "camera.own_colours=1" : "camera.own_colours=0", &error), error);
        show_visitor(lit.world, (Pose){.size = 0.9}, 0.3);
        lit_draw(&lit, "");
        int red = 0;
        for (size_t i = 0; i < picture_bytes(&lit.picture); i += 4)
            red += lit.picture.rgba[i] > lit.picture.rgba[i + 1] + 30;
        assert_between(red, own ? 100 : 0, own ? INFINITY : 0);
    }
    lit_close(&lit);
}

/* Each of these has shaders of its own. In the dark they show nothing, so the environment is all that lights them. */
static void spray_milk_and_a_vessel_take_their_light_from_it(void **state)
{
    LitScene lit =
        lit_open(tank, "day",
                 "fill.box=0 0 0 0.4 0.8 1;look.material=milk;spray.drops=100;spray.foam=100;spray.calm=0.05;"
                 "obstacle.mesh=boat;obstacle.fit=0.5 0.5 0.2 0.95 0.9 0.8;obstacle.clear=on");
    run_seconds(lit.world, 0.6);
    const Picture black = {SHOT_WIDTH, SHOT_HEIGHT, calloc((size_t)SHOT_WIDTH * SHOT_HEIGHT, 4)};
    lit_draw(&lit, "");
    assert_between(levels_apart(&lit.picture, &black), 100, 255);
    lit_draw(&lit, "look.environment_strength=0");
    assert_between(levels_apart(&lit.picture, &black), 0, 0.1);
    free(black.rgba);
    lit_close(&lit);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_built_in_ones_light_a_glass_tank_each_in_its_way),
        cmocka_unit_test(the_sun_is_taken_from_a_panorama),
        cmocka_unit_test(spray_milk_and_a_vessel_take_their_light_from_it),
        cmocka_unit_test(water_reflects_the_cameras_picture),
        cmocka_unit_test(a_red_shirt_shows_through_grey_tones),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
