/* Text that is valid but probably misread keeps its meaning and draws a warning. Clean text draws none. */
#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/file.h"
#include "core/base/numbers.h"
#include "core/scene/presets.h"
#include "core/scene/sections.h"
#include "support/commands.h"

#define CUBE "[domain]\nsize = 1 1 1\n"
#define TITLE "[emitter e]\ntext = x\n[keyframes emitter.e.text]\n"

typedef struct {
    char *printed, *warnings;
} Loaded;

static Loaded load(const char *text)
{
    Text printed = {0}, warnings = {0};
    Error error;
    Scene *scene = scene_parse_and_warn(text, scratch_path("a.ini"), (Overrides){0}, &warnings, &error);
    assert_ok(scene, error);
    scene_print(&printed, scene);
    free(scene);
    return (Loaded){text_finish(&printed, &error), text_finish(&warnings, &error)};
}

static void release(Loaded loaded)
{
    free(loaded.printed);
    free(loaded.warnings);
}

static void assert_is_clean(const char *text)
{
    const Loaded loaded = load(text);
    assert_string_equal(loaded.warnings, "");
    release(loaded);
}

/* The doubtful value is on the text's last line. */
static void assert_warns(const char *text, const char *meaning, const char *advice)
{
    int line = 1;
    for (const char *at = text; *at; at++) line += *at == '\n';
    char place[32];
    snprintf(place, sizeof place, "a.ini:%d: ", line);
    const Loaded loaded = load(text);
    assert_contains(loaded.printed, meaning);
    assert_contains(loaded.warnings, place);
    assert_contains(loaded.warnings, advice);
    assert_string_equal(strchr(loaded.warnings, '\n'), "\n");
    release(loaded);
}

static void misread_text_keeps_its_meaning_and_is_told(void **state)
{
    static const char *const cases[][3] = {
        {CUBE "gravity = 0 -9,81", "gravity = 0 -9 81\n", "\"0 -9.81 0\""},
        {"[domain]\ngravity = -9,81", "gravity = -9 81\n", "-9.81"},
        {"[domain]\nsize = 1,6; 0,9", "size = 1 6\n", "size = 1.6 0.9\n"},
        {"[domain]\nsize = 2 1;1", "size = 2 1\n", "size = 2 1 1\n"},
        {"[domain]\nsize = 1,05", "size = 1 5\n", "1.05"},
        {"[smoke]\nfade = 0,5\n[domain]\nsize = 1,6", "size = 1 6\n", "1.6"},
        {"[fill]\nbox = 0 0 1,5", "box = 0 0 1 5\n", "0 0 1.5"},
        {"[fill]\nbox = 0 0 1 1\nvelocity = 0,5 m/s", "velocity = 0 5\n", "0.5 m/s"},
        {"[view]\nbackground = 255 128 0", "background = 255 128 0\n", "\"1 0.216 0\""},
        {"[particles]\ncount = 100.000", "count = 100\n", "\"100000\""},
        {"[particles]\naxiom = F\nrules = F = FB ; B = F+F", "rules = \"F = FB\"", "rules = F = FB, B = F+F\n"},
        {"[layer]\ngradient = 1 0 0; 0 0 1", "gradient = 0 1 0 0\n", "gradient = 1 0 0 | 0 0 1\n"},
        {"[control]\npath = 0 0 | 1 0.5; 1 1", "path = \"0 0 | 1 0.5\"", "path = 0 0 | 1 0.5 | 1 1\n"},
        {CUBE "[control]\npath = 0 0 0 | 1 0,5", "0,5\"", "\"1 0.5 0\""},
        {"[fill]\ntext = We are #1", "text = \"We are\"", "text = \"We are #1\"\n"},
        {"[fill]\ntext = Say \"hi\"; wave ; greets", "text = \"Say \"\"hi\"\"\"", "text = \"Say \"\"hi\"\"; wave\"\n"},
        {"[fill]\ntext = Room # 12", "text = \"Room\"", "\"Room # 12\""},
        {"[layer]\npicture = take #2.png", "/take\"", "picture = \"take #2.png\"\n"},
        {"[layer speed]", "show = dye", "show = velocity"},
        {"[keyframes view.bloom]\nkeys = 0: 0.2; 4: 1.5", "keys = \"0: 0.2\"", "keys = 0: 0.2 | 4: 1.5\n"},
        {"[keyframes view.bloom]\nkeys = 0: 1 ; 1:30: 2 ; glow", "keys = \"0: 1\"", "keys = 0: 1 | 1:30: 2\n"},
        {"[keyframes domain.gravity]\nkeys = 0: 0,5; -9,5; 4: 1; 1", "\"0: 0,5\"", "keys = 0: 0.5 -9.5 | 4: 1 1\n"},
        {CUBE "[keyframes domain.gravity]\nkeys = 0: 0 0 0 | 2: 0 -1,5", "-1,5\"", "at 2 s, "},
        {CUBE "[drive domain.gravity]\nlow = 0 0 0\nhigh = 0 -1,5", "high = \"0 -1,5\"", "\"0 -1.5 0\""},
        {TITLE "keys = 0: We are #1 | 4: Bye", "text = \"We are\"", "keys = \"0: We are #1 | 4: Bye\"\n"},
        {TITLE "keys = \"0: Hi; 4: Bye\"", "text = \"Hi; 4: Bye\"", "keys = 0: Hi | 4: Bye\n"},
        {TITLE "keys = 0: Hi, 4: Bye", "text = \"Hi, 4: Bye\"", "keys = 0: Hi | 4: Bye\n"},
        {TITLE "keys = 0: Hi | 4s: Bye", "text = \"Hi | 4s: Bye\"", "keys = 0: Hi | 4: Bye\n"},
        {TITLE "keys = 0:30: Hi", "text = \"30: Hi\"", "keys = 30: Hi\n"},
        {TITLE "keys = 0: \"Hi\" | 4: \"Bye\"", "text = \"\"\"Hi\"\"\"", "Write Hi"},
        {"[control]\npath = 0 0 | 1 1\n[keyframes p]\nparameter = control.path\nkeys = 0: 0 0 | 1 1 | 2: 0 0",
         "2: 0 0\"", "at 2 s, a path needs two places"}};
    scratch_file("take", "");
    scratch_file("take #2.png", "");
    for (int i = 0; i < COUNT_OF(cases); i++) assert_warns(cases[i][0], cases[i][1], cases[i][2]);
}

