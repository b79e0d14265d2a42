/* The dates of --closed: how they are read, and how they meet the opening hours. */
#include "core/base/numbers.h"
#include "support/commands.h"
#include "support/gear.h"

static DateList list;

static void parse(const char *text)
{
    Error error;
    assert_ok(dates_parse(text, &list, &error), error);
}

static void assert_reads(const char *text, const char *wanted)
{
    char found[256] = "";
    parse(text);
    for (const DateRange *range = list.ranges; range < list.ranges + list.count; range++)
        snprintf(found + strlen(found), sizeof found - strlen(found), "%s%d-%d-%d %d-%d-%d", *found ? ", " : "",
                 range->first.year, range->first.month, range->first.day, range->last.year, range->last.month,
                 range->last.day);
    if (strcmp(found, wanted) != 0) stop_test(__FILE__, __LINE__, "\"%s\" is read as %s", text, found);
}

static void dates_are_read_as_people_write_them(void **state)
{
    static const struct {
        const char *wanted, *texts[12];
    } cases[] = {
        {"0-12-25 0-12-25",
         {"12-25", "25 Dec", "dec. 25th", "25.12.", "25/12", "12/25", "25. December", " 25th\u00a0of DECEMBER, ",
          "25dec"}},
        {"2027-3-26 2027-3-26",
         {"2027-03-26", "2027/3/26", "26.03.2027", "March 26, 2027", "26-Mar-2027", "3/26/2027"}},
        {"2027-8-1 2027-8-14",
         {"2027-08-01..2027-08-14", "2027-08-01 - 2027-08-14", "2027-08-01-2027-08-14", "1-14 Aug 2027",
          "Aug 1–14, 2027", "1 Aug to 14 Aug 2027", "1.-14.8.2027", "2027-08-01 until 14 August"}},
        {"0-12-24 0-1-2", {"24 Dec - 2 Jan", "Dec 24..Jan 2", "24 Dec—2 Jan"}},
        {"2027-12-24 2028-1-2", {"24 Dec - 2 Jan 2028", "24 Dec 2027 - 2 Jan", "Dec 24, 2027 through Jan 2, 2028"}},
        {"0-12-24 0-12-26", {"12-24..12-26", "24-26 Dec", "Dec 24-26", "24.12.-26.12.", "12/24-12/26"}},
        {"2027-2-1 2027-2-28", {"February 2027", "2027-02"}},
        {"0-11-1 0-2-29", {"Nov-Feb", "November to February"}},
        {"0-12-25 0-12-25, 0-1-1 0-1-1", {"12-25,01-01", "25 Dec; 1 Jan", "25 Dec and 1 Jan", "Dec 25\r\nJan 1\r\n"}},
        {"0-12-25 0-12-25, 2027-5-1 2027-5-1", {"Dec 25, 2027-05-01"}}};
    for (int i = 0; i < COUNT_OF(cases); i++)
        for (const char *const *text = cases[i].texts; *text; text++) assert_reads(*text, cases[i].wanted);
}

static void doubtful_dates_are_refused_with_the_right_spelling(void **state)
{
    static const char *const cases[][2] = {{"25 Dec, 05-01", "write \"1 May\" or \"5 January\""},
                                           {"3/4/2027", "write \"4 March 2027\" or \"3 April 2027\""},
                                           {"29 Feb 2027", "runs from 1 to 28"},
                                           {"2100-02-29", "runs from 1 to 28"},
                                           {"31 April", "runs from 1 to 30"},
                                           {"0 May", "no 0 May"},
                                           {"2027-25-12", "no month 25"},
                                           {"13/13", "no month 13"},
                                           {"14-1 Aug", "ends before it begins"},
                                           {"2028-01-02..2027-12-24", "ends before it begins"},
                                           {"25.12.27", "four digits"},
                                           {"25-Dec-27", "four digits"},
                                           {"2027-08-01-14", "expected dates"},
                                           {"Dec 25, 26", "found \"26\""},
                                           {"25 Dec 26 Dec", "commas"},
                                           {"monday", "--hours"},
                                           {" , ", "found none"}};
    Error error;
    for (int i = 0; i < COUNT_OF(cases); i++) {
        if (dates_parse(cases[i][0], &list, &error)) stop_test(__FILE__, __LINE__, "\"%s\" passes", cases[i][0]);
        assert_contains(error.message, cases[i][1]);
    }
    expect_run(2, "--closed: at most 256", "undine --closed \"$(yes 12-25 | head -257)\"");
    expect_run(2, "--closed: expected dates", "undine --closed \"25 Dec$(yes . | head -300 | xargs)\"");
}

