/* Places by edges and shares, and the domain that a screen gives. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/numbers.h"
#include "core/base/vector.h"
#include "core/scene/control_keys.h"
#include "core/scene/keyframes.h"
#include "core/scene/orbit.h"
#include "core/scene/presets.h"
#include "core/scene/screen_shape.h"
#include "core/scene/view.h"
#include "support/support.h"

#define FLAT "[domain]\nsize = 2 1\nshape = screen\n"

static Scene *parse(const char *text, const char *setting)
{
    Error error;
    Scene *scene = scene_parse(text, "test.ini", (Overrides){&setting, setting != NULL}, &error);
    assert_ok(scene, error);
    return scene;
}

static void fit(Scene *scene, double aspect)
{
    scene->screen_aspect = aspect;
    scene_fit_screen(scene);
}

static void expect_numbers(const Numbers *numbers, const double wanted[MAX_NUMBERS])
{
    for (int i = 0; i < numbers->count; i++) assert_near(numbers->at[i], wanted[i], 1e-12);
}

static void edges_and_shares_are_read_as_people_write_them(void **state)
{
    (void)state;
    static const struct {
        const char *box;
        double wanted[MAX_NUMBERS];
    } cases[] = {
        {"left bottom right top", {0, 0, 2, 1}},
        {"10% 20%  90% 80%", {0.2, 0.2, 1.8, 0.8}},
        {"(10 %, 20 %), (Right, TOP)", {0.2, 0.2, 2, 1}},
        {"left+5cm 0 right-0.1 top - 2cm", {0.05, 0, 1.9, 0.98}},
        {"centre-0.5 middle center+1/4 50%+1e-1", {0.5, 0.5, 1.25, 0.6}},
        {"-10% -0.1 110% 0.3", {-0.2, -0.1, 2.2, 0.3}},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        char setting[96];
        snprintf(setting, sizeof setting, "fill.box=%s", cases[i].box);
        Scene *scene = parse(FLAT, setting);
        expect_numbers(&scene->fills.at[0].box, cases[i].wanted);
        free(scene);
    }
    Scene *deep = parse("[domain]\nsize = 4 2 1\n[fill]\ncylinder = 25% top front-0.25  10% 50%\n[orbit]\n"
                        "target = centre 25% back\n[control]\npath = left centre back | right-1 top 50%\n",
                        NULL);
    expect_numbers(&deep->fills.at[0].cylinder, (const double[MAX_NUMBERS]){1, 2, 0.75, 0.1, 0.5});
    expect_numbers(&deep->orbit.target, (const double[MAX_NUMBERS]){2, 0.5, 0});
    Path path;
    Error error;
    assert_ok(path_in_domain(deep->controls[0].path, deep, &path, &error), error);
    assert_memory_equal(path.at, ((const float[2][3]){{0, 1, 0}, {3, 2, 0.5F}}), sizeof(float[2][3]));
    free(deep);
}

static void a_wrong_place_is_refused_with_its_line_and_cause(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"box = top left right bottom", "\"top\" stands in the place of x, whose edges are left and right"},
        {"box = 90% 0 10% 1", "the low corner comes first"},
        {"box = left bottom right", "expected 4 numbers"},
        {"box = 10% 0 right - 1 top 1", "expected 4 numbers"},
        {"box = 0 0 50%+10% 1", "only + or - and a distance may follow"},
        {"box = 10 10% 20 cm 90%", "give each distance its own"},
        {"box = 0 0 right-2kg top", "kg"},
        {"box = 0 0 1e300% top", "a share is at most"},
        {"sphere = centre centre top", "is no length"},
        {"sphere = centre centre 10%-0.2", "must be above 0"},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        char text[160];
        snprintf(text, sizeof text, FLAT "[fill]\n%s\n", cases[i][0]);
        Error error;
        assert_null(scene_parse(text, "test.ini", (Overrides){0}, &error));
        assert_contains(error.message, "test.ini:5");
        assert_contains(error.message, cases[i][1]);
    }
}

/* Saved input holds the printed scene, so this is what makes its replay exact. */
static void a_printed_place_gives_the_same_bits_on_any_screen(void **state)
{
    (void)state;
    uint32_t seed = 5;
    for (int trial = 0; trial < 100; trial++) {
        char setting[160];
        snprintf(setting, sizeof setting, "emitter.sphere=%.*f%%%+.*f top-%.3f %.1f%%", trial % 9,
                 random_between(&seed, 0, 100), trial % 7, random_between(&seed, -1, 1), random_between(&seed, 0, 1),
                 random_between(&seed, 1, 20));
        Scene *scene = parse(FLAT, setting);
        scene->emitters.at[0].sphere.at[0] += trial % 2 * 0.1; /* as a drag or a slider does */
        Text text = {0};
        scene_print(&text, scene);
        assert_contains(text.chars, " top");
        Scene *again = parse(text.chars, NULL);
        const double aspect = exp2((double)random_between(&seed, -2, 2));
        fit(scene, aspect);
        fit(again, aspect);
        for (int i = 0; i < 3; i++)
            assert_near(again->emitters.at[0].sphere.at[i], scene->emitters.at[0].sphere.at[i], trial % 2 * 1e-15);
        free(text.chars);
        free(scene);
        free(again);
    }
}