static void a_refusal_tells_of_the_comment_that_caused_it(void **state)
{
    static const char *const cases[][2] = {
        {"[domain]\nsize = 1.6; 0.9", "write size = 1.6 0.9"},
        {"[layer]\npicture = shot #3.png", "write picture = \"shot #3.png\""},
        {"[layer]\npicture = lost ; found.png", "\"; found.png\" is a comment"},
        {"[fill]\ndye = 1 1 1\ntext = #1", "a.ini:3: fill.text: "},
        {"[view]\nbackground = #ff80", "three or six hexadecimal digits, such as #E4002B; not #ff80"},
        {"[keyframes view.bloom]\nkeys = \"0: 0.2; 4: 1.5\"", "separate keys with bars"},
        {"[keyframes view.bloom]\nkeys = 0: 0.2\n  4: 1.5", "must stay on one line"}};
    scratch_file("shot #3.png", "");
    for (int i = 0; i < COUNT_OF(cases); i++) {
        Error error;
        assert_null(scene_parse(cases[i][0], scratch_path("a.ini"), (Overrides){0}, &error));
        assert_contains(error.message, cases[i][1]);
    }
}

static void a_colours_code_is_a_value_and_not_a_comment(void **state)
{
    const Loaded loaded = load("[view]\nbackground = #ff8000 ; orange");
    assert_contains(loaded.printed, "background = 1 0.2158");
    assert_string_equal(loaded.warnings, "");
    release(loaded);

    const Loaded plain = load("[stir]\npalette = #F80 | 0.3 #123456 | 1 1 1");
    const Loaded pasted = load("[stir]\npalette = #F80\u00A0|\u00A00.3\u00A0#123456\u00A0| 1 1 1");
    assert_string_equal(plain.warnings, "");
    assert_string_equal(plain.printed, pasted.printed);
    release(plain);
    release(pasted);
}

