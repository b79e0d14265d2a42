/* Knobs, the library of scenes, and the gesture of two fingers; all without a window. */
#include <stdlib.h>
#include <string.h>

#include "app/runtime/offered_knobs.h"
#include "app/runtime/own_scenes.h"
#include "app/runtime/palettes.h"
#include "app/runtime/scene_library.h"
#include "app/window/pinch.h"
#include "core/base/file.h"
#include "core/base/numbers.h"
#include "core/scene/presets.h"
#include "support/input.h"
#include "support/support.h"

static void set_target(Scene *scene, const OfferedKnob *knob, int target, const ParameterValue *value)
{
    Error error;
    Text text = {0};
    char name[ADDRESS_SIZE];
    address_name(scene, knob->targets[target], name);
    text_print(&text, "%s=", name);
    value_print(&text, knob->targets[target].parameter, value);
    assert_ok(scene_set_live(scene, text.chars, &error), error);
    free(text.chars);
}

static void try_knob(Scene *scene, const Scene *opened, const OfferedKnob *knob, uint32_t *seed)
{
    ParameterValue value;
    for (int i = 0; knob->kind == KNOB_SLIDER && i < 4; i++) {
        const double position = i < 2 ? (double)i : random_between(seed, 0, 1);
        for (int target = 0; target < knob->count; target++) {
            knob_slide(knob, target, scene, opened, position, &value);
            set_target(scene, knob, target, &value);
        }
        assert_near(knob_position(knob, scene, opened), position, 0.02);
    }
    Gradient palette, last;
    for (int i = 0; knob->kind == KNOB_COLOURS && i < PALETTE_COUNT; i++, last = palette) {
        (knob_has_one_colour(knob) ? palette_swatch_at : palette_at)(i, &palette);
        for (int target = 0; target < knob->count; target++) {
            knob_recolour(knob, target, scene, &palette, &value);
            set_target(scene, knob, target, &value);
        }
        assert_true(knob_wears(knob, scene, &palette) && (i == 0 || !knob_wears(knob, scene, &last)));
    }
}

static void every_knob_of_every_preset_takes_all_that_it_offers(void **state)
{
    uint32_t seed = 21;
    Preset preset;
    for (int index = 0; preset_at(index, &preset); index++) {
        Error error;
        Text warnings = {0};
        Scene *opened = scene_load_and_warn(preset.name, (Overrides){0}, &warnings, &error);
        Scene *scene = opened ? scene_clone(opened, &error) : NULL;
        assert_ok(scene, error);
        assert_string_equal(warnings.chars ? warnings.chars : "", "");
        OfferedKnob knobs[MAX_KNOBS];
        const int count = knobs_offered(scene, knobs);
        assert_between(count, max_int(scene->knob_count, 3), MAX_KNOBS);
        for (int i = 0; i < count; i++) try_knob(scene, opened, &knobs[i], &seed);
        free(scene);
        free(opened);
    }
}

static void a_ramp_keeps_its_brightness(void **state)
{
    Error error;
    Scene *scene = scene_parse("[smoke]\n[layer temperature]\ngradient = 0 0 0 | 4 1 0\n", "", (Overrides){0}, &error);
    assert_ok(scene, error);
    OfferedKnob knobs[MAX_KNOBS];
    knobs_offered(scene, knobs);
    ParameterValue value;
    knob_recolour(knobs, 0, scene, &(Gradient){.count = 1, .stops = {{0, 0, 0.25, 0.5}}}, &value);
    assert_memory_equal(value.gradient.stops, ((double[2][4]){{0, 0, 0, 0}, {1, 0, 2, 4}}), sizeof(double[2][4]));
    free(scene);
}

static void a_knob_outlives_its_part_and_a_wrong_one_is_refused(void **state)
{
    static const char *const wrong[][2] = {{"view.blom", "did you mean \"bloom\""},
                                           {"domain.cells", "cannot change"},
                                           {"domain.gravity", "name a number"},
                                           {"view.bloom | view.background", "its own [knob]"},
                                           {"emitter.gone.dey", "knob"},
                                           {"view.bloom\nrange = 0 11", "from 0 to 10"},
                                           {"view.bloom |", "say which parameter changes"}};
    Error error;
    for (int i = 0; i < COUNT_OF(wrong); i++) {
        char text[256];
        snprintf(text, sizeof text, "[smoke]\n[knob Wrong]\nparameter = %s\n", wrong[i][0]);
        assert_null(scene_parse(text, "a.ini", (Overrides){0}, &error));
        assert_contains(error.message, wrong[i][1]);
        assert_contains(error.message, "a.ini:3");
    }
    Text warnings = {0};
    Scene *scene = scene_parse_and_warn("[smoke]\n[knob Gone]\nparameter = emitter.old.flicker\n"
                                        "[knob Half]\nparameter = emitter.old.dye | stir.palette\n",
                                        "a.ini", (Overrides){0}, &warnings, &error);
    assert_ok(scene, error);
    assert_contains(warnings.chars, "leaves out emitter.old.dye");
    OfferedKnob knobs[MAX_KNOBS];
    assert_int_equal(knobs_offered(scene, knobs), 1);
    assert_string_equal(knobs[0].label, "Half");
    knobs_prune(scene);
    assert_int_equal(scene->knob_count, 1);
    assert_string_equal(scene->knobs[0].parameter, "stir.palette");
    free(warnings.chars);
    free(scene);
}

