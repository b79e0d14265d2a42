/* The kernels that light a 2D liquid, and that turn a plane of cells into smooth textures. */
#include <stdlib.h>
#include <string.h>

#include "support/stage.h"

#define POOL "[domain]\nsize = 1 0.5\ncells = 22\n[water]\n[fill]\nbox = 0 0 1 0.35\nvelocity = 0.5 0\n"
#define PLAIN "view.background=0 0 0;view.dither=off;view.tone_map=off;view.bloom=0;look.ripples=0"

static Picture draw(const char *settings, int lanes)
{
    World *world = open_world(POOL, settings, lanes);
    const Picture picture = draw_world(world, 110, 55, false);
    world_destroy(world);
    return picture;
}

static void light_fades_with_depth_at_every_width(void **state)
{
    const Picture narrow = draw(PLAIN, 1);
    assert_int_equal(pixel_at(&narrow, 0.5, 0.05)[2], 0);
    for (int row = 28; row < 50; row += 6)
        assert_true(pixel_at(&narrow, 0.5, (row + 6) / 55.0 - 0.05)[2] < pixel_at(&narrow, 0.5, row / 55.0 - 0.05)[2]);
    /* Oclgrind misreads the water's vector masks. */
    if (!strstr(shared_compute(1)->device.name, "Oclgrind")) {
        const Picture wide = draw(PLAIN, 8);
        for (size_t byte = 0; byte < picture_bytes(&wide); byte++) assert_near(wide.rgba[byte], narrow.rgba[byte], 1);
        free(wide.rgba);
    }
    free(narrow.rgba);
}

/* Half way along a gradient from black to white is 0.5 in linear light, or 188 in sRGB. The air's zeros must not darken
 * the water beside them. */
static void a_uniform_flow_has_one_speed_and_no_vorticity_up_to_its_edge(void **state)
{
    static const char *const maps[] = {PLAIN ";layer.velocity.range=0 1;layer.velocity.gradient=grey",
                                       PLAIN ";layer.vorticity.range=-1 1;layer.vorticity.gradient=grey"};
    for (int i = 0; i < 2; i++) {
        const Picture picture = draw(maps[i], 1);
        for (int x = 0; x < 110; x++) assert_near(pixel_at(&picture, x / 110.0, 0.55)[0], 188, 1);
        free(picture.rgba);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(light_fades_with_depth_at_every_width),
        cmocka_unit_test(a_uniform_flow_has_one_speed_and_no_vorticity_up_to_its_edge),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
