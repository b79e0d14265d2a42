/* Panoramas in each format, and bad ones. */
#include "io/video/panorama.h"
#include "support/commands.h"
#include "support/lighting.h"

enum { WIDTH = 32, HEIGHT = 16, PIXELS = WIDTH * HEIGHT };

static const char drop[] =
    "[domain]\nsize = 1 1 1\ncells = 16\nwalls = none\n[water]\n[fill]\nsphere = 0.5 0.5 0.5 0.3\n"
    "[look]\npath = fast\n";

static void write_exr(const char *name, const char *format, const float *rgb)
{
    FILE *file = fopen(scratch_path("planes.raw"), "wb");
    assert_non_null(file);
    for (int plane = 0; plane < 3; plane++)
        for (int i = 0; i < PIXELS; i++) fwrite(rgb + 3 * i + (plane + 1) % 3, sizeof *rgb, 1, file);
    fclose(file);
    expect_run(0, "", "ffmpeg -v error -f rawvideo -pix_fmt gbrpf32le -s %dx%d -i planes.raw -format %s %s", WIDTH,
               HEIGHT, format, name);
}

static Panorama read_scratch(const char *name)
{
    Panorama panorama;
    Error error;
    assert_ok(panorama_read(scratch_path(name), &panorama, &error), error);
    return panorama;
}

/* RGBE keeps 7 to 8 bits of the brightest channel. */
static void each_format_gives_the_same_light(void **state)
{
    uint8_t bytes[3 * PIXELS];
    float rgb[3 * PIXELS];
    uint32_t seed = 1;
    for (int i = 0; i < 3 * PIXELS; i++) {
        bytes[i] = (uint8_t)random_between(&seed, 0, 255);
        rgb[i] = (float)srgb_to_linear(bytes[i] / 255.0);
    }
    assert_true(stbi_write_png(scratch_path("same.png"), WIDTH, HEIGHT, 3, bytes, 0));
    assert_true(stbi_write_hdr(scratch_path("same.hdr"), WIDTH, HEIGHT, 3, rgb));
    write_exr("same.exr", "float", rgb);
    write_exr("half.exr", "half", rgb);
    static const char *const names[] = {"same.png", "same.hdr", "same.exr", "half.exr"};
    for (int i = 0; i < COUNT_OF(names); i++) {
        const Panorama panorama = read_scratch(names[i]);
        assert_true(panorama.width == WIDTH && panorama.height == HEIGHT && panorama.mended == 0);
        float worst = 0;
        for (int at = 0; at < 3 * PIXELS; at++) worst = fmaxf(worst, fabsf(panorama.rgb[at / 3][at % 3] - rgb[at]));
        assert_between(worst, 0, 1.0 / 128);
        free(panorama.rgb);
    }
}

static void impossible_values_are_mended(void **state)
{
    const float rgb[3 * PIXELS] = {NAN, -1, INFINITY, -INFINITY, 1000};
    write_exr("odd.exr", "float", rgb);
    const Panorama panorama = read_scratch("odd.exr");
    assert_int_equal(panorama.mended, 4);
    assert_true(panorama.rgb[0][0] == 0 && panorama.rgb[0][1] == 0 && panorama.rgb[1][0] == 0);
    assert_between(panorama.rgb[0][2], 1e4, 1e9);
    assert_near(panorama.rgb[1][1], 1000, 0);
    free(panorama.rgb);
    scratch_file("drop.ini", drop);
    expect_run(0, "odd.exr has 4 values", "undine check drop.ini --set look.environment=odd.exr");
}

static void odd_proportions_still_surround_the_scene(void **state)
{
    static const int sizes[][2] = {{3, 40}, {5000, 2}};
    static uint8_t grey[5000 * 2 * 3];
    memset(grey, 180, sizeof grey);
    for (int i = 0; i < COUNT_OF(sizes); i++) {
        assert_true(stbi_write_png(scratch_path("odd.png"), sizes[i][0], sizes[i][1], 3, grey, 0));
        LitScene lit = lit_open(drop, scratch_path("odd.png"), "");
        lit_draw(&lit, "");
        assert_near(pixel_at(&lit.picture, 0.02, 0.02)[1], 180, 3);
        assert_near(pixel_at(&lit.picture, 0.98, 0.98)[1], 180, 3);
        lit_close(&lit);
    }
}

static void bad_files_are_refused_by_name(void **state)
{
    static const char *const refusals[][2] = {{"huge.hdr", "above the limit"},
                                              {"cut.hdr", "cut short"},
                                              {"bare.hdr", "cut short"},
                                              {"text.exr", ""},
                                              {"absent.hdr", ""},
                                              {"sunsett", "sunset, night"}};
    scratch_file("drop.ini", drop);
    scratch_file("huge.hdr", "#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y 10000 +X 20000\n");
    scratch_file("bare.hdr", "#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y 16 +X 32\n");
    scratch_file("text.exr", "not a picture\n");
    expect_run(0, "", "head -c 900 '%s' >cut.hdr", write_daylight("whole.hdr", (Daylight){.sky = 1}));
    for (int i = 0; i < COUNT_OF(refusals); i++) {
        const ShellResult ran =
            shell("undine render drop.ini --set look.environment=%s --seconds 1 -o no.mp4", refusals[i][0]);
        assert_contains(ran.output, refusals[i][0]);
        assert_contains(ran.output, refusals[i][1]);
        assert_int_equal(ran.status, 2);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_format_gives_the_same_light),
        cmocka_unit_test(impossible_values_are_mended),
        cmocka_unit_test(odd_proportions_still_surround_the_scene),
        cmocka_unit_test(bad_files_are_refused_by_name),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
