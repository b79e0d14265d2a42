/* Keyframes: their values at given times, and what is refused. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "app/runtime/draft.h"
#include "core/base/numbers.h"
#include "core/scene/keyframes.h"
#include "core/scene/stored.h"
#include "support/fluid.h"

static double bloom_at(const char *settings, double time)
{
    Scene *scene = load_scene("[keyframes view.bloom]\nkeys = 1: 2 | 3: 6 | 4: 0\n", settings);
    keyframes_apply(scene, time);
    const double bloom = scene->view.bloom;
    free(scene);
    return bloom;
}

static void each_easing_has_its_curve(void **state)
{
    static const struct {
        const char *easing;
        double share; /* a quarter of the way */
    } cases[] = {{"linear", 0.25}, {"smooth", 0.15625}, {"in", 0.0625}, {"out", 0.4375}, {"hold", 0}};
    for (int i = 0; i < COUNT_OF(cases); i++) {
        char setting[64];
        snprintf(setting, sizeof setting, "keyframes.view.bloom.easing=%s", cases[i].easing);
        assert_near(bloom_at(setting, 1.5), 2 + 4 * cases[i].share, 1e-12);
        assert_near(bloom_at(setting, 0), 2, 0);
        assert_near(bloom_at(setting, 3), 6, 0);
        assert_near(bloom_at(setting, 99), 0, 0);
    }
}

static void loops_repeat_and_bounce(void **state)
{
    uint32_t seed = 7;
    for (int trial = 0; trial < 10; trial++) {
        const double time = random_between(&seed, 0, 4), once = bloom_at(NULL, time);
        assert_between(once, 0, 6);
        assert_near(bloom_at("keyframes.view.bloom.loop=repeat", time + 4 * trial), once, 1e-9);
        assert_near(bloom_at("keyframes.view.bloom.loop=bounce", 8 * (trial + 1) - time), once, 1e-9);
    }
}

static void every_kind_of_value_changes_and_prints(void **state)
{
    Scene *written = load_scene("[emitter e]\nsphere = 0 0 1\n"
                                "[keyframes a]\nparameter = emitter.e.sphere\nkeys = 0: 0 0 1 | 2: 1 2 3\n"
                                "[keyframes b]\nparameter = idle.brushes\nkeys = 0: 0 | 2: 8\n"
                                "[keyframes c]\nparameter = stir.palette\nkeys = 0: 1 0 0 | 0 1 0 | 2: 0 0 1 | 0 0 1\n"
                                "[keyframes d]\nparameter = view.fit\nkeys = 0: cover | 1,5: stretch\n",
                                NULL);
    Text text = {0};
    Error error;
    scene_print(&text, written);
    char *printed = text_finish(&text, &error);
    Scene *scene = scene_parse(printed, "printed", (Overrides){0}, &error);
    assert_ok(scene, error);
    keyframes_apply(scene, 1);
    assert_near(scene->emitters.at[0].sphere.at[1], 1, 1e-12);
    assert_near(scene->emitters.at[0].sphere.at[2], 2, 1e-12);
    assert_int_equal(scene->idle.brushes, 4);
    assert_int_equal(scene->view.fit, FIT_COVER);
    float colour[3];
    gradient_colour(&scene->stir.palette, 0, colour);
    assert_true(colour[0] == 0.5F && colour[1] == 0 && colour[2] == 0.5F);
    keyframes_apply(scene, 1.5);
    assert_int_equal(scene->view.fit, FIT_STRETCH);
    assert_true(keyframes_driver(scene, &scene->view.fit) && !keyframes_driver(scene, &scene->view.bloom));
    free(printed);
    free(scene);
    free(written);
}

