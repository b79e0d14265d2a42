/* A real window under Xvfb: stirred, resized, changed in the panel, made full screen, recorded and closed. */
#include <stdlib.h>

#include "io/video/image.h"
#include "support/stage.h"

static int brightness(const Picture *picture, double x, double y)
{
    const uint8_t *pixel = pixel_at(picture, x, y);
    return pixel[0] + pixel[1] + pixel[2];
}

static void assert_shows_the_stroke(const char *name, int width, int height)
{
    Error error;
    Picture picture;
    assert_ok(image_read(scratch_path(name), &picture, &error), error);
    assert_true(picture.width == width && picture.height == height);
    for (int i = 0; i <= 20; i++) assert_between(brightness(&picture, 0.2 + i * 0.025, 0.25), 200, 765);
    assert_between(brightness(&picture, 0.5, 0.6), 0, 30);
    assert_between(brightness(&picture, 0.9, 0.25), 0, 30);
    free(picture.rgba);
}

static void a_visitor_uses_the_window(void **state)
{
    const ShellResult result =
        shell("xvfb-run -a -s '-screen 0 1024x768x24' '" SOURCE_DIR "/tests/app/window/visit-window'");
    if (result.status != 0) stop_test(__FILE__, __LINE__, "%s", result.output);
    assert_shows_the_stroke("stirred.png", 640, 360);
    assert_shows_the_stroke("resized.png", 800, 500);
    assert_shows_the_stroke("seen.png", 800, 500);
    assert_int_equal(
        shell("ffmpeg -v error -i recorded.mp4 -frames:v 1 recorded.png && tail -1 kept.txt | grep end").status, 0);
    assert_shows_the_stroke("recorded.png", 800, 500);
    assert_contains(shell("grep 'set view.exposure' kept.txt | tail -1").output, "=16");
    assert_contains(shell("undine check bright.ini").output, "exposure = 16\n");
}

/* Xvfb lays its screens over one another, so only the size tells them apart. */
static void a_kiosk_covers_the_display_that_it_is_given(void **state)
{
    scratch_file("second.sh", "undine --kiosk --display 1 --set domain.cells=32 --set smoke.dye_cells=32 & program=$!\n"
                              "for try in $(seq 600); do\n"
                              "  xdotool search --name '^Undine$' getwindowgeometry >place\n"
                              "  grep -q 500x300 place && break; sleep 0.1\n"
                              "done; kill $program; wait; cat place\n");
    const ShellResult result = shell("xvfb-run -a -s '-screen 0 640x480x24 -screen 1 500x300x24' sh second.sh");
    assert_contains(result.output, "Geometry: 500x300");
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_visitor_uses_the_window),
                                       cmocka_unit_test(a_kiosk_covers_the_display_that_it_is_given)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
