/* The drawing of 3D smoke. */
#include "core/base/numbers.h"

#include "core/scene/view_plane.h"
#include "support/cloud.h"

enum { WIDTH = 160, HEIGHT = 120 };

/* Seen squarely from the front, with no floor. */
#define STAGE                                                                                                          \
    "[domain]\nsize = 1 1 1\ncells = 32\nwalls = periodic\n[orbit]\nyaw = 0\npitch = 0\nlens = 8\ntarget = 0.5 0.5 "   \
    "0.5\n"                                                                                                            \
    "[view]\ndither = off\n"
#define UNLIT "[look]\nsun = 0 0 0\nsky = 0 0 0\n"

static Picture draw(const char *scene, const char *settings, bool transparent)
{
    World *world = open_world(scene, settings, 0);
    const Picture picture = draw_world(world, WIDTH, HEIGHT, transparent);
    world_destroy(world);
    return picture;
}

static double light_at(const Picture *picture, double x, double y, int channel)
{
    return srgb_to_linear(pixel_at(picture, x, y)[channel] / 255.0);
}

static void a_slab_lets_through_what_beer_and_lambert_predict(void **state)
{
    uint32_t seed = 3;
    for (int trial = 0; trial < 8; trial++) {
        const double thickness = trial % 4 < 2 ? 1 : 0.5, yaw = (trial - trial % 4) * 5,
                     depth = random_between(&seed, 0.1F, 3);
        char settings[256];
        snprintf(settings, sizeof settings,
                 "fill.box=0 0 %g 1 1 %g;look.dye=%.9g;look.path=%s;orbit.yaw=%g;view.background=1 1 1",
                 0.5 - thickness / 2, 0.5 + thickness / 2, depth / thickness / 0.5, trial % 2 ? "fine" : "fast", yaw);
        const Picture picture = draw(STAGE UNLIT "[fill]\ndye = 0.5 0.2 0.1\n", settings, false);
        const double wanted = exp(-depth / cos(yaw * M_PI / 180));
        for (int channel = 0; channel < 3; channel++) assert_near(light_at(&picture, 0.5, 0.5, channel), wanted, 0.012);
        assert_near(light_at(&picture, 0.01, 0.5, 0), 1, 0);
        free(picture.rgba);
    }
}

/* With the sun straight above, smoke at a depth gets exp(-extinction × depth) of it. */
static void smoke_shades_itself(void **state)
{
    const Picture picture = draw(STAGE "[look]\nsun = 0.8 0.8 0.8\nsky = 0 0 0\nsun_pitch = 90\ndye = 4\n"
                                       "[fill]\nbox = 0 0 0 1 1 1\ndye = 1 0.5 0\n",
                                 "orbit.zoom=1.3", false);
    World *world = open_world(STAGE, "orbit.zoom=1.3", 0);
    const double frame_height = view_plane_of(world->scene, 0).sides[1];
    world_destroy(world);
    for (int row = 30; row <= 90; row += 15) {
        const double position = (row + 0.5) / HEIGHT, depth = 0.5 + (position - 0.5) * frame_height * 0.97;
        const double wanted = 0.8 * exp(-4 * depth) * -expm1(-4);
        assert_near(light_at(&picture, 0.5, position, 0), wanted, 0.05 * wanted + 0.002);
        assert_near(light_at(&picture, 0.5, position, 1), wanted / 2, 0.05 * wanted + 0.002);
        assert_near(light_at(&picture, 0.5, position, 2), 0, 0);
    }
    free(picture.rgba);
}

static void a_thick_flame_has_the_colour_of_a_black_body(void **state)
{
    Error error;
    Gradient black_body;
    assert_ok(gradient_parse("black-body", &black_body, &error), error);
    for (int stop = 4; stop < black_body.count; stop += 3) {
        char settings[96];
        snprintf(settings, sizeof settings, "fill.temperature=%.9g;view.exposure=0.2",
                 800 + 2400 * black_body.stops[stop][0]);
        const Picture picture =
            draw(STAGE UNLIT "[fill]\nbox = 0 0 0 1 1 1\n[layer temperature]\nrange = 800 3200\n", settings, false);
        const double *wanted = black_body.stops[stop] + 1;
        for (int channel = 0; channel < 3; channel++)
            assert_near(light_at(&picture, 0.5, 0.5, channel) / 0.2, wanted[channel], 0.04 * wanted[0]);
        free(picture.rgba);
    }
}