static void clean_text_draws_no_warning(void **state)
{
    static const char *const texts[] = {
        "[domain]\nsize = 2,1\ngravity = 0,-9.81\ncells = 128 ; 256\n[fill]\nbox = 0,0 1,1\ndye = 1,0,0\n",
        "[domain]\nsize = 1.6 0.9; metres\n[fill]\nsphere = 1,2 3\nvelocity = (0, 5)\ndye = 20 8 1\n",
        "[domain]\nsize = 1.6 0.9 ; 3.2 1.8\ngravity = 0 -9,81 ; 9,81 on Earth\n[smoke]\nfade = 0,5;\n",
        "[domain]\nsize = 1,6 0,9 0,5\ngravity = 0, -9,81, 0\n[fill]\nbox = 0,0,0 1,1,1\n",
        "[domain]\nsize = 2 1 ; 2\n[water]\ndensity = 1.000\n[emitter]\nbox = 0 0 1 1\nstart = 4; s\n",
        "[fill]\ntext = Hello ; the title\n[sink]\ntext = Hello # the title\n[emitter]\ntext = Hello    #title\n",
        "[fill]\ntext = \"We are #1; really\" ;quoted\n[sink]\ntext = C# and F#\nfont = Sans; any\n",
        "[layer]\npicture = take.png; the logo\n[layer heat]\nshow = dye\n[layer swirl]\n",
        "[layer]\ngradient = 0 0 0 | 1 1 1 ; 1 0 0\n[stir]\npalette = ice; cold\n",
        "[keyframes view.bloom]\nkeys = 0: 0 | 90: 1 ; 1:30 in all\n[keyframes view.exposure]\nkeys = 0: 1; 0: dark\n",
        "[keyframes idle.delay]\nkeys = 0: 1 | 4: 2; seconds\n",
        "[particles]\naxiom = F\nrules = F = F[+F]F ; F: a stem\n",
        (TITLE "keys = 0: 12:30 | 4: Open, 10:30 to 12 | 8: Yes | no ; three signs\n")};
    scratch_file("take.png", "");
    for (int i = 0; i < COUNT_OF(texts); i++) assert_is_clean(texts[i]);
    Preset preset;
    for (int index = 0; preset_at(index, &preset); index++) {
        assert_is_clean(preset.text);
        const Loaded loaded = load(preset.text);
        assert_is_clean(loaded.printed);
        release(loaded);
    }
}

/* Some examples are excerpts, or name files that are not here. Those that load must be clean. */
static void the_manual_draws_no_warning(void **state)
{
    glob_t pages;
    assert_int_equal(glob(SOURCE_DIR "/docs/{,*/}*.md", GLOB_BRACE, NULL, &pages), 0);
    int loaded = 0;
    for (size_t i = 0; i < pages.gl_pathc; i++) {
        Error error;
        size_t size;
        char *page = file_read(pages.gl_pathv[i], 1 << 20, &size, &error);
        for (char *start, *end = page; (start = strstr(end, "```ini\n")) && (end = strstr(start + 7, "```"));) {
            *end++ = '\0';
            Text warnings = {0};
            Scene *scene = scene_parse_and_warn(start + 7, pages.gl_pathv[i], (Overrides){0}, &warnings, &error);
            assert_string_equal(warnings.chars ? warnings.chars : "", "");
            loaded += scene != NULL;
            free(scene);
        }
        free(page);
    }
    assert_in_range(loaded, 5, 1000);
    globfree(&pages);
}

static int random_below(uint32_t *seed, int count)
{
    return min_int((int)random_between(seed, 0, (float)count), count - 1);
}

