/* Other spellings of a word are taken, and other words for a thing get a hint. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/numbers.h"
#include "core/base/spelling.h"
#include "core/scene/lookup.h"
#include "support/fluid.h"

static void hints_go_by_meaning(void **state)
{
    static const char *const cases[][2] = {
        {"[obstacle]\ncircle = 1 1 1", "did you mean \"sphere\"?"},
        {"[obstacle]\ncirlce = 1 1 1", "did you mean \"sphere\"?"},
        {"[obstacle]\nshape = circle", "did you mean \"sphere\"?"},
        {"[fill]\nrectangle = 0 0 1 1", "did you mean \"box\"?"},
        {"[obstacle]\npipe = 1", "did you mean \"cylinder\"?"},
        {"[emitter]\ncolor = 1 0 0", "did you mean \"dye\"?"},
        {"[layer]\ncolor = 1 0 0", "did you mean \"tint\"?"},
        {"[emitter]\ninitial_velocity = 1 0", "did you mean \"velocity\"?"},
        {"[domain]\nresolution = 64", "did you mean \"cells\"?"},
        {"[smoke]\ndissipation = 1", "did you mean \"fade\"?"},
        {"[levelset]\n[domain]\ndt = 0.01", "did you mean \"time_step\" of [levelset]?"},
        {"[domain]\nduration = 10", "with --seconds"},
        {"[tracers]\nxyzzy = 1", "[tracers] has count, lifetime"},
        {"[inflow]", "did you mean [emitter]?"},
        {"[collider]", "did you mean [obstacle]?"},
        {"[gravity]", "the key \"gravity\" of [domain]"},
        {"[wall floor]", "did you mean [wall bottom]?"},
        {"[domain]\nwalls = wrap", "did you mean \"periodic\"?"},
        {"[domain]\nwalls = slip", "did you mean \"free-slip\"?"},
        {"[keyframes]\nloop = ping_pong", "did you mean \"bounce\"?"},
        {"[layer]\ngradient = jet", "did you mean \"rainbow\"?"},
        {"[view]\nbackground = white", "write \"1 1 1\""}};
    for (int i = 0; i < COUNT_OF(cases); i++) {
        Error error;
        assert_null(scene_parse(cases[i][0], "a.ini", (Overrides){0}, &error));
        assert_contains(error.message, cases[i][1]);
    }
}

/* A synonym must not win over the key that a slip of the finger came from. */
static void a_mistyped_key_suggests_itself(void **state)
{
    Scene *scene = load_scene("[domain]", NULL);
    uint32_t seed = 2;
    for (const Section *section = sections; section->name; section++)
        for (const Parameter *key = section->parameters; key->name; key++) {
            char typed[NAME_SIZE], hint[2 * NAME_SIZE];
            Error error;
            const int length = snprintf(typed, sizeof typed, "%s", key->name);
            if (length < 6) continue;
            typed[(int)random_between(&seed, 1, (float)length - 1)] = 'q';
            snprintf(hint, sizeof hint, "did you mean \"%s\"?", key->name);
            assert_null(find_parameter(scene, section, typed, "", &error));
            assert_contains(error.message, hint);
        }
    free(scene);
}

static void american_spellings_mean_the_same(void **state)
{
    Scene *scenes[] = {
        load_scene("dam", "look.color=1 0 0;Water.COLOR=on;fill.new.box=0 0 0 1 1 1;fill.new.own_colors=off;"
                          "stir.palette=gray;keyframes.k.parameter=look.color;keyframes.k.keys=0: 0 1 0"),
        load_scene("dam", "look.colour=1 0 0;water.colour=on;fill.new.box=0 0 0 1 1 1;fill.new.own_colours=off;"
                          "stir.palette=grey;keyframes.k.parameter=look.color;keyframes.k.keys=0: 0 1 0")};
    Text printed[2] = {{0}};
    for (int i = 0; i < 2; i++) scene_print(&printed[i], scenes[i]);
    assert_string_equal(printed[0].chars, printed[1].chars);
    assert_contains(printed[0].chars, "colour = 0 1 0");
    assert_true(scenes[0]->request.overridden_keys ==
                scenes[1]->request.overridden_keys); /* so either resumes a bake */
    for (int i = 0; i < 2; i++) {
        free(printed[i].chars);
        free(scenes[i]);
    }
    assert_true(same_word("center", "centre") && same_word("updraught", "updraft"));
    assert_false(same_word("color", "colours") || same_word("for", "four") || same_word("colo", "colour"));
    Error error;
    assert_null(scene_parse("[water]\ncolor = on\ncolour = off", "a.ini", (Overrides){0}, &error));
    assert_contains(error.message, "line 2 gave this another value");
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(hints_go_by_meaning),
                                       cmocka_unit_test(a_mistyped_key_suggests_itself),
                                       cmocka_unit_test(american_spellings_mean_the_same)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
