/* The lines of a playlist, as people and spreadsheets write them. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "app/kiosk/playlist.h"
#include "core/base/numbers.h"
#include "support/commands.h"

static void any_name_goes_with_any_time(void **state)
{
    static const char *const names[][2] = {
        {"ink", "ink"}, {"take 2.ini", "take 2"}, {"5 min.ini", "5 min"}, {"\"we are #1; yes.ini\"", "we are #1; yes"}};
    static const struct {
        const char *text;
        double seconds;
    } times[] = {{"", 120},          {"90", 90},      {"90s", 90},      {"90 s", 90},
                 {"1:30", 90},       {"1.5 min", 90}, {"1,5min", 90},   {"1 min 30 s", 90},
                 {"0 min 30 s", 30}, {"\"90\"", 90},  {"1:00:00", 3600}};
    static const char *const separators[] = {" ", "\t", ",", ", ", ";", "; "};
    static const char *const endings[] = {"", " # 2 visitors", "\t; calm # and slow", ",,"};
    scratch_file("take 2.ini", "[domain]");
    scratch_file("5 min.ini", "[domain]");
    scratch_file("we are #1; yes.ini", "[domain]");
    uint32_t seed = 4;
    for (int trial = 0; trial < 3 * COUNT_OF(names) * COUNT_OF(times); trial++) {
        const int name = trial % COUNT_OF(names), time = trial / COUNT_OF(names) % COUNT_OF(times);
        char line[128];
        const char *separator = separators[(int)random_between(&seed, 0, 5.99F)];
        snprintf(line, sizeof line, "%s%s%s%s\n", names[name][0], separator, times[time].text,
                 endings[(int)random_between(&seed, 0, 3.99F)]);
        Playlist playlist = {0};
        Error error;
        assert_ok(playlist_read(&playlist, scratch_file("list.txt", line), &error), error);
        assert_string_equal(playlist.entries[0].name, names[name][1]);
        assert_near(playlist.entries[0].seconds, times[time].seconds, 0);
        playlist_free(&playlist);
    }
}

static void a_semicolon_before_a_hash_separates_the_time(void **state)
{
    Playlist playlist = {0};
    Error error;
    assert_ok(playlist_read(&playlist, scratch_file("list.txt", "ink ; 30 # calm\nink 20 ; 60 # was"), &error), error);
    assert_true(playlist.entries[0].seconds == 30 && playlist.entries[1].seconds == 20);
    playlist_free(&playlist);
}

static void a_line_may_give_its_fade(void **state)
{
    static const struct {
        const char *line;
        double seconds, fade;
    } cases[] = {{"ink 30 fade 4", 30, 4},    {"ink cut # at once", 120, 0}, {"ink, 1:30, Fade 500 ms,,", 90, 0.5},
                 {"ink\tfade\t2 s", 120, 2},  {"slow fade 2.ini 5", 5, NAN}, {"slow fade 2.ini 5 cut", 5, 0},
                 {"ink 30 # fade 4", 30, NAN}};
    scratch_file("slow fade 2.ini", "[domain]");
    for (int i = 0; i < COUNT_OF(cases); i++) {
        Playlist playlist = {0};
        Error error;
        assert_ok(playlist_read(&playlist, scratch_file("list.txt", cases[i].line), &error), error);
        const double fade = playlist.entries[0].fade_seconds;
        assert_near(playlist.entries[0].seconds, cases[i].seconds, 0);
        assert_true(fade == cases[i].fade || (isnan(fade) && isnan(cases[i].fade)));
        playlist_free(&playlist);
    }
}

static void faults_are_named_with_their_line(void **state)
{
    static const char *const cases[][2] = {{"ink\nink 10 cm", "list.txt:2: in \"10 cm\", \"cm\" is a length"},
                                           {"ink 1:75", "expected one time"},
                                           {"ink 30 fade 1 h", "a fade lasts from 0 to 600 s"},
                                           {"ink 500 ms", "at least 1 s"},
                                           {"inc 1:30", "no preset or file \"inc\"; did you mean \"ink\"?"},
                                           {"act #2.ini", "put that in quotes"}};
    scratch_file("act #2.ini", "[domain]");
    for (int i = 0; i < COUNT_OF(cases); i++) {
        Playlist playlist = {0};
        Error error;
        assert_false(playlist_read(&playlist, scratch_file("list.txt", cases[i][0]), &error));
        assert_contains(error.message, cases[i][1]);
        playlist_free(&playlist);
    }
}

/* The last line is refused, so no window opens. */
static void doubtful_lines_and_scenes_draw_warnings(void **state)
{
    scratch_file("odd.ini", "[domain]\nsize = 1,6; 0,9\n");
    scratch_file("list.txt", "ink ; 30\nodd.ini\nodd.ini\nink ; calm\nink 30 ; 60\nink # 2\nink,1.200\nlost.ini\n");
    const ShellResult ran = shell("undine --playlist list.txt 2>&1 | grep warning");
    assert_string_equal(
        ran.output, "undine: warning: list.txt:1: \"; 30\" is a comment, so the scene plays for 120 s. If it is the "
                    "time, write ink 30\n"
                    "undine: warning: odd.ini:2: domain.size: \"; 0,9\" is a comment, so the value is \"1,6\". If it "
                    "belongs to the value, write size = 1.6 0.9\n"
                    "undine: warning: list.txt:7: \"1.200\" is read as 1.2. For thousands write \"1200\"\n");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_name_goes_with_any_time), cmocka_unit_test(a_semicolon_before_a_hash_separates_the_time),
        cmocka_unit_test(a_line_may_give_its_fade), cmocka_unit_test(faults_are_named_with_their_line),
        cmocka_unit_test(doubtful_lines_and_scenes_draw_warnings)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
