/* Reading, checking and printing scenes. */
#include <iconv.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "app/runtime/draft.h"
#include "core/base/file.h"
#include "core/base/numbers.h"
#include "core/scene/presets.h"
#include "core/scene/sections.h"
#include "core/scene/stored.h"
#include "support/fluid.h"

static const char clean[] = "[domain]\nsize = 2 1\ncells = 50\n[smoke]\nviscosity = 0.01\nadvection = semi-lagrangian\n"
                            "[emitter café]\nsphere = 0.5 0.1 0.03\nvelocity = -1 0.5\n";

/* Frees the scene. */
static char *printed(Scene *scene)
{
    Text text = {0};
    Error error;
    scene_print(&text, scene);
    free(scene);
    return text_finish(&text, &error);
}

static void assert_means_clean(const char *bytes, size_t size)
{
    Error error;
    assert_ok(file_write(scratch_path("scene.ini"), bytes, size, NULL, 0, &error), error);
    Scene *scene = scene_load(scratch_path("scene.ini"), (Overrides){0}, &error);
    assert_ok(scene, error);
    char *found = printed(scene), *wanted = printed(load_scene(clean, NULL));
    assert_string_equal(found, wanted);
    free(found);
    free(wanted);
}

static void values_arrive_with_neutral_defaults(void **state)
{
    Scene *scene = load_scene(clean, NULL);
    int cells[3];
    scene_cells(scene, scene->domain.cells, cells);
    assert_true(scene->dimensions == 2 && cells[0] == 50 && cells[1] == 25 && cells[2] == 1);
    assert_true(scene->smoke.viscosity == 0.01 && scene->smoke.dye_advection == SEMI_LAGRANGIAN);
    assert_true(scene->smoke.drag == 0 && scene->smoke.fade == 0 && scene->smoke.vorticity == 0 &&
                !scene->idle.brushes);
    assert_true(scene->smoke.dye_cells == 50 && scene->layer_count == 1 && scene->layers[0].show == SHOW_DYE);
    assert_string_equal(scene->emitters.at[0].name, "café");
    assert_true(scene->emitters.at[0].velocity.at[0] == -1 && scene->emitters.at[0].sphere.at[2] == 0.03);
    free(scene);
}

static void any_encoding_means_the_same(void **state)
{
    static const char *const encodings[] = {"UTF-16", "UTF-16LE", "UTF-16BE", "UTF-32", "ISO-8859-1", "WINDOWS-1252"};
    for (int i = 0; i < COUNT_OF(encodings); i++) {
        char bytes[1024], *from = (char *)clean, *to = bytes;
        size_t left = strlen(clean), room = sizeof bytes;
        iconv_t converter = iconv_open(encodings[i], "UTF-8");
        assert_int_equal(iconv(converter, &from, &left, &to, &room), 0);
        iconv_close(converter);
        assert_means_clean(bytes, to - bytes);
    }
}

static void any_style_means_the_same(void **state)
{
    static const char *const styles[] = {
        "\xef\xbb\xbf[domain]\r\nsize = 2 1\r\ncells = 50\r\n[smoke]\rviscosity = 0.01\radvection = semi-lagrangian\r\n"
        "[emitter café]\r\nsphere = 0.5 0.1 0.03\r\nvelocity = -1 0.5",
        "  [DOMAIN]  ; room\n\tSize=2 1\n\t\tCELLS : 50 # fine\n[Smoke]\n   viscosity = \"0.01\" ; thick\n"
        "   Advection = 'Semi_Lagrangian'\n[ Emitter  CAFÉ ]\n sphere = 0.5, 0.1, 0.03\n velocity = “−1\xc2\xa0"
        "0.5”\n",
        "[emitter.café]\nvelocity = (-1, 0,5)\nsphere = 0,5 0,1 0,03\n[smoke]\nviscosity = 0,01\n[domain]\nsize = 2,1\n"
        "[smoke]\nadvection = semi lagrangian\n[domain]\ncells = 5e1\n",
    };
    for (int i = 0; i < COUNT_OF(styles); i++) assert_means_clean(styles[i], strlen(styles[i]));

    static char long_lines[20000];
    snprintf(long_lines, sizeof long_lines, "; %5000s cells = 9\n%s[domain]\n%3000scells = 50 ;%5000s=1\n", "", clean,
             "", "size");
    assert_means_clean(long_lines, strlen(long_lines));
}

