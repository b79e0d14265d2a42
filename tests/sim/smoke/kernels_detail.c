/* Small cases of the kernels for paint, added eddies and fine fire. The vector widths must agree. */
#include <stdlib.h>
#include <string.h>

#include "core/base/numbers.h"
#include "sim/grid/fields.h"
#include "support/stage.h"

static const int widths[] = {1, 8, 16};

typedef struct {
    Field dye, planes; /* as they are stored: the dye or the pigment, and the coat or the fine fire */
    Picture picture;   /* in 2D */
} Outcome;

static Outcome play(const char *source, int lanes)
{
    Error error;
    World *world = open_world(source, NULL, lanes);
    world_stroke(world, (Stroke){{-0.1F, 0.2F}, {0.6F, 1.1F}, 0.5F, 0.3F, 1});
    run_steps(world, 2);
    Smoke *smoke = smoke_of(world);
    MacGrid *mac = &smoke->mac;
    Outcome outcome = {0};
    assert_ok(mac_grid_read_fluid(mac, QUANTITY_DYE, mac->dye, &outcome.dye, &error) &&
                  mac_grid_read_fluid(mac, QUANTITY_DYE, smoke->coat ? smoke->coat : smoke->fine_fire, &outcome.planes,
                                      &error),
              error);
    if (mac->dimensions == 2) outcome.picture = draw_world(world, 48, 32, false);
    world_destroy(world);
    return outcome;
}

static void release(Outcome *outcome)
{
    free(outcome->dye.values);
    free(outcome->planes.values);
    free(outcome->picture.rgba);
}

/* Pigment and temperature are large numbers, so each channel's round-off is measured against its greatest value. */
static void assert_agree(const Field *narrow, const Field *wide)
{
    for (int channel = 0; channel < 3; channel++) {
        double greatest = 0, difference = 0;
        for (size_t at = (size_t)channel; at < 3 * field_cell_count(narrow); at += 3) {
            assert_true(isfinite(narrow->values[at]) && isfinite(wide->values[at]));
            greatest = fmax(greatest, fabsf(narrow->values[at]));
            difference = fmax(difference, fabsf(narrow->values[at] - wide->values[at]));
        }
        assert_true(greatest > 0);
        assert_between(difference / greatest, 0, 5e-5);
    }
}

static void check_widths_agree(const char *source)
{
    /* Oclgrind misreads vector masks, so there a wide run is only watched for bad addresses and races. */
    const bool trusts_wide = !strstr(shared_compute(1)->device.name, "Oclgrind");
    Outcome narrow = play(source, widths[0]);
    assert_true(field_sum(&narrow.dye, 0) > 0 && field_sum(&narrow.planes, 0) > 0);
    for (int i = 1; i < COUNT_OF(widths); i++) {
        Outcome wide = play(source, widths[i]);
        if (trusts_wide) {
            assert_agree(&narrow.dye, &wide.dye);
            assert_agree(&narrow.planes, &wide.planes);
            for (size_t byte = 0; byte < picture_bytes(&wide.picture); byte++)
                assert_near(wide.picture.rgba[byte], narrow.picture.rgba[byte], 2);
        }
        release(&wide);
    }
    release(&narrow);
}

static void widths_agree_on_wet_paint(void **state)
{
    check_widths_agree("[domain]\nsize = 1 0.6\ncells = 13\n"
                       "[smoke]\ndye_cells = 35\ntime_step = 0.05\npressure_cycles = 1\nturbulence = 1\nfade = 0.1\n"
                       "[paint]\ngrain = 0.7\nwater = 2\nbleed = 0.1\ndrying = 0.2\nedges = 5\nseparation = 2\n"
                       "relief = 0.01\ngloss = 1\nshimmer = 0.5\n[stir]\nradius = 0.2\nbristles = 0.5\n"
                       "[fill]\nbox = 0.5 0.1 0.9 0.4\ndye = 0.1 0.3 0.8\nvelocity = -0.5 0.2\n"
                       "[layer dye]\nblend = pigment\n[view]\nbackground = 1 1 1\n");
}

static void widths_agree_on_a_fine_3d_fire_with_eddies(void **state)
{
    check_widths_agree("[domain]\nsize = 1 0.5 0.3\ncells = 10\n[wall top]\ntype = open\n"
                       "[smoke]\ndye_cells = 21\ntime_step = 0.05\npressure_cycles = 1\nturbulence = 1\n"
                       "[fire]\ndetail = on\nsoot = 0.3 0.2 0.1\n"
                       "[fill]\nbox = 0 0 0 0.4 0.3 0.3\nfuel = 1\ntemperature = 900\ndye = 0.1 0 0.2\n");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(widths_agree_on_wet_paint),
        cmocka_unit_test(widths_agree_on_a_fine_3d_fire_with_eddies),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
