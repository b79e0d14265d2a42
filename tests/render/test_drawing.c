/* Layers, light and alpha, read back from pictures. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/numbers.h"
#include "io/video/image.h"
#include "render/renderer.h"
#include "support/stage.h"

/* Dye in the upper left quarter. */
static const char quarter[] = "[domain]\nsize = 2 1\ncells = 32\ngravity = 0 0\n[view]\ndither = off\n"
                              "[fill]\nbox = 0 0.5 1 1\ndye = 0.5 0.2 0.02\ntemperature = 393\n";

static double to_byte(double light)
{
    return 255 * (light < 0.0031308 ? 12.92 * light : 1.055 * pow(light, 1 / 2.4) - 0.055);
}

static Picture draw(const char *settings, int width, int height, bool transparent)
{
    World *world = open_world(quarter, settings, 0);
    const Picture picture = draw_world(world, width, height, transparent);
    world_destroy(world);
    return picture;
}

static void assert_light(const Picture *picture, double x, double y, double red, double green, double blue)
{
    assert_near(pixel_at(picture, x, y)[0], to_byte(red), 1);
    assert_near(pixel_at(picture, x, y)[1], to_byte(green), 1);
    assert_near(pixel_at(picture, x, y)[2], to_byte(blue), 1);
}

static void expect(const char *settings, double x, double y, double red, double green, double blue)
{
    const Picture picture = draw(settings, 128, 64, false);
    assert_light(&picture, x, y, red, green, blue);
    free(picture.rgba);
}

static void dye_is_linear_light_in_its_place_at_any_size(void **state)
{
    for (int width = 32; width <= 1000; width = width * 3 + 2) {
        const Picture picture = draw(NULL, width, width / 2, false);
        assert_light(&picture, 0.25, 0.25, 0.5, 0.2, 0.02);
        assert_light(&picture, 0.25, 0.75, 0, 0, 0);
        assert_light(&picture, 0.75, 0.25, 0, 0, 0);
        free(picture.rgba);
    }
}

static void other_shapes_get_borders_or_are_cropped(void **state)
{
    const Picture contained = draw("view.background=0 0 1", 100, 100, false),
                  covered = draw("view.fit=cover", 100, 100, false);
    assert_light(&contained, 0.25, 0.2, 0, 0, 1);
    assert_light(&contained, 0.75, 0.3, 0, 0, 1);
    assert_light(&covered, 0.02, 0.02, 0.5, 0.2, 0.02);
    free(contained.rgba);
    free(covered.rgba);
}

static void vividness_takes_out_grey_and_keeps_the_peak(void **state)
{
    expect("view.vividness=0.5;fill.dye=0.6 0.5 0.4", 0.25, 0.25, 0.6, 0.45, 0.3);
    expect("view.vividness=0.9;fill.dye=0.3 0.3 0.3", 0.25, 0.25, 0.3, 0.3, 0.3);
    expect("view.vividness=0.9", 0.75, 0.75, 0, 0, 0);
}

static void gradients_repeat_there_and_back(void **state)
{
    /* The dye's mean is 0.24. */
    expect("layer.gradient=grey;layer.range=0 1;layer.repeats=2", 0.25, 0.25, 0.48, 0.48, 0.48);
    expect("layer.gradient=grey;layer.range=0 1;layer.repeats=5", 0.25, 0.25, 0.8, 0.8, 0.8);
    expect("layer.gradient=grey;layer.range=0 0.2;layer.repeats=2", 0.25, 0.25, 0.4, 0.4, 0.4);
}

static void contours_keep_their_number_and_width_at_any_size(void **state)
{
    for (int width = 256; width <= 512; width *= 2) {
        const Picture picture = draw("fill.box=1 0 2 1;fill.feather=1;fill.dye=1 1 1;layer.range=0 1;"
                                     "layer.gradient=0.2 0.2 0.2;layer.contours=7",
                                     width, width / 2, false);
        int lines = 0, bright = 0;
        for (int x = 1; x < width; x++) {
            const uint8_t *pixel = pixel_at(&picture, (x + 0.5) / width, 0.5);
            bright += pixel[0] > to_byte(0.2);
            lines += pixel[0] > to_byte(0.2) && pixel[-4] <= to_byte(0.2);
        }
        assert_int_equal(lines, 7);
        assert_between(bright, 7, 14);
        free(picture.rgba);
    }
}