static void faults_are_named_with_their_line(void **state)
{
    static const char *const cases[][2] = {
        {"[smoke]\n\nviscocity = 1\n", "a.ini:3: smoke.viscocity: unknown key; did you mean \"viscosity\"?"},
        {"[domain]\nviscosity = 1\n", "[smoke] has one of this name"},
        {"\n[smok]\n", "a.ini:2: there is no section [smok]; did you mean [smoke]?"},
        {"[domain]\ncells = 0\n", "a.ini:2: domain.cells: \"0\" is out of range: it must be from 2 to 1000000"},
        {"[domain]\ncells = 12.5\n", "whole number"},
        {"[domain]\nwalls = noslip\n", "did you mean \"no-slip\"?"},
        {"[smoke]\nviscosity = nan\n", "expected one finite number"},
        {"[smoke]\nviscosity = 1e999\n", "expected one finite number"},
        {"[smoke]\nviscosity = 1 m/s\n", "\"m/s\" is a speed, but this takes a kinematic viscosity"},
        {"[smoke]\nviscosity =\n", "a.ini:2: smoke.viscosity: the value is missing"},
        {"[domain]\nsize = 1,5 1\n", "could part two numbers or be a decimal comma"},
        {"[smoke]\nambient = 1,200\n", "could part thousands"},
        {"[domain]\ngravity = 0 -9.81\nsize = 1 1 1\n", "a.ini:2: domain.gravity: in a 3D scene, expected 3 numbers"},
        {"; nothing\n", "a.ini: there is no section"},
        {"cells = 3\n", "a.ini:1: a key needs a section"},
        {"[domain]\ncells 3\n", "a.ini:2: expected \"key = value\""},
        {"[domain\n", "a.ini:1: expected"},
        {"[domain]\ncells = \"3\n", "a.ini:2: the quotes must close"},
        {"[domain]\ncells = 30\ncells = 40\n", "a.ini:3: domain.cells: line 2 gave this another value"},
        {"[wall tpo]\n", "did you mean [wall top]?"},
        {"[wall front]\n", "this 2D scene has no [wall front]"},
        {"[wall left]\ntype = periodic\n", "a.ini:2: wall.left.type: the left wall is periodic, so the right"},
        {"[wall left]\nvelocity = 1 0\n", "a.ini:2: wall.left.velocity: the walls blow in more fluid than can leave"},
        {"[domain]\n[fill a]\ndye = 1 1 1\n", "a.ini:2: [fill a] needs one shape"},
        {"[fill]\nbox = 1 0 0 1\n", "the low corner comes first"},
        {"[sink]\nsphere = 1 1 0\n", "the radius"},
        {"[layer]\ngradient = virdis\n", "did you mean \"viridis\"?"},
        {"[layer]\ngradient = 0.5 0 0 0 | 0.2 1 1 1\n", "must rise"},
        {"[layer]\npicture = nowhere.png\n", "a.ini:2: layer.picture: there is no file nowhere.png"},
        {"[layer picture]\n", "need each other"},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        Error error;
        assert_null(scene_parse(cases[i][0], "a.ini", (Overrides){0}, &error));
        assert_int_equal(error.status, STATUS_BAD_INPUT);
        assert_contains(error.message, cases[i][1]);
    }
}

static void overrides_win_and_live_changes_are_checked(void **state)
{
    Error error;
    Scene *scene = load_scene(clean, "domain.cells=70;Emitter.CAFÉ.velocity=3,4;obstacle.new.box=0 0 1 1");
    assert_true(scene->domain.cells == 70 && scene->emitters.at[0].velocity.at[1] == 4 && scene->obstacles.count == 1);
    assert_ok(scene_set_live(scene, "smoke.fade=2", &error), error);
    assert_false(scene_set_live(scene, "domain.cells=80", &error));
    assert_contains(error.message, "cannot change while");
    assert_false(scene_set_live(scene, "emitter.café.sphere=none", &error));
    assert_true(scene->smoke.fade == 2 && scene->domain.cells == 70 && scene->emitters.at[0].sphere.count == 3);
    free(scene);
}

static void assert_reads_back(Scene *scene)
{
    char *first = printed(scene), *second = printed(load_scene(first, NULL));
    assert_string_equal(first, second);
    free(first);
    free(second);
}

static void odd_file_names_stay_text(void **state)
{
    const char *picture = scratch_file("100% \"ünï\"; #1 = 'x'.png", "");
    Error error;
    Scene *scene =
        scene_load(scratch_file("beside.ini", "[layer]\npicture = \"100% \"\"ünï\"\"; #1 = 'x'.png\" ; odd\n"),
                   (Overrides){0}, &error);
    assert_ok(scene, error);
    assert_string_equal(scene->layers[0].picture, picture);
    assert_reads_back(scene);
}