/* Bands would show as rings in a soft ball: its opacity must rise smoothly toward the middle. */
static void no_slices_show_and_both_paths_agree(void **state)
{
    static const char ball[] = STAGE UNLIT "dye = 5\n[fill]\nsphere = 0.5 0.5 0.5 0.3\nfeather = 0.3\ndye = 1 1 1\n";
    const Picture fast = draw(ball, "view.background=1 1 1;orbit.yaw=33;orbit.pitch=21;look.path=fast", false);
    const Picture fine = draw(ball, "view.background=1 1 1;orbit.yaw=33;orbit.pitch=21;look.path=fine", false);
    assert_between(picture_gap(&fast, &fine).largest, 0, 3);
    const uint8_t *row = pixel_at(&fast, 0, 0.5);
    for (int x = 1; x < WIDTH / 2; x++) {
        assert_between(row[4 * x] - row[4 * x - 4], -12, 1);
        assert_near(row[4 * x - 4] - 2 * row[4 * x] + row[4 * x + 4], 0, 3);
    }
    assert_between(row[2 * WIDTH], 40, 90);
    free(fast.rgba), free(fine.rgba);
}

static void a_solid_hides_the_smoke_behind_it_and_not_that_before_it(void **state)
{
    const Picture picture = draw(STAGE "obstacles = 0 0 0\n" UNLIT "flames = 3\n[layer temperature]\nrange = 300 1000\n"
                                       "[fill behind]\nbox = 0 0 0 1 1 0.3\ntemperature = 800\n"
                                       "[fill before]\nbox = 0 0 0.7 1 0.5 1\ntemperature = 800\n"
                                       "[obstacle]\nbox = 0.45 0.05 0.45 0.55 0.95 0.55\nangle = 45\n",
                                 NULL, false);
    const double open = light_at(&picture, 0.6, 0.36, 0);
    assert_between(open, 0.3, 1);
    assert_near(light_at(&picture, 0.4, 0.367, 0), 0, 0.01);
    assert_near(light_at(&picture, 0.6, 0.633, 0), open, 0.05);
    free(picture.rgba);
}

static void a_slice_shows_a_colour_map(void **state)
{
    const Picture picture =
        draw(STAGE "[fill]\nbox = 0 0 0 0.5 1 0.5\ntemperature = 393\nvelocity = 0 2 0\n[look]\nslice_at = 0.25\n"
                   "[layer temperature]\ngradient = 0 0 0.5 | 0.5 0 0\n"
                   "[layer velocity]\ngradient = 0 0 0 | 0 1 0\nrange = 0 4\n",
             NULL, false);
    static const double wanted[2][3] = {{0.5, 0.5, 0}, {0, 0, 0.5}};
    for (int i = 0; i < 6; i++)
        assert_near(light_at(&picture, i < 3 ? 0.4 : 0.6, 0.5, i % 3), wanted[i / 3][i % 3], 0.01);
    free(picture.rgba);
}

static void specks_lie_in_the_volume_and_behind_solids(void **state)
{
    static const char *const kinds[] = {"particles.count=20000;particles.size=0.03;particles.gradient=1 1 1",
                                        "tracers.count=30000;layer.tracers.size=0.03"};
    for (int i = 0; i < COUNT_OF(kinds); i++) {
        const Picture picture = draw(STAGE UNLIT "[obstacle]\nbox = 0.5 0.5 0.98 1.1 1.1 1.1\n", kinds[i], false);
        assert_between(light_at(&picture, 0.4, 0.4, 0), 0.5, 1);
        assert_between(light_at(&picture, 0.6, 0.6, 0), 0.5, 1);
        assert_near(light_at(&picture, 0.62, 0.35, 0), 0, 0.02);
        assert_near(light_at(&picture, 0.05, 0.5, 0), 0, 0);
        free(picture.rgba);
    }
}

static void with_alpha_the_floor_is_left_out(void **state)
{
    const Picture picture = draw(STAGE UNLIT "dye = 1\n[fill]\nbox = 0 0 0 1 1 1\ndye = 1 1 1\n",
                                 "domain.walls=no-slip;orbit.pitch=3", true);
    assert_near(pixel_at(&picture, 0.5, 0.5)[3], 255 * -expm1(-1), 2);
    assert_int_equal(pixel_at(&picture, 0.05, 0.95)[3], 0);
    free(picture.rgba);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_slab_lets_through_what_beer_and_lambert_predict),
        cmocka_unit_test(smoke_shades_itself),
        cmocka_unit_test(a_thick_flame_has_the_colour_of_a_black_body),
        cmocka_unit_test(no_slices_show_and_both_paths_agree),
        cmocka_unit_test(a_solid_hides_the_smoke_behind_it_and_not_that_before_it),
        cmocka_unit_test(a_slice_shows_a_colour_map),
        cmocka_unit_test(specks_lie_in_the_volume_and_behind_solids),
        cmocka_unit_test(with_alpha_the_floor_is_left_out),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
