/* Pictures as layers, at any size against the view's. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/numbers.h"
#include "io/video/image.h"
#include "support/stage.h"

static World *open_with_layer(const char *path, const char *background)
{
    char text[1200];
    snprintf(text, sizeof text,
             "[domain]\nsize = 1 1\ncells = 16\n[view]\ndither = off\nbackground = %s\n[layer]\npicture = %s\n",
             background, path);
    return open_world(text, NULL, 0);
}

/* White at every level of alpha, among pixels that hide other colours. Over white, nothing of it may show. */
static void transparent_pixels_leave_no_fringe(void **state)
{
    static const int sides[] = {7, 50, 90, 400};
    uint32_t seed = 2;
    for (int i = 0; i < COUNT_OF(sides); i++) {
        const Picture logo = {sides[i], sides[i], malloc(4 * (size_t)sides[i] * sides[i])};
        for (uint8_t *pixel = logo.rgba; pixel < logo.rgba + picture_bytes(&logo); pixel += 4) {
            pixel[3] = (uint8_t)clamp(random_between(&seed, -255, 400), 0, 255);
            for (int k = 0; k < 3; k++) pixel[k] = pixel[3] ? 255 : (uint8_t)random_between(&seed, 0, 100);
        }
        Error error;
        assert_ok(image_write_png(scratch_path("logo.png"), &logo, true, &error), error);
        World *world = open_with_layer(scratch_path("logo.png"), "1 1 1");
        const Picture drawn = draw_world(world, 64, 64, false);
        for (size_t at = 0; at < picture_bytes(&drawn); at++) assert_between(drawn.rgba[at], 254, 255);
        world_destroy(world);
        free(drawn.rgba);
        free(logo.rgba);
    }
}

/* Its edge is one pixel wide, although the file says that it has 4 pixels in all. */
static void an_svg_is_sharp(void **state)
{
    World *world = open_with_layer(scratch_file("half.svg", "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 2 2'>"
                                                            "<rect width='0.75' height='2' fill='white'/></svg>"),
                                   "0 0 0");
    const Picture drawn = draw_world(world, 200, 200, false);
    for (int x = 0; x < drawn.width; x++)
        assert_near(pixel_at(&drawn, (x + 0.5) / drawn.width, 0.5)[1], x < 75 ? 255 : 0, 1);
    free(drawn.rgba);
    world_destroy(world);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(transparent_pixels_leave_no_fringe),
                                       cmocka_unit_test(an_svg_is_sharp)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