/* Appends up to `most` pieces that a parser could take for syntax. */
static void add_awkward_text(Text *text, int most, bool is_name, uint32_t *seed)
{
    static const char *const pieces[] = {"a", "é",  " ", "\t",  "'",    "“",  "”", "„",  "\xc2\xa0", ".", ":",
                                         "|", "\\", "%", "1,5", "none", "\"", ";", " #", "=",        "[", "]"};
    for (int count = 1 + (int)random_between(seed, 0, (float)most - 0.01F); count > 0; count--)
        text_print(text, "%s", pieces[(int)random_between(seed, 0, (float)(is_name ? 16 : COUNT_OF(pieces)) - 0.01F)]);
}

static void texts_and_names_survive_printing_saving_and_storing(void **state)
{
    uint32_t seed = 8;
    for (int trial = 0; trial < 150; trial++) {
        Text name = {0}, words = {0}, setting = {0}, saved = {0};
        add_awkward_text(&name, 10, true, &seed);
        while (trial % 10 == 0 && name.length < NAME_SIZE - 1) text_print(&name, "n");
        add_awkward_text(&words, 12, false, &seed);
        text_print(&setting, "obstacle.\"%s\".text=", name.chars);
        parameter_print(&setting, &(Parameter){.type = TYPE_TEXT}, words.chars);
        Error error;
        Scene *scene = scene_parse("[domain]", "a.ini", (Overrides){(const char *[]){setting.chars}, 1}, &error);
        assert_ok(scene, error);
        char *stored = stored_scene_print(scene, &error);
        draft_print(&saved, scene);
        Scene *copies[] = {stored_scene_parse(stored, &error),
                           scene_load(scratch_file("saved.ini", saved.chars), (Overrides){0}, &error), scene};
        for (int i = 0; i < COUNT_OF(copies); i++) {
            assert_ok(copies[i], error);
            assert_string_equal(copies[i]->obstacles.at[0].name, name.chars);
            assert_string_equal(copies[i]->obstacles.at[0].text, words.chars);
            free(copies[i]);
        }
        free(stored);
        free(name.chars);
        free(words.chars);
        free(setting.chars);
        free(saved.chars);
    }
}

static void printed_scenes_read_back_the_same(void **state)
{
    Preset preset;
    for (int index = 0; preset_at(index, &preset); index++) assert_reads_back(load_scene(preset.name, NULL));
    uint32_t seed = 1;
    for (int trial = 0; trial < 100; trial++) {
        char settings[256];
        const double viscosity = exp((double)random_between(&seed, -30, 5));
        snprintf(settings, sizeof settings, "smoke.viscosity=%.17g;domain.cells=%d;layer.gradient=0 0 %g|1 1 1",
                 viscosity, (int)random_between(&seed, 2, 999), random_between(&seed, 0, 9));
        char *text = printed(load_scene("everything.ini", settings));
        Scene *again = load_scene(text, NULL);
        assert_true(again->smoke.viscosity == viscosity);
        assert_reads_back(again);
        free(text);
    }
}

static void every_default_is_valid(void **state)
{
    void *room = calloc(1, sizeof(Scene) + sizeof(CloudSettings) + sizeof(ControlSettings) +
                               sizeof(Track)); /* holds any member */
    for (const Section *section = sections; section->name; section++)
        for (const Parameter *parameter = section->parameters; parameter->name; parameter++) {
            Error error;
            assert_ok(parameter_parse(parameter, parameter->fallback, 3, room, &error), error);
        }
    free(room);
}

static void damaged_scenes_are_read_or_refused(void **state)
{
    char *original = printed(load_scene("everything.ini", NULL));
    static const char noise[] = "[]=;#\"'\n ,.-e9|/\xc3\xe2";
    uint32_t seed = 3;
    int refused = 0;
    for (int trial = 0; trial < 600; trial++) {
        char *text = strdup(original);
        for (int change = 0; change <= trial % 3; change++)
            text[(int)random_between(&seed, 0, (float)strlen(original) - 1)] =
                noise[(int)random_between(&seed, 0, sizeof noise)];
        Error error;
        Scene *scene = scene_parse(text, "a.ini", (Overrides){0}, &error);
        if (scene)
            assert_reads_back(scene);
        else
            assert_contains(error.message, "a.ini:");
        refused += !scene;
        free(text);
    }
    assert_between(refused, 100, 590);
    free(original);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(values_arrive_with_neutral_defaults),
        cmocka_unit_test(any_encoding_means_the_same),
        cmocka_unit_test(any_style_means_the_same),
        cmocka_unit_test(faults_are_named_with_their_line),
        cmocka_unit_test(overrides_win_and_live_changes_are_checked),
        cmocka_unit_test(odd_file_names_stay_text),
        cmocka_unit_test(texts_and_names_survive_printing_saving_and_storing),
        cmocka_unit_test(printed_scenes_read_back_the_same),
        cmocka_unit_test(every_default_is_valid),
        cmocka_unit_test(damaged_scenes_are_read_or_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
