/* `undine render` with several samples for each frame. */
#include "io/video/image.h"
#include "support/commands.h"
#include "support/lighting.h"

/* A black block before white. Its upright edges cross the picture's middle row. */
static const char block[] = "[domain]\nsize = 1 1 1\ncells = 16\nwalls = periodic\n[smoke]\ntime_step = 0.05\n"
                            "[obstacle]\nbox = 0.3 0.3 0.48 0.7 0.7 0.52\ncolour = 0 0 0\n"
                            "[look]\nsun = 0 0 0\nsky = 0 0 0\n[orbit]\nyaw = 0\npitch = 0\ntarget = 0.5 0.5 0.5\n"
                            "[view]\nbackground = 1 1 1\ndither = off\n";

/* The last of three frames. The caller frees the pixels. */
static Picture last_frame(const char *scene, const char *flags)
{
    scratch_file("film.ini", scene);
    expect_run(0, "",
               "rm -f f_*.png; undine render film.ini --size 192x108 --fps 10 --seconds 0.3 -o f_%%04d.png %s && "
               "mv \"$(ls f_*.png | tail -1)\" last.png",
               flags);
    Picture picture;
    Error error;
    assert_ok(image_read(scratch_path("last.png"), &picture, &error), error);
    return picture;
}

typedef struct {
    double width; /* of the dark shape, in pixels */
    int blurred;  /* pixels that it covers in part */
} Row;

static Row middle_row(const char *scene, const char *flags)
{
    const Picture picture = last_frame(scene, flags);
    Row row = {0};
    for (int x = 0; x < picture.width; x++) {
        const double light = light_of(pixel_at(&picture, (x + 0.5) / picture.width, 0.5), 1);
        row.width += 1 - light;
        row.blurred += light > 0.03 && light < 0.97;
    }
    free(picture.rgba);
    return row;
}

/* Along a slanted edge, the coverage takes many values. */
static void samples_smooth_an_edge(void **state)
{
    int levels[2] = {0};
    for (int sampled = 0; sampled < 2; sampled++) {
        const Picture picture =
            last_frame(block, sampled ? "--set obstacle.angle=7 --samples 16" : "--set obstacle.angle=7");
        bool seen[256] = {false};
        for (size_t i = 0; i < picture_bytes(&picture); i += 4) {
            levels[sampled] += !seen[picture.rgba[i]];
            seen[picture.rgba[i]] = true;
        }
        free(picture.rgba);
    }
    assert_between(levels[1], 2 * levels[0], 256);
}

/* At twice the distance of the focus, the blur is as wide as the lens. */
static void an_aperture_blurs_what_is_out_of_focus(void **state)
{
    const Row sharp = middle_row(block, "--samples 16 --set orbit.aperture=0.05");
    const Row soft = middle_row(block, "--samples 16 --set orbit.aperture=0.05 --set orbit.focus=0.5");
    const double blur = 0.05 * 108 / (2 * tan(16 * DEGREE));
    assert_between(sharp.blurred, 0, 4);
    assert_between(soft.blurred / 2.0, 0.6 * blur, blur + 2);
    assert_near(soft.width / sharp.width, 1, 0.05);
}

/* In a frame the block moves by a quarter of its width. */
static void a_shutter_blurs_what_moves(void **state)
{
    char moving[1024];
    snprintf(moving, sizeof moving,
             "%s[keyframes obstacle.box]\nkeys = 0: 0.05 0.3 0.48 0.45 0.7 0.52 | 0.5: 0.55 0.3 0.48 0.95 0.7 0.52\n",
             block);
    const Row sharp = middle_row(moving, "--samples 8"), soft = middle_row(moving, "--shutter 1");
    assert_between(sharp.blurred, 0, 4);
    assert_near(soft.blurred / 2.0, sharp.width / 4, 2);
    assert_near(soft.width / sharp.width, 1, 0.05);
}

/* A shutter has the world keep each step, and draws moments between the steps. */
static void a_shutter_leaves_the_simulation_as_it_was(void **state)
{
    static const char dam[] = "[domain]\nsize = 1 1 1\ncells = 16\n[water]\n[fill]\nbox = 0 0 0 0.4 0.7 1\n";
    World *plain = open_world(dam, NULL, 0), *filmed = open_world(dam, NULL, 0);
    world_force_inbetweens(filmed);
    for (int frame = 0; frame < 3; frame++) {
        run_steps(plain, 16);
        run_steps(filmed, 16);
        Error error;
        assert_true(world_has_inbetweens(filmed));
        assert_ok(world_show_inbetween(filmed, 0.5, &error), error);
        free(draw_world(filmed, 64, 36, false).rgba);
    }
    assert_true(same_bits(read_field(plain, FIELD_VELOCITY), read_field(filmed, FIELD_VELOCITY)));
    assert_true(same_bits(read_field(plain, FIELD_FILL), read_field(filmed, FIELD_FILL)));
    world_destroy(plain);
    world_destroy(filmed);
}

/* The frames fall on steps. A brief shutter draws between the steps too, but shows the same moment. */
static void a_shutter_closes_as_the_frame_ends(void **state)
{
    static const char puff[] = "[domain]\nsize = 1 1 1\ncells = 16\n[smoke]\ntime_step = 0.05\n[view]\ndither = off\n"
                               "[fill]\nsphere = 0.3 0.5 0.5 0.2\ndye = 1 1 1\nvelocity = 2 0 0\n";
    const Picture plain = last_frame(puff, "--samples 2"), brief = last_frame(puff, "--samples 2 --shutter 0.0001");
    assert_between(levels_apart(&plain, &brief), 0, 0.05);
    free(plain.rgba);
    free(brief.rgba);
}

static void bad_values_are_refused_by_the_flags_name(void **state)
{
    static const char *const calls[][2] = {{"--samples", "0"},   {"--samples", "2.5"}, {"--samples", "5000"},
                                           {"--shutter", "180"}, {"--shutter", "-1"},  {"--shutter", "nan"}};
    for (int i = 0; i < COUNT_OF(calls); i++)
        expect_run(2, calls[i][0], "undine render tank --seconds 1 -o no.mp4 %s %s", calls[i][0], calls[i][1]);
    expect_run(2, "aperture", "undine render tank --seconds 1 -o no.mp4 --set orbit.aperture=2.8");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(samples_smooth_an_edge),
        cmocka_unit_test(an_aperture_blurs_what_is_out_of_focus),
        cmocka_unit_test(a_shutter_blurs_what_moves),
        cmocka_unit_test(a_shutter_leaves_the_simulation_as_it_was),
        cmocka_unit_test(a_shutter_closes_as_the_frame_ends),
        cmocka_unit_test(bad_values_are_refused_by_the_flags_name),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
