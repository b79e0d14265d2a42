/* Colours as people write them, wherever a colour is taken. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/numbers.h"
#include "core/base/srgb.h"
#include "core/scene/scene.h"
#include "io/net/osc.h"
#include "support/support.h"
#include "undine/undine.h"

#define PAPER_KEYS "[keyframes view.background]\nkeys = "

/* The scene as it is printed, and then its warnings. The caller frees the text. */
static char *meaning_of(const char *text, const char *setting)
{
    Text printed = {0}, warnings = {0};
    Error error;
    Scene *scene = scene_parse_and_warn(text, "a.ini", (Overrides){&setting, setting != NULL}, &warnings, &error);
    assert_ok(scene, error);
    scene_print(&printed, scene);
    text_print(&printed, "%s", warnings.chars ? warnings.chars : "");
    free(scene);
    free(warnings.chars);
    return text_finish(&printed, &error);
}

static void assert_same_meaning(const char *text, const char *setting, const char *plain)
{
    char *given = meaning_of(text, setting), *wanted = meaning_of(plain, NULL);
    assert_string_equal(given, wanted);
    assert_null(strstr(given, "a.ini:"));
    free(given);
    free(wanted);
}

static void codes_need_no_quotes_and_comments_stay(void **state)
{
    static const char *const cases[][2] = {
        {PAPER_KEYS "0: #FFF | 4: #E4002B ; brand", PAPER_KEYS "\"0: #FFF | 4: #E4002B\""},
        {PAPER_KEYS "0: 1 1 1 | 1:30: #024 #dark", PAPER_KEYS "\"0: 1 1 1 | 1:30: #024\""},
        {"[keyframes a]\nkeys = 0: #F00 | 0.5 #0F0 | 2: #00F\nparameter = stir.palette",
         "[keyframes a]\nkeys = \"0: #F00 | 0.5 #0F0 | 2: #00F\"\nparameter = stir.palette"},
        {"[drive view.background]\nlow = #000\nhigh = #E4002B # red",
         "[drive view.background]\nlow = \"#000\"\nhigh = \"#E4002B\""},
        {"[view]\nbackground = #FFF #bare paper", "[view]\nbackground = 1 1 1"},
        {"[stir]\npalette = 0 #F00 |#00F #add", "[stir]\npalette = 1 0 0 | 0 0 1"},
        {"[view]\nbackground = 1 0 0 #F80", "[view]\nbackground = 1 0 0"},
        {"[view]\nbackground = 1,0,0 #F80", "[view]\nbackground = 1 0 0"},
        {"[view]\nbloom = 1 #ADD", "[view]\nbloom = 1"},
        {PAPER_KEYS "0: 1 1 1 | 4: 0 0 1 #00F", PAPER_KEYS "0: 1 1 1 | 4: 0 0 1"},
        {"[keyframes view.bloom]\nkeys = 0: 1 #FAD", "[keyframes view.bloom]\nkeys = 0: 1"}};
    for (int i = 0; i < COUNT_OF(cases); i++) assert_same_meaning(cases[i][0], NULL, cases[i][1]);
    assert_same_meaning("[view]", "view.background=#0ff", "[view]\nbackground = 0 1 1");
}

static void the_warning_of_bytes_gives_their_code(void **state)
{
    uint32_t seed = 3;
    for (int i = 0; i < 100; i++) {
        const int rgb[3] = {(int)random_between(&seed, 0, 256), (int)random_between(&seed, 0, 256),
                            (int)random_between(&seed, 32, 256)};
        char text[64], code[8];
        snprintf(text, sizeof text, "[view]\nbackground = %d %d %d", rgb[0], rgb[1], rgb[2]);
        snprintf(code, sizeof code, "#%02X%02X%02X", rgb[0], rgb[1], rgb[2]);
        char *meaning = meaning_of(text, NULL);
        assert_contains(meaning, code);
        free(meaning);

        Error error;
        snprintf(text, sizeof text, PAPER_KEYS "0: %s", code);
        Scene *scene = scene_parse(text, "a.ini", (Overrides){0}, &error);
        assert_ok(scene, error);
        for (int k = 0; k < 3; k++) assert_near(255 * linear_to_srgb(scene->view.background.at[k]), rgb[k], 1e-6);
        free(scene);
    }
}

static void a_wrong_code_in_keyframes_is_named(void **state)
{
    Error error;
    assert_null(scene_parse(PAPER_KEYS "0: #FFF | 4: #E4002", "a.ini", (Overrides){0}, &error));
    assert_contains(error.message, "a.ini:2: ");
    assert_contains(error.message, "at 4 s, a colour's code is # and three or six");
}

static void an_override_replaces_the_shape_that_a_file_gave(void **state)
{
    assert_same_meaning("[fill a]\ntext = Hi", "fill.a.box=0 0 1 1", "[fill a]\nbox = 0 0 1 1");
    assert_same_meaning("[fill a]\ntext = Hi", "fill.a.box=none", "[fill a]\ntext = Hi");
    assert_same_meaning("[fill a]\nbox = 0 0 1 1", "fill.a.text=", "[fill a]\nbox = 0 0 1 1");
}

static bool hear_colours(void *context, const Message *message)
{
    assert_int_equal(message->count, 2);
    assert_string_equal(message->atoms[0].text, "#E4002B");
    assert_string_equal(message->atoms[1].text, "| #00205B");
    return true;
}

static void osc_colours_become_codes(void **state)
{
    uint8_t packet[] = "/a\0\0,rr\0\xE4\x00\x2B\xFF\x00\x20\x5B\x80";
    assert_true(osc_unpack(packet, sizeof packet - 1, hear_colours, NULL));
    assert_false(osc_unpack(packet, sizeof packet - 5, hear_colours, NULL));
}

static void the_library_takes_codes(void **state)
{
    undine_scene *scene = NULL;
    undine_message message;
    assert_int_equal(undine_scene_create(&scene, "logo", &message), UNDINE_OK);
    assert_int_equal(undine_scene_set(scene, "view.background", "#E4002B", &message), UNDINE_OK);
    assert_int_equal(undine_scene_set(scene, "stir.palette", "#F00 | 255 255 255", &message), UNDINE_OK);
    assert_int_equal(undine_scene_check(scene, &message), UNDINE_OK);
    assert_contains(undine_scene_warnings(scene), "#FFFFFF");
    undine_scene_destroy(&scene);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(codes_need_no_quotes_and_comments_stay),
        cmocka_unit_test(the_warning_of_bytes_gives_their_code),
        cmocka_unit_test(a_wrong_code_in_keyframes_is_named),
        cmocka_unit_test(an_override_replaces_the_shape_that_a_file_gave),
        cmocka_unit_test(osc_colours_become_codes),
        cmocka_unit_test(the_library_takes_codes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