static void faults_are_named_with_their_line(void **state)
{
    static const char *const cases[][2] = {
        {"[keyframes a]\nkeys = 0: 1\n", "say which parameter"},
        {"[keyframes a]\nparameter = view.blom\nkeys = 0: 1\n", "bloom"},
        {"[keyframes a]\nparameter = domain.cells\nkeys = 0: 9\n", "k.ini:2: "},
        {"[keyframes a]\nparameter = emitter.gone.dye\nkeys = 0: 1 1 1\n", "has no [emitter]"},
        {"[keyframes view.bloom]\nkeys = 2: 1 | 1: 0\n", "never fall"},
        {"[keyframes view.bloom]\n\nkeys = 0: 1 | 1: 99\n", "k.ini:3: "},
        {"[keyframes view.bloom]\nkeys = 1 2 3\n", "a time, a colon and a value"},
        {"[keyframes view.bloom]\n", "a time, a colon and a value"},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        Error error;
        assert_null(scene_parse(cases[i][0], "k.ini", (Overrides){0}, &error));
        assert_contains(error.message, cases[i][1]);
    }
}

/* Gradients of 16 stops, whose numbers have all their digits, and texts of the greatest length. */
static void add_longest_keys(Text *text, double *last_blue)
{
    uint32_t seed = 9;
    text_print(text, "[emitter e]\ntext = x\n[keyframes stir.palette]\nkeys = ");
    for (int key = 0; key < 128; key++)
        for (int stop = 0; stop < MAX_STOPS; stop++) {
            if (key || stop) text_print(text, " | ");
            if (!stop) text_print(text, "%.16e: ", key + 1.0 / 3);
            *last_blue = random_between(&seed, 0, 1);
            text_print(text, "%.16e %.16e %.16e %.16e", stop / 15.0, 1e-100 / 3, 1e-100 / 7, *last_blue);
        }
    text_print(text, "\n[keyframes emitter.e.text]\nkeys = ");
    for (int key = 0; key < 128; key++) text_print(text, "%s%d: %0*d", key ? " | " : "", key, TEXT_SIZE - 1, key);
}

static void all_128_keys_of_the_longest_values_fit(void **state)
{
    Text text = {0}, saved = {0};
    Error error;
    double last_blue;
    add_longest_keys(&text, &last_blue);
    Scene *written = load_scene(text.chars, NULL), *draft = draft_of(written, &error);
    char *stored = stored_scene_print(written, &error);
    draft_print(&saved, draft);
    Scene *copies[] = {scene_clone(written, &error), stored_scene_parse(stored, &error), load_scene(saved.chars, NULL)};
    for (int i = 0; i < COUNT_OF(copies); i++) {
        assert_ok(copies[i], error);
        keyframes_apply(copies[i], 200);
        assert_near(copies[i]->stir.palette.stops[MAX_STOPS - 1][3], last_blue, 0);
        assert_string_equal(copies[i]->emitters.at[0].text + TEXT_SIZE - 5, "0127");
        free(copies[i]);
    }
    text_print(&text, " | 128: one too many");
    assert_null(scene_parse(text.chars, "k.ini", (Overrides){0}, &error));
    assert_contains(error.message, "at most 128 keys");
    free(text.chars);
    free(saved.chars);
    free(stored);
    free(draft);
    free(written);
}

static void a_world_follows_them_and_keeps_what_was_written(void **state)
{
    World *world = open_world("[domain]\nsize = 1 1\ncells = 16\n[emitter e]\nbox = 0 0 1 1\ndye = 0 0 0\n"
                              "[keyframes emitter.e.dye]\nkeys = 0: 0 0 0 | 1: 6 0 0\neasing = linear\n",
                              NULL, 0);
    run_steps(world, 10);
    const Field dye = read_field(world, FIELD_DYE);
    assert_near(field_at(&dye, 8, 8, 0), 1, 1e-6);
    assert_near(world->written->emitters.at[0].dye.at[0], 0, 0);
    free(dye.values);
    world_destroy(world);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_easing_has_its_curve),
        cmocka_unit_test(loops_repeat_and_bounce),
        cmocka_unit_test(every_kind_of_value_changes_and_prints),
        cmocka_unit_test(faults_are_named_with_their_line),
        cmocka_unit_test(all_128_keys_of_the_longest_values_fit),
        cmocka_unit_test(a_world_follows_them_and_keeps_what_was_written),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
