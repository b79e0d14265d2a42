/* The two ways of drawing particles, and where their colours come from. */
#include <string.h>

#include "core/base/numbers.h"
#include "io/video/image.h"
#include "support/cloud.h"

static const char swarm[] = "[domain]\nsize = 1.6 0.9\ncells = 32\n[smoke]\ntime_step = 1/60\n"
                            "[fill]\nsphere = 0.8 0.45 0.3\nvelocity = 0.6 0.3\ndye = 0 1 0\n"
                            "[particles]\ncount = 3000\nsize = 0.03\n[layer particles]\n[view]\ndither = off\n";

static Picture draw_by(World *world, const char *path, int width, int height)
{
    Error error;
    assert_ok(world_set(world, path, &error), error);
    return draw_world(world, width, height, false);
}

/* docs/animators/look.md states this tolerance. */
static void both_paths_give_the_same_picture(void **state)
{
    static const char *const looks[] = {
        "particles.strength=0.5",
        "particles.streak=0.2;particles.by=speed;particles.variety=0.8;particles.lifetime=1;particles.strength=2",
        "layer.particles.blend=cover;particles.strength=2;view.background=0.8 0.7 0.6",
        "particles.size=0.004;particles.strength=30;view.bloom=0.5;view.tone_map=on",
    };
    for (int i = 0; i < COUNT_OF(looks); i++) {
        World *world = open_world(swarm, looks[i], 0);
        run_steps(world, 10);
        const int width = 321 + 7 * i, height = 181 + 4 * i;
        const Picture by_kernel = draw_by(world, "particles.path=kernel", width, height);
        const Picture by_opengl = draw_by(world, "particles.path=opengl", width, height);
        const PictureGap gap = picture_gap(&by_kernel, &by_opengl);
        assert_between(gap.brightness, 25, 220);
        assert_between(gap.mean, 0, 0.1);
        /* Dark paint on a light ground shows one step of its opacity as several levels. */
        assert_between(gap.largest, 0, strstr(looks[i], "cover") ? 12 : 4);
        free(by_kernel.rgba), free(by_opengl.rgba);
        world_destroy(world);
    }
}

static double mean_light(World *world, int width, int height)
{
    const Picture picture = draw_world(world, width, height, false);
    double sum = 0;
    for (size_t byte = 0; byte < picture_bytes(&picture); byte += 4) sum += srgb_to_linear(picture.rgba[byte] / 255.0);
    free(picture.rgba);
    return sum / (width * height);
}

/* A sprite's profile covers a third of its disc. */
static void light_depends_on_neither_size_nor_streak_nor_quality(void **state)
{
    World *world = open_world(swarm,
                              "particles.gradient=1 1 1;particles.size=0.012;particles.strength=0.3;"
                              "particles.box=0.2 0.2 1.4 0.7;particles.spring=0",
                              0);
    const double light = 3000 * 0.3 * M_PI * pow(0.006 * 0.9, 2) / 3 / (1.6 * 0.9);
    Error error;
    run_steps(world, 1);
    /* Rounding to 8 bits averages out over the picture. */
    assert_near(mean_light(world, 640, 360), light, 0.005 * light);
    assert_near(mean_light(world, 160, 90), light, 0.005 * light);
    assert_ok(world_set(world, "particles.streak=0.2", &error), error);
    assert_near(mean_light(world, 640, 360), light, 0.01 * light);
    assert_ok(world_change_quality(world, quality_at(RUNG_HIGH), &error), error);
    run_steps(world, 1);
    assert_near(mean_light(world, 640, 360), light, 0.01 * light);
    world_destroy(world);
}

static void check_colour(World *world, double x, const char *channels)
{
    const Picture picture = draw_world(world, 160, 90, false);
    for (int i = 0; i < 3; i++)
        assert_between(pixel_at(&picture, x, 0.5)[i], channels[i] == '1' ? 100 : 0, channels[i] == '1' ? 255 : 30);
    free(picture.rgba);
}

static void colours_come_from_the_fluid_the_camera_or_a_picture(void **state)
{
    World *world = open_world(swarm, "particles.colour=fluid;particles.size=0.08;camera.blend=0;camera.flip=off", 0);
    check_colour(world, 0.5, "010");
    check_colour(world, 0.1, "000");

    Error error;
    const Picture picture = camera_picture(64, 36, 0, 1);
    assert_ok(image_write_png(scratch_path("home.png"), &picture, false, &error) &&
                  world_set(world, "particles.colour=camera", &error),
              error);
    show_camera_picture(world, picture, 0);
    run_steps(world, 1);
    check_colour(world, 0.1, "110");
    check_colour(world, 0.9, "011");
    world_destroy(world);

    char settings[PATH_SIZE];
    snprintf(settings, sizeof settings, "particles.size=0.08;particles.image=%s", scratch_path("home.png"));
    world = open_world(swarm, settings, 0);
    check_colour(world, 0.1, "110");
    check_colour(world, 0.9, "011");
    world_destroy(world);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(both_paths_give_the_same_picture),
        cmocka_unit_test(light_depends_on_neither_size_nor_streak_nor_quality),
        cmocka_unit_test(colours_come_from_the_fluid_the_camera_or_a_picture),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
