/* The preset `logo`, with files as people save them, named and dropped. */
#include <string.h>

#include "app/runtime/file_drop.h"
#include "io/video/image.h"
#include "sim/shapes/artwork.h"
#include "support/commands.h"
#include "support/logo_checks.h"

#define TINY "domain.cells=48;smoke.dye_cells=192"
#define FFMPEG "ffmpeg -v error -y "

enum { WIDTH = 192, HEIGHT = 108, GOLD = 0xFFB81C };

static void it_has_its_colours_and_heals_on_any_paper(void **state)
{
    static const uint32_t papers[] = {WHITE, 0x000000, GOLD};
    for (int i = 0; i < COUNT_OF(papers); i++) check_logo_heals(papers[i], TINY, WIDTH, 30);
}

static void it_follows_a_change_of_paper(void **state)
{
    Error error;
    scratch_file("squares.svg", SVG("viewBox='0 0 30 10'", THREE_SQUARES));
    World *world = open_logo("squares.svg", WHITE, TINY);
    assert_ok(world_set(world, "view.background=#FFB81C", &error), error);
    run_seconds(world, 1.5);
    const Picture picture = draw_world(world, WIDTH, HEIGHT, false);
    check_logo_at_rest(&picture, GOLD);
    free(picture.rgba);
    world_destroy(world);
}

/* It opens with a third of `idle.rest`, and is whole again before the next flurry. */
static void it_rests_between_idle_strokes(void **state)
{
    World *world = open_world("logo", "domain.cells=32;smoke.dye_cells=32", 0);
    static const double waits[] = {2.6, 1.4, 8.5};
    for (int i = 0; i < COUNT_OF(waits); i++) {
        run_seconds(world, waits[i]);
        assert_between(world_speed(world), i == 1 ? 0.1 : 0, i == 1 ? 10 : 1e-6);
    }
    world_destroy(world);
}

static void a_checkpoint_goes_on_with_the_same_bits(void **state)
{
    World *first = open_world("logo", TINY, 0), *second = open_world("logo", TINY, 0);
    scribble(first, 5);
    pass_checkpoint(first, world_written_scene(first), false);
    pass_checkpoint(second, world_written_scene(second), true);
    run_steps(first, 5);
    run_steps(second, 5);
    assert_true(same_bits(read_field(first, FIELD_DYE), read_field(second, FIELD_DYE)));
    world_destroy(first);
    world_destroy(second);
}

static Picture artwork_of(const char *name)
{
    Error error;
    Picture picture;
    Part part = {.mask = -1};
    snprintf(part.image, sizeof part.image, "%s", scratch_path(name));
    assert_ok(artwork_make(&part, image_read_shape, &picture, &error), error);
    return picture;
}

/* The file shows the first two squares somewhere on its page. */
static void check_artwork(const char *name, bool keeps_white)
{
    const Picture picture = artwork_of(name);
    assert_between(picture.width, 1500, 4096);
    assert_near((double)picture.width / picture.height, 2, 0.06);
    assert_between(colour_error(pixel_at(&picture, 0.08, 0.5), RED), 0, 1);
    assert_between(colour_error(pixel_at(&picture, 0.75, 0.5), NAVY), 0, 1);
    assert_int_equal(pixel_at(&picture, 0.75, 0.5)[3], 255);
    assert_int_equal(pixel_at(&picture, 0.25, 0.5)[3], keeps_white ? 255 : 0);
    int blended = 0;
    for (const uint8_t *pixel = pixel_at(&picture, 0.4, 0.5); pixel < pixel_at(&picture, 0.6, 0.5); pixel += 4)
        blended += colour_error(pixel, RED) > 3 && colour_error(pixel, NAVY) > 3;
    assert_between((double)blended / picture.width, 0, 0.003);
    free(picture.rgba);
}

static void files_are_trimmed_and_keep_their_colours(void **state)
{
    scratch_file("page.svg", "<?xml version='1.0'?>\n<!-- A page in millimetres, with classes -->\n" SVG(
                                 "width='120mm' height='60mm' viewBox='0 0 120 60'",
                                 "<style>.a{fill:#E4002B}.b{fill:#00205B}.c{fill:#FFF}</style>"
                                 "<path class='a' d='M10 10h30v30h-30z'/><path class='b' d='M40 10h30v30h-30z'/>"
                                 "<path class='c' d='M20 20h10v10h-10z'/>"));
    check_artwork("page.svg", true);
    expect_run(0, "",
               FFMPEG
               "-width 360 -i page.svg alpha.png && " FFMPEG "-i alpha.png -pix_fmt rgba64be deep.png && " FFMPEG
               "-f lavfi -i color=white:s=360x180,format=rgb24 -i alpha.png -lavfi overlay=format=rgb -frames:v 1 "
               "-pix_fmt rgb24 flat.png && " FFMPEG
               "-i flat.png -lavfi 'split[a][b];[a]palettegen[p];[b][p]paletteuse=dither=none' palette.png");
    check_artwork("deep.png", true);
    check_artwork("palette.png", false);
}

