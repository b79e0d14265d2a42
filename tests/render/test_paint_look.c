/* Pigments on their ground, and what wet paint does there. */
#include <stdio.h>
#include <stdlib.h>

#include "core/base/numbers.h"
#include "io/video/image.h"
#include "support/stage.h"

enum { SIDE = 128 };

#define PAPER                                                                                                          \
    "[domain]\nsize = 1 1\ncells = 32\n[smoke]\ndye_cells = 128\ntime_step = 1/60\n[layer dye]\nblend = pigment\n"     \
    "[view]\ndither = off\nbackground = 1 1 1\n"
#define BLOT "fill.blot.sphere=0.5 0.5 0.2;fill.blot.dye=#1F3FA0"

static Picture painting_after(const char *settings, int steps)
{
    World *world = open_world(PAPER, settings, 0);
    run_steps(world, steps);
    const Picture picture = draw_world(world, SIDE, SIDE, false);
    world_destroy(world);
    return picture;
}

static void assert_colour(const Picture *picture, double x, double y, unsigned code)
{
    for (int k = 0; k < 3; k++) assert_near(pixel_at(picture, x, y)[k], (int)(code >> (16 - 8 * k) & 255), 3);
}

static void a_pigment_looks_as_it_was_given_on_any_ground(void **state)
{
    const unsigned corners[] = {0xE4002B, 0x000000, 0xFFFFFF, 0x0000FF, 0x00FF00, 0xFFFF00};
    uint32_t seed = 20;
    for (int trial = 0; trial < 24; trial++) {
        const unsigned paint =
            trial < COUNT_OF(corners) ? corners[trial] : (unsigned)random_between(&seed, 0, 0xFFFFFF);
        const unsigned ground = trial == 0 ? 0xFFFFFF : (unsigned)random_between(&seed, 0, 0xFFFFFF);
        char settings[128];
        snprintf(settings, sizeof settings, BLOT ";fill.blot.dye=#%06X;view.background=#%06X", paint, ground);
        const Picture picture = painting_after(settings, 3);
        assert_colour(&picture, 0.5, 0.5, paint);
        assert_colour(&picture, 0.1, 0.1, ground);
        free(picture.rgba);
    }
}

static void a_red_and_blue_logo_stays_red_and_blue(void **state)
{
    static uint8_t pixels[32][32][4];
    static const uint8_t halves[2][4] = {{0xE4, 0x00, 0x2B, 255}, {0x00, 0x33, 0xA0, 255}};
    for (int y = 2; y < 30; y++)
        for (int x = 2; x < 30; x++)
            for (int k = 0; k < 4; k++) pixels[y][x][k] = halves[x / 16][k];
    Error error;
    const char *path = scratch_path("logo.png");
    assert_ok(image_write_png(path, &(Picture){32, 32, &pixels[0][0][0]}, true, &error), error);
    char settings[1200];
    snprintf(settings, sizeof settings, "fill.image=%s;fill.fit=0.1 0.1 0.9 0.9;fill.own_colours=on", path);
    const Picture picture = painting_after(settings, 1);
    assert_colour(&picture, 0.3, 0.5, 0xE4002B);
    assert_colour(&picture, 0.7, 0.5, 0x0033A0);
    assert_colour(&picture, 0.02, 0.5, 0xFFFFFF);
    free(picture.rgba);
}

/* Mixed as light, these two would give a grey whose green is no more than its red. */
static void blue_and_yellow_make_green(void **state)
{
    const Picture picture = painting_after("fill.blue.box=-1 -1 2 2;fill.blue.dye=#1546A8;fill.yellow.box=0.5 -1 2 2;"
                                           "fill.yellow.feather=0.5;fill.yellow.dye=#F9D423",
                                           1);
    const uint8_t *mixture = pixel_at(&picture, 0.58, 0.5);
    assert_true(mixture[1] > mixture[0] + 20 && mixture[1] > mixture[2] + 20);
    free(picture.rgba);
}