static struct tm day_number(int days)
{
    struct tm day = {.tm_year = 196, .tm_mday = 1 + days}; /* from 2096, so that 2100 is among them */
    timegm(&day);
    return day;
}

static Date date_of(struct tm day)
{
    return (Date){day.tm_year + 1900, day.tm_mon + 1, day.tm_mday};
}

/* The C library's calendar is the reference. */
static void any_range_holds_just_its_days(void **state)
{
    static const char *const forms[] = {"%Y-%m-%d", "%d %b %Y", "%B %d, %Y"}, *const marks[] = {"..", " - ", "–",
                                                                                                " to "};
    uint32_t seed = 21;
    for (int i = 0; i < 300; i++) {
        const int first = (int)random_between(&seed, 0, 2000), last = first + (int)random_between(&seed, 0, 400);
        const struct tm ends[2] = {day_number(first), day_number(last)};
        char words[2][32], text[80];
#pragma GCC diagnostic ignored "-Wformat-nonliteral"
        for (int end = 0; end < 2; end++) strftime(words[end], sizeof words[end], forms[i % 3], &ends[end]);
        snprintf(text, sizeof text, "%s%s%s", words[0], marks[i % 4], words[1]);
        parse(text);
        for (int day = first - 400; day < last + 400; day++) {
            assert_int_equal(dates_contain(&list, date_of(day_number(day))), first <= day && day <= last);
            const Date before = date_before(date_of(day_number(day))), wanted = date_of(day_number(day - 1));
            assert_memory_equal(&before, &wanted, sizeof before);
        }
    }
}

static bool is_open(const Hours *hours, int year, int month, int day, int hour)
{
    struct tm local = {.tm_year = year - 1900, .tm_mon = month - 1, .tm_mday = day, .tm_hour = hour};
    timegm(&local);
    return hours_are_open(hours, &local);
}

static void a_night_belongs_to_the_date_on_which_it_began(void **state)
{
    static Hours hours;
    Error error;
    assert_ok(hours_parse_closed("1-2 Jan, 29 Feb", &hours, &error), error);
    assert_true(is_open(&hours, 2027, 12, 31, 23) && is_open(&hours, 2028, 1, 3, 0) && is_open(&hours, 2027, 3, 1, 9));
    assert_false(is_open(&hours, 2028, 1, 1, 0) || is_open(&hours, 2031, 1, 2, 23) || is_open(&hours, 2028, 2, 29, 9));
    assert_ok(hours_parse("20-02", &hours, &error), error);
    assert_true(is_open(&hours, 2028, 1, 1, 1) && is_open(&hours, 2028, 1, 3, 21) && is_open(&hours, 2028, 1, 4, 1));
    assert_false(is_open(&hours, 2028, 1, 1, 21) || is_open(&hours, 2028, 1, 3, 1) || is_open(&hours, 2028, 1, 4, 3));
}

static void a_closed_day_is_dark_but_for_the_test_pattern(void **state)
{
    static const char *const flags[] = {"Jan-Dec", "2001-01-01", "Jan-Dec --test-pattern"};
    for (int i = 0; i < COUNT_OF(flags); i++) {
        open_player_with("ink --set view.background=1,1,1 --closed %s", flags[i]);
        frame();
        assert_int_equal(shown_at(0.1, 0.3) > 0, i > 0);
        assert_int_equal(player.show.steps, i > 0);
        close_player();
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(dates_are_read_as_people_write_them),
                                       cmocka_unit_test(doubtful_dates_are_refused_with_the_right_spelling),
                                       cmocka_unit_test(any_range_holds_just_its_days),
                                       cmocka_unit_test(a_night_belongs_to_the_date_on_which_it_began),
                                       cmocka_unit_test(a_closed_day_is_dark_but_for_the_test_pattern)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
