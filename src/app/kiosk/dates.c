#include "app/kiosk/dates.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/numbers.h"

enum { ITEM_SIZE = 80, MOST_WORDS = 3, NOT_GIVEN = -1 };

static const char *const month_names[] = {"January", "February", "March",     "April",   "May",      "June",
                                          "July",    "August",   "September", "October", "November", "December"};

/* A date as it was written. One end of a range may leave out what the other gives, and a month needs no day. */
typedef struct {
    Date date;
    bool is_day_first, is_month_first; /* so that it may be the end of "24-26 Dec", or the start of "Dec 24-26" */
    bool may_be_swapped;               /* nothing but their sizes tells its day from its month */
} WrittenDate;

static int days_in_month(int year, int month)
{
    static const int days[] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    const bool is_leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    return days[month - 1] + (month == 2 && is_leap);
}

/* Grows with the date. */
static int rank_of(Date date)
{
    return (date.year * 13 + date.month) * 32 + date.day;
}

static size_t letters_at(const char *at)
{
    size_t length = 0;
    while (isalpha((unsigned char)at[length])) length++;
    return length;
}

/* The length of the first of `words` that stands here, or 0. A word of letters must be whole. */
static size_t match(const char *at, const char *const *words)
{
    for (; *words; words++) {
        const size_t length = strlen(*words);
        if (strncasecmp(at, *words, length) == 0 && (!letters_at(*words) || letters_at(at) == length)) return length;
    }
    return 0;
}

/* Reads a word, and gives its kind: 'y' for a year, 'n' for a day or a month as a number, 'm' for a month's name. */
static char read_word(const char **at, int *value)
{
    const size_t digits = strspn(*at, "0123456789"), letters = letters_at(*at);
    if (digits == 1 || digits == 2 || (digits == 4 && **at != '0')) {
        *value = (int)strtol(*at, NULL, 10);
        *at += digits;
        *at += match(*at, (const char *const[]){"st", "nd", "rd", "th", NULL});
        return digits == 4 ? 'y' : 'n';
    }
    for (int month = 0; month < COUNT_OF(month_names) && letters >= 3; month++) {
        if (strncasecmp(*at, month_names[month], letters) != 0) continue;
        *value = month + 1;
        *at += letters;
        return 'm';
    }
    return 0;
}

/* Two numbers, of which only one can be the month if the other is above 12. */
static WrittenDate from_numbers(int year, int first, int second, bool has_dots)
{
    const bool is_day_first = first > 12 || (has_dots && second <= 12);
    return (WrittenDate){{year, is_day_first ? second : first, is_day_first ? first : second},
                         .is_day_first = is_day_first && has_dots,
                         .may_be_swapped = true};
}

/* Reads the form alone: the date need not exist. */
static bool read_date(const char *text, WrittenDate *written)
{
    char form[MOST_WORDS + 1] = "";
    int words[MOST_WORDS] = {0}, count = 0;
    for (const char *at = text + strspn(text, " "); *at; count++) {
        if (count == MOST_WORDS || !(form[count] = read_word(&at, &words[count]))) return false;
        at += strspn(at, " ");
        at += *at == '.' || *at == ',' || ((*at == '-' || *at == '/') && isalnum((unsigned char)at[1]));
        at += strspn(at, " ");
        at += match(at, (const char *const[]){"of", NULL});
        at += strspn(at, " ");
    }
    const bool starts_with_year = form[0] == 'y' && count > 1, ends_with_year = count > 1 && form[count - 1] == 'y';
    const int year = starts_with_year ? words[0] : ends_with_year ? words[count - 1] : 0;
    if (starts_with_year) {
        *written = (WrittenDate){.date = {year, words[1], count == 3 ? words[2] : NOT_GIVEN}};
        return !ends_with_year && form[2] != 'm';
    }
    if (ends_with_year) form[count - 1] = '\0';
    if (strcmp(form, "nn") == 0)
        *written = from_numbers(year, words[0], words[1], strchr(text, '.'));
    else if (strcmp(form, "nm") == 0)
        *written = (WrittenDate){{year, words[1], words[0]}, .is_day_first = true};
    else if (strcmp(form, "mn") == 0)
        *written = (WrittenDate){{year, words[0], words[1]}, .is_month_first = true};
    else if (strcmp(form, "m") == 0)
        *written = (WrittenDate){.date = {year, words[0], NOT_GIVEN}};
    else if (strcmp(form, "n") == 0)
        *written = (WrittenDate){.date = {year, NOT_GIVEN, words[0]}};
    else
        return false;
    return true;
}

/* A dash may part the words of a date or the ends of a range, so each place is tried. */
static bool read_range(const char *item, WrittenDate *first, WrittenDate *last)
{
    static const char *const marks[] = {"..", "-", "–", "—", "to", "until", "through", NULL};
    if (read_date(item, first) && first->date.month != NOT_GIVEN) {
        *last = *first;
        return true;
    }
    for (const char *at = item; *at; at++) {
        const size_t length = match(at, marks);
        char start[ITEM_SIZE];
        snprintf(start, sizeof start, "%.*s", (int)(at - item), item);
        if (!length || !read_date(start, first) || !read_date(at + length, last)) continue;
        if (first->date.month == NOT_GIVEN && last->is_day_first) first->date.month = last->date.month;
        if (last->date.month == NOT_GIVEN && first->is_month_first) last->date.month = first->date.month;
        const bool are_alike = (first->date.day == NOT_GIVEN) == (last->date.day == NOT_GIVEN);
        if (are_alike && first->date.month != NOT_GIVEN && last->date.month != NOT_GIVEN) return true;
    }
    return false;
}