static void a_white_ground_leaves_no_fringe(void **state)
{
    Error error;
    enum { SIDE = 1000 };
    const Picture disc = {SIDE, SIDE, malloc(4 * SIDE * SIDE)};
    for (int at = 0; at < SIDE * SIDE; at++) {
        const int row = at / SIDE;
        const double coverage = clamp(490.5 - hypot(at % SIDE - 500, row - 500), 0, 1);
        for (int k = 0; k < 3; k++)
            disc.rgba[4 * at + k] = (uint8_t)lround(255 + coverage * ((NAVY >> (16 - 8 * k) & 255) - 255));
        disc.rgba[4 * at + 3] = 255;
    }
    assert_ok(image_write_png(scratch_path("disc.png"), &disc, false, &error), error);
    const Picture keyed = artwork_of("disc.png");
    double area = 0, fringe = 0;
    for (const uint8_t *pixel = keyed.rgba; pixel < keyed.rgba + picture_bytes(&keyed); pixel += 4) {
        area += pixel[3] / 255.0;
        fringe = fmax(fringe, colour_error(pixel, NAVY) * pixel[3] / 255.0);
    }
    assert_near(area, M_PI * 490 * 490, 200);
    assert_between(fringe, 0, 3);
    free(disc.rgba);
    free(keyed.rgba);
}

static void a_file_may_stand_for_the_scene(void **state)
{
    scratch_file("a;b #1.svg", SVG("viewBox='0 0 10 10'", "<rect width='9' height='9' fill='#FFF'/>"));
    scratch_file("words.txt", "\xEF\xBB\xBF"
                              "Gr\xC3\xBC\xC3\x9F; \"a\\b\" \r\n#1\r\n\r\n");
    expect_run(0, "has the colour of its paper", "undine check 'a;b #1.svg'");
    expect_run(0, "text = \"Gr\xC3\xBC\xC3\x9F; \"\"a\\\\b\"\"\\n#1\"\n", "undine check words.txt");
    expect_run(2, "there is no file gone.png", "undine check gone.png");
    expect_run(2, "too long for a logo", "seq 2000 >long.txt && undine check long.txt");

    expect_run(0, "", FFMPEG "-f lavfi -i color=red:s=8x8 -frames:v 1 beside.png");
    scratch_file("linked.svg", SVG("xmlns:x='http://www.w3.org/1999/xlink' viewBox='0 0 8 8'",
                                   "<image width='8' height='8' x:href='beside.png'/>"));
    expect_run(2, "not link to them", "undine check linked.svg");
}

static void a_drop_replaces_the_logo(void **state)
{
    Error error;
    Options options;
    Show show;
    SceneSource source;
    char *words[] = {"undine",    "logo",  "--set", "domain.cells=48", "--set", "smoke.dye_cells=192",
                     "--quality", "medium"};
    assert_ok(options_parse(COUNT_OF(words), words, &options, &error) && show_load(&show, &options, &error) &&
                  show_build(&show, &error) && show_begin(&show, &error) && source_begin(&source, &show, &error),
              error);
    const char *squares = scratch_file("squares.svg", SVG("viewBox='0 0 30 10'", THREE_SQUARES));
    assert_ok(file_drop_open(&source, squares, 0, &error) && show_run_to(&show, 2, NULL, &error), error);
    const Picture picture = draw_world(show.world, WIDTH, HEIGHT, false);
    check_logo_at_rest(&picture, WHITE);
    free(picture.rgba);

    assert_false(file_drop_open(&source, scratch_file("blank.svg", SVG("viewBox='0 0 1 1'", "")), 0, &error));
    assert_contains(world_scene(show.world)->emitters.at->image, "squares.svg");
    assert_ok(file_drop_open(&source, scratch_file("hello.txt", "Hello\n"), 0, &error), error);
    assert_string_equal(world_scene(show.world)->emitters.at->text, "Hello");
    assert_false(world_scene(show.world)->emitters.at->own_colours);
    assert_ok(file_drop_open(&source, scratch_file("scene.txt", "[domain]\ncells = 16\n"), 0, &error), error);
    assert_contains(source.path, "scene.txt");
    source_end(&source);
    assert_ok(show_close(&show, true, &error), error);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_has_its_colours_and_heals_on_any_paper),
        cmocka_unit_test(it_follows_a_change_of_paper),
        cmocka_unit_test(it_rests_between_idle_strokes),
        cmocka_unit_test(a_checkpoint_goes_on_with_the_same_bits),
        cmocka_unit_test(files_are_trimmed_and_keep_their_colours),
        cmocka_unit_test(a_white_ground_leaves_no_fringe),
        cmocka_unit_test(a_file_may_stand_for_the_scene),
        cmocka_unit_test(a_drop_replaces_the_logo),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
