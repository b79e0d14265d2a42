/* A small case of every kernel that makes or reads the visitors' portrait, and of condensation. The vector widths must
 * agree. */
#include <stdlib.h>

#include "core/base/numbers.h"
#include "sim/control/lbm.h"
#include "support/visitor.h"

static const int widths[] = {1, 8, 16};

static const char smoke[] = "[domain]\nsize = 1.6 0.9\ncells = 19\n[smoke]\ntime_step = 0.05\ndye_cells = 23\n"
                            "pressure_cycles = 1\n[camera]\nbody = 9\ntrail = 9\nheat = 50\nflicker = 0.5\ngusts = 1\n"
                            "wind = 0 1\nrim = 0.5\nvividness = 0.5\nreflection = 0.5\n"
                            "[particles]\ncount = 40\ncolour = visitors\nsize = 0.1\n[layer dye]\n";

static World *play(const char *scene, int lanes, int steps)
{
    World *world = open_world(scene, NULL, lanes);
    for (int frame = 0; frame < 2; frame++) {
        const Picture picture = visitor_picture((Pose){1.7, 0.3 * frame}, 35, 20);
        Error error;
        assert_ok(world_feed_masked_camera(world, &picture, 0.1 * frame, &error), error);
        free(picture.rgba);
    }
    run_steps(world, steps);
    return world;
}

static void check_fields_agree(World *narrow, World *wide, FieldName name, double within)
{
    const Field a = read_field(narrow, name), b = read_field(wide, name);
    assert_between(largest_difference(&a, &b), 0, within);
    free(a.values);
    free(b.values);
}

static void widths_agree_on_a_portrait_in_smoke(void **state)
{
    World *narrow = play(smoke, widths[0], 1);
    assert_true(world_sum(narrow, FIELD_DYE, 0) > 0);
    const Picture first = draw_world(narrow, 48, 27, false);
    for (int i = 1; i < COUNT_OF(widths); i++) {
        World *wide = play(smoke, widths[i], 1);
        check_fields_agree(narrow, wide, FIELD_VELOCITY, 1e-5);
        check_fields_agree(narrow, wide, FIELD_DYE, 1e-5);
        check_fields_agree(narrow, wide, FIELD_TEMPERATURE, 0.005);
        const Picture picture = draw_world(wide, 48, 27, false);
        for (size_t byte = 0; byte < picture_bytes(&first); byte++)
            assert_near(picture.rgba[byte], first.rgba[byte], 2);
        free(picture.rgba);
        world_destroy(wide);
    }
    free(first.rgba);
    world_destroy(narrow);
}

/* This runs at one lane, since Oclgrind misreads the water's vector masks. The water's own step has its cases
 * elsewhere. */
static void water_condenses_in_an_outline(void **state)
{
    World *world = play("[domain]\nsize = 1.6 0.9\ncells = 16\n[water]\n[fill]\nbox = 0 0 1.6 0.25\n"
                        "[control]\noutline = on\ncondensation = 2\nevaporation = 1\n",
                        1, 0);
    Error error;
    assert_ok(control_lbm(&world->controls[0], &world->scene->controls[0], lbm_of(world), &error), error);
    const LbmTotals totals = lbm_totals(lbm_of(world));
    assert_true(totals.mass_entered > 0 && totals.mass_left > 0);
    world_destroy(world);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(widths_agree_on_a_portrait_in_smoke),
                                       cmocka_unit_test(water_condenses_in_an_outline)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