static void the_library_has_each_preset_once_and_scenes_saved_elsewhere(void **state)
{
    Error error;
    char path[PATH_SIZE];
    const char *file = scratch_file("far.ini", "[smoke]\n");
    const Picture red = {1, 1, (uint8_t[]){255, 0, 0, 255}};
    for (int i = 0; i < 2; i++) assert_ok(own_scene_enlist(file, &red, &error), error);
    SceneLibrary library = {0};
    assert_ok(scene_library_add_own(&library, &error) && scene_library_add_presets(&library, true, &error), error);
    Preset preset;
    assert_true(preset_at(library.count - 2, &preset) && !preset_at(library.count - 1, &preset));
    assert_string_equal(library.at[0].name, "far");
    for (int i = 0; i < library.count; i++) {
        size_t size;
        uint8_t *bytes = scene_library_picture(&library.at[i], &size);
        snprintf(path, sizeof path, SOURCE_DIR "/docs/pictures/%s.jpg", library.at[i].name);
        if (!bytes && (i == 0 || file_exists(path)))
            stop_test(__FILE__, __LINE__, "%s has no thumbnail", library.at[i].name);
        if (bytes)
            assert_memory_equal(bytes + size - 2, i ? "\xff\xd9" : "\x60\x82", 2); /* the ends of a JPEG and a PNG */
        assert_true(i == 0 || library.at[i].group >= library.at[i - 1].group);
        free(bytes);
    }
    assert_ok(own_scene_remove(library.at[0].source, path, &error), error);
    assert_string_equal(shell("cat far.ini; ls .data/undine/scenes").output, "[smoke]\n");
    scene_library_free(&library);

    assert_ok(scene_library_add_presets(&library, false, &error), error);
    for (int i = 0; i < library.count; i++) {
        Scene *scene = scene_load(library.at[i].source, (Overrides){0}, &error);
        assert_true(scene && !scene->camera.use);
        free(scene);
    }
    scene_library_free(&library);
    assert_false(own_scene_path("../out", path, &error) || own_scene_path(" .hidden", path, &error) ||
                 own_scene_path("  ", path, &error));
}

static bool is_gesture(Pinch *pinch, Uint32 type, int finger, double x, double now)
{
    const SDL_Event event = finger_event(type, finger, 0, 0);
    return pinch_follow(pinch, &event.tfinger, (double[]){x, 0.5}, now, &(PinchMove){0});
}

static void a_second_player_does_not_turn_the_view(void **state)
{
    Pinch pinch = {0};
    assert_false(is_gesture(&pinch, SDL_FINGERDOWN, 1, 0.2, 0) || is_gesture(&pinch, SDL_FINGERMOTION, 1, 0.4, 1) ||
                 is_gesture(&pinch, SDL_FINGERDOWN, 2, 0.5, 1) || is_gesture(&pinch, SDL_FINGERMOTION, 1, 0.3, 1));
    /* Both were lost. The finger that is left of a gesture does not begin to stir. */
    assert_false(is_gesture(&pinch, SDL_FINGERDOWN, 3, 0.2, 10));
    assert_true(is_gesture(&pinch, SDL_FINGERDOWN, 4, 0.4, 11) && is_gesture(&pinch, SDL_FINGERUP, 3, 0.2, 12) &&
                is_gesture(&pinch, SDL_FINGERMOTION, 4, 0.6, 12) && is_gesture(&pinch, SDL_FINGERUP, 4, 0.6, 12));
    assert_false(is_gesture(&pinch, SDL_FINGERDOWN, 4, 0.6, 12));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_knob_of_every_preset_takes_all_that_it_offers),
        cmocka_unit_test(a_ramp_keeps_its_brightness),
        cmocka_unit_test(a_knob_outlives_its_part_and_a_wrong_one_is_refused),
        cmocka_unit_test(the_library_has_each_preset_once_and_scenes_saved_elsewhere),
        cmocka_unit_test(a_second_player_does_not_turn_the_view),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