static void keyframes_pass_between_metres_and_shares_of_the_screen(void **state)
{
    (void)state;
    Scene *scene = parse(FLAT "[emitter]\nbox = left+0.7 0 right-0.7 top\n[obstacle]\n[keyframes obstacle.sphere]\n"
                              "keys = 0: 0.2 bottom 0.1 | 2: right top-0.4 30%\neasing = linear\n",
                         NULL);
    fit(scene, 0.5);
    keyframes_apply(scene, 1);
    expect_numbers(&scene->obstacles.at[0].sphere, (const double[MAX_NUMBERS]){0.6, 0.8, 0.2});
    /* The margins take more than the whole width. */
    expect_numbers(&scene->emitters.at[0].box, (const double[MAX_NUMBERS]){0.5, 0, 0.5, 2});
    free(scene);
}

static void every_flat_preset_fills_any_screen_at_a_like_cost(void **state)
{
    (void)state;
    uint32_t seed = 9;
    Preset preset;
    for (int index = 0; preset_at(index, &preset); index++)
        for (int trial = 0; trial < 6; trial++) {
            Scene *scene = parse(preset.text, NULL);
            const double aspect = trial == 0 ? 9.0 / 16 : trial == 1 ? 32.0 / 9 : random_between(&seed, 0.56F, 3.56F);
            int before[3], after[3];
            const double cell = scene_cell_size(scene);
            scene_cells(scene, scene->domain.cells, before);
            fit(scene, aspect);
            scene_cells(scene, scene->domain.cells, after);
            const View view = view_of(scene, aspect, 1);
            if (scene->dimensions == 2) {
                assert_true(view.scale[0] == 1 && view.scale[1] == 1);
                assert_near(after[0] / aspect / after[1], 1, 0.008);
                assert_between((double)after[0] * after[1] / (before[0] * before[1]), 0.55, 1.03);
                assert_between(scene_cell_size(scene) / cell, 0.99, 1.43);
            } else {
                assert_memory_equal(before, after, sizeof before);
                assert_between(view.scale[0], fmin(scene->orbit.subject, 1) / 1.005, INFINITY);
                assert_near(view_of(scene, 1366, 768).scale[1], 1, 0);
            }
            free(scene);
        }
}

static void a_narrow_picture_holds_the_whole_of_a_deep_domain(void **state)
{
    (void)state;
    uint32_t seed = 2;
    for (int trial = 0; trial < 50; trial++) {
        char text[160];
        snprintf(text, sizeof text, "[domain]\nsize = %.2f %.2f 1\n[orbit]\nzoom = 0.8\nyaw = %.0f\nturn = %d\n",
                 random_between(&seed, 0.5F, 2), random_between(&seed, 0.5F, 2), random_between(&seed, 0, 360),
                 trial % 2 * 10);
        Scene *scene = parse(text, NULL);
        const ViewCamera camera = orbit_camera(scene, random_between(&seed, 0, 36));
        const double reach = camera.spread * ORBIT_ASPECT * view_of(scene, 9, 16).scale[0];
        double widest = 0;
        for (int corner = 0; corner < 8; corner++) {
            double away[3];
            for (int axis = 0; axis < 3; axis++)
                away[axis] = (corner >> axis & 1) * scene->domain.size.at[axis] - camera.position[axis];
            widest = fmax(widest, fabs(vector_dot(away, camera.right)) / vector_dot(away, camera.forward));
        }
        assert_between(widest / reach, 0.3, 1);
        free(scene);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(edges_and_shares_are_read_as_people_write_them),
        cmocka_unit_test(a_wrong_place_is_refused_with_its_line_and_cause),
        cmocka_unit_test(a_printed_place_gives_the_same_bits_on_any_screen),
        cmocka_unit_test(keyframes_pass_between_metres_and_shares_of_the_screen),
        cmocka_unit_test(every_flat_preset_fills_any_screen_at_a_like_cost),
        cmocka_unit_test(a_narrow_picture_holds_the_whole_of_a_deep_domain),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