static bool check_spelling(const WrittenDate *written, const char *item, Error *error)
{
    const Date date = written->date;
    char year[16] = "";
    if (date.year) snprintf(year, sizeof year, " %d", date.year);
    if (date.month < 1 || date.month > 12)
        return REFUSE(error, "there is no month %d, in \"%s\"; write a date as \"25 Dec\" or 2027-12-25", date.month,
                      item);
    if (!written->may_be_swapped || date.day == date.month || date.day < 1 || date.day > 12) return true;
    return REFUSE(error, "\"%s\" can be read in two ways; write \"%d %s%s\" or \"%d %s%s\"", item, date.day,
                  month_names[date.month - 1], year, date.month, month_names[date.day - 1], year);
}

static bool check_day(Date date, const char *item, Error *error)
{
    const int days = days_in_month(date.year, date.month);
    return (date.day >= 1 && date.day <= days) ||
           REFUSE(error, "there is no %d %s, in \"%s\"; that month runs from 1 to %d", date.day,
                  month_names[date.month - 1], item, days);
}

static bool take_item(const char *item, DateRange *range, Error *error)
{
    WrittenDate start, end;
    if (!read_range(item, &start, &end))
        return REFUSE(error,
                      "expected dates with commas between them, as in \"25 Dec, 1-14 Aug 2027, 2027-03-26\", but found "
                      "\"%s\". A year has four digits, and days of the week belong in --hours",
                      item);
    if (!check_spelling(&start, item, error) || !check_spelling(&end, item, error)) return false;
    Date first = start.date, last = end.date;
    /* One year serves both ends, as in "24 Dec - 2 Jan 2028". */
    const int new_years = last.month < first.month;
    if (last.year && !first.year) first.year = last.year - new_years;
    if (first.year && !last.year) last.year = first.year + new_years;
    if (first.day == NOT_GIVEN) first.day = 1;
    if (last.day == NOT_GIVEN) last.day = days_in_month(last.year, last.month);
    if (!check_day(first, item, error) || !check_day(last, item, error)) return false;
    *range = (DateRange){first, last};
    return rank_of(first) <= rank_of(last) || (!first.year && new_years) ||
           REFUSE(error, "\"%s\" ends before it begins; put the earlier date first", item);
}

/* The length of what parts two items here, or 0. The comma of "Dec 25, 2027" does not. */
static size_t separator_at(const char *at)
{
    const char *next = at + (*at == ',');
    next += strspn(next, " ");
    const bool has_year = *at == ',' && strspn(next, "0123456789") == 4 &&
                          !(next[4] && strchr("-/.", next[4]) && isdigit((unsigned char)next[5]));
    return has_year ? 0 : match(at, (const char *const[]){",", ";", "\n", "\r", "&", "and", NULL});
}

/* Copies the text up to the next separator, with plain spaces and none at its ends. What is too long for a date is cut
 * short, and marked so that it cannot pass for one. */
static void next_item(const char **at, char item[ITEM_SIZE])
{
    static const char *const spaces[] = {" ", "\t", "\u00a0", "\u2009", "\u202f", NULL};
    size_t length = 0;
    while (**at && !separator_at(*at)) {
        const size_t space = match(*at, spaces);
        if (length == ITEM_SIZE - 1)
            item[length - 1] = '?';
        else if (!space)
            item[length++] = **at;
        else if (length > 0 && item[length - 1] != ' ')
            item[length++] = ' ';
        *at += space ? space : 1;
    }
    *at += separator_at(*at);
    item[length - (length > 0 && item[length - 1] == ' ')] = '\0';
}

bool dates_parse(const char *text, DateList *list, Error *error)
{
    list->count = 0;
    for (const char *at = text; *at;) {
        char item[ITEM_SIZE];
        next_item(&at, item);
        if (!*item) continue;
        if (list->count == MAX_DATE_RANGES)
            return REFUSE(error, "at most %d dates and ranges may be given; join some into ranges", MAX_DATE_RANGES);
        if (!take_item(item, &list->ranges[list->count], error)) return false;
        list->count++;
    }
    return list->count > 0 || REFUSE(error, "expected dates, as in \"25 Dec, 1-14 Aug 2027\", but found none");
}

bool dates_contain(const DateList *list, Date date)
{
    for (const DateRange *range = list->ranges; range < list->ranges + list->count; range++) {
        const int first = rank_of(range->first), last = rank_of(range->last);
        const int day = rank_of((Date){range->first.year ? date.year : 0, date.month, date.day});
        if (first <= last ? first <= day && day <= last : first <= day || day <= last) return true;
    }
    return false;
}

Date date_before(Date date)
{
    if (date.day > 1) return (Date){date.year, date.month, date.day - 1};
    if (date.month > 1) return (Date){date.year, date.month - 1, days_in_month(date.year, date.month - 1)};
    return (Date){date.year - 1, 12, 31};
}
