/* An emitter's rate, and healing. The vector widths must agree. */
#include "core/base/numbers.h"
#include "support/widths.h"

#define STILL "[domain]\nsize = 1 1\ncells = 8\ngravity = 0 0\nwalls = periodic\n"

static double middle_of(World *world, FieldName name)
{
    const Field field = read_field(world, name);
    const double value = field_in(&field, 4, 4, field.cells[2] / 2, 0);
    free(field.values);
    return value;
}

/* In a tenth of a second, a rate of 10 goes 1 - 1/e of the way. `saturation` errs by up to 0.003. */
static void a_rate_does_not_depend_on_the_time_step(void **state)
{
    static const char source[] =
        STILL "[emitter]\nbox = 0 0 1 1\ndye = 1 0 0\ntemperature = 393\nvelocity = 0.01 0\nrate = 10";
    static const char *const steps[] = {"smoke.time_step=0.1", "smoke.time_step=0.025"};
    for (int i = 0; i < COUNT_OF(steps); i++) {
        World *world = open_world(source, steps[i], 1);
        assert_near(middle_of(world, FIELD_DYE), 0, 0);
        run_steps(world, i ? 4 : 1);
        assert_near(middle_of(world, FIELD_DYE), -expm1(-1), 0.003);
        assert_near(middle_of(world, FIELD_TEMPERATURE), 293 - 100 * expm1(-1), 0.3);
        assert_near(middle_of(world, FIELD_VELOCITY), -0.01 * expm1(-1), 3e-5);
        world_destroy(world);
    }
}

static void a_rate_of_zero_does_nothing(void **state)
{
    World *world = open_world(STILL "[emitter]\nbox = 0 0 1 1\ndye = 1 0 0\nrate = 0", NULL, 1);
    run_steps(world, 1);
    assert_near(middle_of(world, FIELD_DYE), 0, 0);
    world_destroy(world);
}

static void what_has_no_meaning_is_refused(void **state)
{
    static const char *const cases[][2] = {
        {"[water]\n[emitter]\nbox = 0 0 1 1\nrate = 2", "only an emitter of smoke has a `rate`"},
        {"[levelset]\n[emitter]\nbox = 0 0 1 1\nrate = 2", "only an emitter of smoke has a `rate`"},
        {"[domain]\nsize = 1 1 1\n[emitter]\nbox = 0 0 0 1 1 1\nheals = on", "only an emitter of 2D smoke heals"},
        {"[emitter]\nbox = 0 0 1 1\ncalm = 1", "`calm` is for an emitter with `heals = on`"}};
    for (int i = 0; i < COUNT_OF(cases); i++) {
        Error error;
        assert_null(scene_parse(cases[i][0], "a.ini", (Overrides){0}, &error));
        assert_contains(error.message, cases[i][1]);
    }
}

/* The fields are the dye at the start, after a stroke, and two steps later. */
static void play(const char *settings, int lanes, Field fields[3])
{
    World *world = open_world("[domain]\nsize = 1 0.6\ncells = 10\n[smoke]\ndye_cells = 21\ntime_step = 0.05\n"
                              "[emitter dot]\nsphere = 0.2 0.2 0.3\ndye = #E4002B\nheals = on\n"
                              "[emitter word]\ntext = WWW\nheals = on\nrate = 20\ncalm = 0.5\n"
                              "[stir]\ndye = 0\nradius = 0.3\n[view]\nbackground = #468\n[layer dye]",
                              settings, lanes);
    fields[0] = read_field(world, FIELD_DYE);
    world_stroke(world, (Stroke){{0.1F, 0.2F}, {0.6F, 0.9F}, 0.5F, 0, 1});
    for (int k = 1; k < 3; k++) {
        run_steps(world, k);
        fields[k] = read_field(world, FIELD_DYE);
    }
    world_destroy(world);
}

static void widths_agree(void **state)
{
    check_widths_agree(play, "layer.dye.blend=add", 16);
    check_widths_agree(play, "layer.dye.blend=pigment", 16);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_rate_does_not_depend_on_the_time_step),
        cmocka_unit_test(a_rate_of_zero_does_nothing),
        cmocka_unit_test(what_has_no_meaning_is_refused),
        cmocka_unit_test(widths_agree),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