static void layers_add_subtract_and_cover(void **state)
{
    expect("layer.dye.blend=absorb;view.background=1 1 0.5", 0.25, 0.25, exp(-0.5), exp(-0.2), 0.5 * exp(-0.02));
    expect("layer.dye.strength=0.5;view.background=0.1 0.1 0.1", 0.25, 0.25, 0.35, 0.2, 0.11);
    expect("layer.dye.blend=subtract;view.background=1 1 1", 0.25, 0.25, 0.5, 0.8, 0.98);
    expect("layer.dye.blend=cover;view.background=0 0 1", 0.25, 0.25, 0.5, 0.2, 0.52);
    expect("layer.dye.tint=1 1 0;layer.temperature.gradient=grey;layer.temperature.range=293 "
           "1293;layer.temperature.blend=subtract",
           0.25, 0.25, 0.4, 0.1, 0);
    expect("obstacle.sphere=0.5 0.75 0.1;view.obstacles=0 1 0", 0.25, 0.25, 0, 1, 0);
    expect("layer.gradient=0 0 0|0.12 1 0 0|0.36 0 1 0|0 0 1", 0.25, 0.25, 0.5, 0.5, 0);
}

static void named_gradients_have_their_colours(void **state)
{
    const Picture viridis = draw("layer.temperature.gradient=viridis", 128, 64, false);
    assert_memory_equal(pixel_at(&viridis, 0.25, 0.25), "\xfd\xe7\x25", 3);
    assert_memory_equal(pixel_at(&viridis, 0.75, 0.75), "\x44\x01\x54", 3);
    free(viridis.rgba);

    /* CIE illuminant A, a black body of 2856 K, is 1.845, 0.826, 0.233 in linear sRGB. */
    Gradient gradient;
    Error error;
    float colour[3];
    assert_ok(gradient_parse("black-body", &gradient, &error), error);
    gradient_colour(&gradient, (2856 - 800) / 2400.0, colour);
    assert_near(colour[1] / colour[0], 0.826 / 1.845, 0.015);
    assert_near(colour[2] / colour[0], 0.233 / 1.845, 0.015);
}

static float swirl(const double position[3], int axis)
{
    return (float)(axis == 0 ? sin(M_PI * position[0]) * cos(M_PI * position[1])
                             : -cos(M_PI * position[0]) * sin(M_PI * position[1]));
}

static void flow_fields_are_shown_in_their_units(void **state)
{
    static const struct {
        const char *settings;
        double x, y, value;
    } cases[] = {
        {"layer.show=velocity;layer.range=0 2", 0.25, 0.25, 0.707 / 2},
        {"layer.show=vorticity;layer.range=-10 10", 0.25, 0.5, 0.5 + 2 * M_PI / 20},
        {"layer.show=pressure;layer.range=-1 1", 0.25, 0.5, 0.5 - 0.6 / 2},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        char settings[128];
        snprintf(settings, sizeof settings, "%s;layer.gradient=grey;domain.walls=free-slip", cases[i].settings);
        World *world = open_world(quarter, settings, 0);
        set_velocity(mac_of(world), swirl);
        run_steps(world, 3);
        const Picture picture = draw_world(world, 256, 128, false);
        assert_near(pixel_at(&picture, cases[i].x, cases[i].y)[1], to_byte(cases[i].value), 4);
        free(picture.rgba);
        world_destroy(world);
    }
}

static void pictures_and_the_camera_lie_upright(void **state)
{
    Error error;
    const Picture source = camera_picture(200, 100, 0, 1);
    memset(source.rgba, 255, picture_bytes(&source) / 5); /* a white sky */
    assert_ok(image_write_png(scratch_path("back.png"), &source, false, &error), error);
    char settings[256];
    snprintf(settings, sizeof settings, "layer.picture=%s", scratch_path("back.png"));
    const Picture back = draw(settings, 200, 100, false);
    for (size_t i = 0; i < picture_bytes(&source); i++) assert_near(back.rgba[i], source.rgba[i], 1);
    free(back.rgba);

    World *world = open_world(quarter, "layer.camera.strength=1", 0);
    show_camera_picture(world, source, 0);
    const Picture mirrored = draw_world(world, 200, 100, false);
    assert_light(&mirrored, 0.5, 0.1, 1, 1, 1);
    assert_true(pixel_at(&mirrored, 0.1, 0.8)[0] == 0 && pixel_at(&mirrored, 0.9, 0.8)[2] == 0);
    free(mirrored.rgba);
    world_destroy(world);
}