static void a_wash_bleeds_keeps_its_paint_and_dries_with_a_dark_edge(void **state)
{
    World *world = open_world(PAPER,
                              BLOT ";fill.blot.thickness=0.3;paint.water=2;paint.bleed=0.06;paint.drying=0.4;"
                                   "paint.edges=12",
                              0);
    run_steps(world, 1);
    const double amount = world_sum(world, FIELD_DYE, 2);
    run_seconds(world, 6);
    assert_near(world_sum(world, FIELD_DYE, 2), amount, 1e-3 * amount);
    const Picture dry = draw_world(world, SIDE, SIDE, false);
    enum { RAYS = 40 };
    double edge = 0, reach = 0;
    for (int ray = 0; ray < RAYS; ray++) {
        int darkest = 255, last = 0;
        for (int along = 20; along < SIDE / 2; along++) {
            const double angle = 2 * M_PI * ray / RAYS;
            const int red = pixel_at(&dry, 0.5 + cos(angle) * along / SIDE, 0.5 + sin(angle) * along / SIDE)[0];
            darkest = min_int(darkest, red);
            if (red < 230) last = along;
        }
        edge += (double)darkest / RAYS;
        reach += (double)last / SIDE / RAYS;
    }
    assert_between(reach, 0.2 + 2.0 / SIDE, 0.2 * sqrt(2 / 0.4)); /* at the most, the water thins to what pins it */
    assert_between(edge, 0, pixel_at(&dry, 0.5, 0.5)[0] - 10);

    Error error;
    assert_ok(world_set(world, "stir.dye=0", &error), error);
    const Field before = read_field(world, FIELD_DYE);
    world_stroke(world, (Stroke){.from = {0.2F, 0.5F}, .to = {0.8F, 0.5F}, .seconds = 0.3F, .ink = 1});
    run_steps(world, 20);
    const Field after = read_field(world, FIELD_DYE);
    assert_true(world_speed(world) > 0.1);
    assert_between(largest_difference(&before, &after), 0, 1e-4);
    free(before.values);
    free(after.values);
    free(dry.rgba);
    world_destroy(world);
}

static int mixed_pixels(Picture picture)
{
    int count = 0;
    for (int at = 0; at < SIDE * SIDE; at++)
        count += picture.rgba[4 * at] > 0x1F + 12 && picture.rgba[4 * at] < 255 - 12;
    free(picture.rgba);
    return count;
}

static void paints_that_separate_stay_sharp(void **state)
{
#define DRIFTING                                                                                                       \
    BLOT ";domain.walls=periodic;fill.all.box=-1 -1 2 2;fill.all.velocity=0.31 0.17;stir.palette=#1F3FA0 | #1F3FA0"
    const int blurred = mixed_pixels(painting_after(DRIFTING, 300));
    const int sharp = mixed_pixels(painting_after(DRIFTING ";paint.separation=6", 300));
    assert_between(sharp, 1, blurred / 2.0);
}

static double contrast_along(const Picture *picture, double from, double to)
{
    int low = 255, high = 0;
    for (int x = (int)(from * SIDE); x < to * SIDE; x++) {
        low = min_int(low, pixel_at(picture, (x + 0.5) / SIDE, 0.5)[2]);
        high = max_int(high, pixel_at(picture, (x + 0.5) / SIDE, 0.5)[2]);
    }
    return high - low;
}

static void grain_relief_and_shimmer_show(void **state)
{
#define JET ";fill.jet.sphere=0.5 0.5 0.08;fill.jet.velocity=0.3 0.3"
    const Picture flat = painting_after(BLOT JET, 12), shimmering = painting_after(BLOT JET ";paint.shimmer=1", 12);
    const Picture paper = painting_after("paint.grain=1;view.background=0.7 0.7 0.7", 1);
    const Picture raised =
        painting_after(BLOT ";fill.blot.thickness=3;fill.blot.feather=0.15;paint.relief=0.03;paint.gloss=1", 1);
    assert_between(contrast_along(&flat, 0.4, 0.6), 0, 1);
    assert_between(contrast_along(&shimmering, 0.4, 0.6), 10, 255);
    assert_between(contrast_along(&paper, 0, 1), 5, 255);
    assert_true(pixel_at(&raised, 0.38, 0.38)[2] > pixel_at(&raised, 0.62, 0.62)[2] + 10);
    const Picture all[] = {flat, shimmering, paper, raised};
    for (int i = 0; i < COUNT_OF(all); i++) free(all[i].rgba);
}

static void a_stroke_lays_the_palettes_own_colour(void **state)
{
    World *world = open_world(PAPER, "stir.palette=#E4002B | #0033A0;stir.force=0;stir.radius=0.1;stir.dye=2", 0);
    for (int pass = 0; pass < 3; pass++) {
        world_stroke(world, (Stroke){{0.1F, 0.5F}, {0.9F, 0.5F}, .seconds = 0.5F, .shade = 0.2F, .ink = 1});
        run_steps(world, 1);
    }
    const Picture picture = draw_world(world, SIDE, SIDE, false);
    assert_colour(&picture, 0.5, 0.5, 0xE4002B);
    free(picture.rgba);
    world_destroy(world);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_pigment_looks_as_it_was_given_on_any_ground),
        cmocka_unit_test(a_red_and_blue_logo_stays_red_and_blue),
        cmocka_unit_test(blue_and_yellow_make_green),
        cmocka_unit_test(a_wash_bleeds_keeps_its_paint_and_dries_with_a_dark_edge),
        cmocka_unit_test(paints_that_separate_stay_sharp),
        cmocka_unit_test(grain_relief_and_shimmer_show),
        cmocka_unit_test(a_stroke_lays_the_palettes_own_colour),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
