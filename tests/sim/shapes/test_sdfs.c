/* Images and painting as obstacles, fills and emitters. */
#include <stdio.h>
#include <stdlib.h>

#include "core/base/numbers.h"
#include "io/video/image.h"
#include "sim/shapes/distance_transform.h"
#include "support/commands.h"
#include "support/fluid.h"

enum { SIDE = 96 };

/* Mid-grey, with alpha for a disc. */
static Picture disc_picture(double x, double y, double radius)
{
    const Picture picture = {SIDE, SIDE, malloc((size_t)SIDE * SIDE * 4)};
    for (int at = 0; at < SIDE * SIDE; at++) {
        const int row = at / SIDE;
        const double inside = radius - hypot(at % SIDE + 0.5 - x, row + 0.5 - y);
        for (int k = 0; k < 4; k++) picture.rgba[4 * at + k] = k < 3 ? 128 : lround(255 * clamp(inside + 0.5, 0, 1));
    }
    return picture;
}

static void spread_distances_are_those_that_a_search_finds(void **state)
{
    enum { WIDE = 9, HIGH = 7, DEEP = 5, COUNT = WIDE * HIGH * DEEP };
    for (uint32_t seed = 0, round = 0; round < 40; round++) {
        float given[COUNT], squares[COUNT];
        const float share = random_between(&seed, 0, 1);
        for (int i = 0; i < COUNT; i++)
            squares[i] = given[i] = random_between(&seed, 0, 1) < share * share ? 0 : UNREACHED;
        Error error;
        assert_ok(distance_transform(squares, (const int[]){WIDE, HIGH, DEEP}, &error), error);
        for (int i = 0; i < COUNT; i++) {
            float nearest = UNREACHED;
            for (int k = 0; k < COUNT; k++) {
                const int x = i % WIDE - k % WIDE, y = i / WIDE % HIGH - k / WIDE % HIGH,
                          z = i / (WIDE * HIGH) - k / (WIDE * HIGH);
                if (given[k] == 0) nearest = fminf(nearest, (float)(x * x + y * y + z * z));
            }
            assert_near(squares[i], nearest, 0);
        }
    }
}

static void distances_to_a_disc_are_those_of_a_circle(void **state)
{
    uint32_t seed = 3;
    static float distances[SIDE][SIDE];
    for (int trial = 0; trial < 8; trial++) {
        const double x = random_between(&seed, 35, 60), y = random_between(&seed, 35, 60);
        const double radius = random_between(&seed, 4, 30);
        const Picture picture = disc_picture(x, y, radius);
        Error error;
        assert_ok(sdf_from_alpha(&picture, distances[0], &error), error);
        for (int row = 0; row < SIDE; row++)
            for (int column = 0; column < SIDE; column++) {
                const double wanted = hypot(column + 0.5 - x, SIDE - row - 0.5 - y) - radius;
                assert_near(distances[row][column], wanted, fabs(wanted) < 0.4 ? 0.2 : 1);
            }
        free(picture.rgba);
    }
}

static Field field_of(const char *section, const char *image, FieldName name)
{
    char text[2 * PATH_SIZE];
    snprintf(text, sizeof text, "[domain]\nsize = 1 1\ncells = 48\n[%s]\nimage = %s\n", section, scratch_path(image));
    World *world = open_world(text, NULL, 0);
    const Field field = read_field(world, name);
    world_destroy(world);
    return field;
}

static void write_disc(void)
{
    Error error;
    const Picture picture = disc_picture(32, 24, 16);
    assert_ok(image_write_png(scratch_path("disc.png"), &picture, true, &error), error);
    free(picture.rgba);
}

static void every_kind_of_picture_gives_the_same_obstacle(void **state)
{
    write_disc();
    expect_run(
        0, "",
        "ffmpeg -v error -i disc.png -vf alphaextract bright.png && "
        "ffmpeg -v error -i bright.png -vf negate -pix_fmt gray16be deep.png -vf negate -pix_fmt pal8 palette.png "
        "-vf negate,lutyuv=y=val*0.6+40,scale=4200:4200 -q:v 2 scan.jpg");
    static const char *const names[] = {"disc.png", "bright.png", "deep.png", "palette.png", "scan.jpg"};
    for (int i = 0; i < COUNT_OF(names); i++) {
        const Field solid = field_of("obstacle", names[i], FIELD_SOLID);
        /* The disc covers 201 cells, and each format may miss by about one. */
        assert_near(field_sum(&solid, 0), M_PI * 8 * 8, 1.25);
        assert_true(field_at(&solid, 16, 36, 0) == 1 && field_at(&solid, 16, 12, 0) == 0);
        free(solid.values);
    }
}

static void a_fill_and_an_emitter_bring_the_images_colour(void **state)
{
    write_disc();
    for (int i = 0; i < 2; i++) {
        const Field dye = field_of(i ? "emitter" : "fill", "disc.png", FIELD_DYE);
        assert_near(field_at(&dye, 16, 36, 1), srgb_to_linear(128 / 255.0), 1e-5);
        assert_near(field_sum(&dye, 1) / field_at(&dye, 16, 36, 1), M_PI * 8 * 8, 0.5);
        free(dye.values);
    }
}

static double solid_cells_after(World *world, Stroke stroke)
{
    world_stroke(world, stroke);
    run_steps(world, 10);
    const Field solid = read_field(world, FIELD_SOLID);
    const double cells = field_sum(&solid, 0);
    free(solid.values);
    return cells;
}

static void a_painted_wall_turns_the_stream_until_it_is_erased(void **state)
{
    World *world = open_world("[domain]\nsize = 1 1\ncells = 48\nwalls = free-slip\n[wall left]\nvelocity = 1 0\n"
                              "[wall right]\ntype = open\n[stir]\nradius = 0.1\n",
                              NULL, 0);
    Stroke stroke = {{0.5F, -0.1F}, {0.5F, 0.5F}, 1, 0, 1, TOOL_WALL};
    assert_near(solid_cells_after(world, stroke), (0.06 * 0.5 + M_PI * 0.03 * 0.03 / 2) * 48 * 48, 4); /* by eighths */
    const Field velocity = read_field(world, FIELD_VELOCITY);
    assert_near(field_between(&velocity, 0.5, 0.8, 0), 0, 0);
    /* The wall blocks half of the channel, so the speed doubles. */
    assert_between(field_between(&velocity, 0.5, 0.2, 0), 1.8, 2.2);
    free(velocity.values);
    stroke.tool = TOOL_ERASE;
    assert_near(solid_cells_after(world, stroke), 0, 0);
    world_destroy(world);
}

static void bad_pictures_are_named_and_good_ones_are_not_written_over(void **state)
{
    write_disc();
    scratch_file("words.png", "not a picture");
    expect_run(2, "gone.png", "undine check ink --set obstacle.a.image=gone.png");
    expect_run(2, "[fill a]: ", "undine check ink --set fill.a.image=words.png");
    expect_run(2, "needs one shape", "undine check ink --set fill.a.image=disc.png --set fill.a.text=A");
    expect_run(2, "both read and written",
               "undine ink --set obstacle.a.image=disc.png --save-input disc.png --overwrite");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(spread_distances_are_those_that_a_search_finds),
        cmocka_unit_test(distances_to_a_disc_are_those_of_a_circle),
        cmocka_unit_test(every_kind_of_picture_gives_the_same_obstacle),
        cmocka_unit_test(a_fill_and_an_emitter_bring_the_images_colour),
        cmocka_unit_test(a_painted_wall_turns_the_stream_until_it_is_erased),
        cmocka_unit_test(bad_pictures_are_named_and_good_ones_are_not_written_over),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