static void tracers_are_drawn_where_they_are(void **state)
{
    World *world = open_world(quarter, "tracers.count=1;layer.tracers.size=0.1", 0);
    const float speck[3] = {0.8F, 0.3F, 0.5F};
    for (int i = 0; i < 3; i++)
        compute_write(world->compute, world->particles.tracers.state,
                      sizeof(float) * i * world->particles.tracers.plane, sizeof(float), &speck[i]);
    const Picture picture = draw_world(world, 400, 200, false);
    assert_true(pixel_at(&picture, 0.8, 0.7)[0] > 240 && pixel_at(&picture, 0.8, 0.6)[0] == 0);
    free(picture.rgba);
    world_destroy(world);
}

static void bloom_shading_and_tone_mapping_do_their_part(void **state)
{
    const Picture small = draw("view.bloom=1;fill.dye=4 4 4", 128, 64, false),
                  large = draw("view.bloom=1;fill.dye=4 4 4", 1024, 512, false);
    assert_between(pixel_at(&large, 0.58, 0.25)[0], 30, 240);
    assert_true(pixel_at(&large, 0.58, 0.25)[0] > pixel_at(&large, 0.64, 0.25)[0]);
    assert_near(pixel_at(&small, 0.582, 0.25)[0], pixel_at(&large, 0.582, 0.25)[0], 3);
    free(small.rgba);
    free(large.rgba);

    const Picture bright = draw("view.tone_map=on;fill.dye=2 1 0.01", 128, 64, false);
    const uint8_t *rolled = pixel_at(&bright, 0.25, 0.25);
    assert_true(rolled[0] < 255 && rolled[0] > rolled[1] + 10 && rolled[1] > rolled[2]);
    free(bright.rgba);

    const Picture lit = draw("view.shading=1;smoke.dye_cells=256;fill.box=none;fill.sphere=1 0.5 0.3;fill.feather=0.05",
                             256, 128, false);
    assert_true(pixel_at(&lit, 0.5 - 0.105, 0.5 - 0.21)[0] > pixel_at(&lit, 0.5 + 0.105, 0.5 + 0.21)[0] + 15);
    free(lit.rgba);
}

static void dithering_keeps_the_mean_between_levels(void **state)
{
    const Picture picture = draw("view.dither=on;view.background=0.002 0.002 0.002;fill.dye=none", 128, 64, false);
    double sum = 0;
    for (int pixel = 0; pixel < 128 * 64; pixel++) sum += picture.rgba[4 * pixel];
    assert_near(sum / (128 * 64), to_byte(0.002), 0.05);
    free(picture.rgba);
}

static void alpha_is_real_and_gives_the_same_picture_over_black(void **state)
{
    const Picture picture = draw("view.background=0 1 0", 128, 64, true);
    const uint8_t *dye = pixel_at(&picture, 0.25, 0.25);
    assert_memory_equal(pixel_at(&picture, 0.75, 0.75), "\0\0\0\0", 4);
    assert_near(dye[3], to_byte(0.5), 1);
    assert_near(dye[1] * dye[3] / 255.0, to_byte(0.2), 1.5);
    free(picture.rgba);
}

static void a_live_change_shows_in_each_later_frame(void **state)
{
    World *world = open_world(quarter, NULL, 0);
    Picture picture = draw_world(world, 64, 32, false);
    Error error;
    Renderer *renderer = renderer_create(world, &error);
    for (int frame = 0; frame < 70; frame++) {
        if (frame == 1) assert_ok(world_set(world, "view.exposure=0.5", &error), error);
        assert_ok(renderer_update(renderer, 64, 32, &error) && renderer_capture(renderer, &picture, false, &error),
                  error);
        assert_near(pixel_at(&picture, 0.25, 0.25)[0], to_byte(frame ? 0.25 : 0.5), 1);
    }
    renderer_destroy(renderer);
    free(picture.rgba);
    world_destroy(world);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(dye_is_linear_light_in_its_place_at_any_size),
        cmocka_unit_test(other_shapes_get_borders_or_are_cropped),
        cmocka_unit_test(layers_add_subtract_and_cover),
        cmocka_unit_test(named_gradients_have_their_colours),
        cmocka_unit_test(flow_fields_are_shown_in_their_units),
        cmocka_unit_test(pictures_and_the_camera_lie_upright),
        cmocka_unit_test(tracers_are_drawn_where_they_are),
        cmocka_unit_test(vividness_takes_out_grey_and_keeps_the_peak),
        cmocka_unit_test(gradients_repeat_there_and_back),
        cmocka_unit_test(contours_keep_their_number_and_width_at_any_size),
        cmocka_unit_test(bloom_shading_and_tone_mapping_do_their_part),
        cmocka_unit_test(dithering_keeps_the_mean_between_levels),
        cmocka_unit_test(alpha_is_real_and_gives_the_same_picture_over_black),
        cmocka_unit_test(a_live_change_shows_in_each_later_frame),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