/* Whatever the separators, numbers with decimal commas are read as meant, refused, or told of. */
static void decimal_commas_are_never_misread_in_silence(void **state)
{
    static const char *const separators[] = {" ", ", ", "; ", ";", " ; ", "\t"};
    static const char *const keys[] = {"[domain]\nsize = ", "[domain]\ngravity = ", CUBE "gravity = ",
                                       "[view]\nbackground = ", CUBE "[fill]\nsphere = "};
    static const int counts[] = {2, 2, 3, 3, 4};
    uint32_t seed = 5;
    int outcomes[3] = {0};
    for (int trial = 0; trial < 600; trial++) {
        const int key = random_below(&seed, COUNT_OF(keys));
        const char *separator = separators[random_below(&seed, COUNT_OF(separators))];
        Text typed = {0}, meant = {0}, warnings = {0}, printed = {0};
        text_print(&typed, "%s", keys[key]);
        text_print(&meant, "%s", keys[key]);
        for (int i = 0; i < counts[key]; i++) {
            const int whole = 1 + random_below(&seed, 9),
                      tenths = random_below(&seed, 3) ? 1 + random_below(&seed, 9) : 0;
            text_print(&typed, tenths ? "%s%d,%d" : "%s%d", i ? separator : "", whole, tenths);
            text_print(&meant, " %d.%d", whole, tenths);
        }
        Error error;
        Scene *scene = scene_parse_and_warn(typed.chars, "a.ini", (Overrides){0}, &warnings, &error);
        const Loaded wanted = load(meant.chars);
        if (scene) scene_print(&printed, scene);
        const bool is_right = scene && strcmp(printed.chars, wanted.printed) == 0;
        if (scene && is_right == (warnings.length > 0)) fail_msg("%s\n%s", typed.chars, is_right ? warnings.chars : "");
        outcomes[!scene ? 0 : is_right ? 1 : 2]++;
        release(wanted);
        free(scene);
        free(typed.chars);
        free(meant.chars);
        free(warnings.chars);
        free(printed.chars);
    }
    for (int i = 0; i < 3; i++) assert_in_range(outcomes[i], 10, 580);
}

static void the_advice_for_keyframes_gives_what_was_meant(void **state)
{
    static const char *const separators[] = {"; ", ";", " ; ", " | "}, *const comments[] = {"", " ; glow", "  # glow"};
    uint32_t seed = 11;
    for (int trial = 0; trial < 100; trial++) {
        Text typed = {0}, advice = {0};
        text_print(&typed, "[keyframes view.bloom]\nkeys = 0: 1");
        text_print(&advice, "write keys = 0: 1");
        for (int key = 1, count = 2 + random_below(&seed, 8); key < count; key++) {
            const char *separator = separators[random_below(&seed, key == 1 ? 3 : 4)];
            const double value = random_below(&seed, 100) / 10.0;
            text_print(&typed, "%s%d: %g", separator, key, value);
            text_print(&advice, " | %d: %g", key, value);
        }
        text_print(&typed, "%s", comments[trial % 3]);
        text_print(&advice, "\n");
        assert_warns(typed.chars, "keys = \"0: 1\"\n", advice.chars);
        free(typed.chars);
        free(advice.chars);
    }
}

static void commands_print_each_warning_once(void **state)
{
    scratch_file("odd.ini", "[domain]\ncells = 8\nsize = 1,6; 0,9\n[water]\n");
    expect_run(0, "undine: warning: odd.ini:3: domain.size: ", "undine check odd.ini 2>&1 >/dev/null");
    expect_run(0, "warning: --set domain.gravity: \"0 -9,81\"", "undine check dam --set 'domain.gravity=0 -9,81'");
    scratch_file("follows.ini", "[water]\n[control]\nrun = odd.ini\n");
    expect_run(0, "/odd.ini:3: domain.size: ", "undine check follows.ini 2>&1 >/dev/null");
    scratch_file("odd.input", "undine saved input, version 1\n0 scene\n| [domain]\n| size = 1,6; 0,9\n1 end\n");
    expect_run(0, "1\n", "undine check --replay odd.input 2>&1 | grep -c 'warning: odd.input:4: '");
    /* A wrong device ends these before any kernel is built. */
    expect_run(0, "warning: odd.ini:3: ", "undine bake odd.ini -o x --seconds 1 --device 999 || true");
    expect_run(0, "warning: odd.ini:3: ", "undine render odd.ini -o x.mp4 --seconds 1 --device 999 || true");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(misread_text_keeps_its_meaning_and_is_told),
        cmocka_unit_test(a_refusal_tells_of_the_comment_that_caused_it),
        cmocka_unit_test(a_colours_code_is_a_value_and_not_a_comment),
        cmocka_unit_test(clean_text_draws_no_warning),
        cmocka_unit_test(the_manual_draws_no_warning),
        cmocka_unit_test(decimal_commas_are_never_misread_in_silence),
        cmocka_unit_test(the_advice_for_keyframes_gives_what_was_meant),
        cmocka_unit_test(commands_print_each_warning_once),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
