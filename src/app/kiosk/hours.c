#include "app/kiosk/hours.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { ALL_DAYS = 127 };
/* A minute lies outside its own day's hours, and within those of the day before. */
enum { OUTSIDE_TODAYS = 1, WITHIN_YESTERDAYS = 2 };

static bool skip_dash(const char **at)
{
    const char *next = *at + strspn(*at, " ");
    const size_t length = *next == '-' ? 1 : strncmp(next, "–", 3) == 0 ? 3 : 0;
    if (length) *at = next + length + strspn(next + length, " ");
    return length > 0;
}

/* Returns 0 for Sunday to 6 for Saturday, or -1 if no day is named here. */
static int read_day(const char **at)
{
    static const char *const names[] = {"sunday", "monday", "tuesday", "wednesday", "thursday", "friday", "saturday"};
    size_t length = 0;
    while (isalpha((unsigned char)(*at)[length])) length++;
    for (int day = 0; day < 7 && length >= 2; day++) {
        if (strncasecmp(*at, names[day], length) != 0) continue;
        *at += length;
        return day;
    }
    return -1;
}

/* Returns the minutes since midnight, or -1 if no valid time stands here. */
static int read_minute(const char **at)
{
    char *end;
    if (!isdigit((unsigned char)**at)) return -1;
    const long hour = strtol(*at, &end, 10);
    const long minute =
        (*end == ':' || *end == '.') && strspn(end + 1, "0123456789") == 2 ? strtol(end + 1, &end, 10) : 0;
    *at = end;
    return hour > 24 || minute > 59 || 60 * hour + minute > MINUTES_IN_DAY ? -1 : (int)(60 * hour + minute);
}

static bool read_days(const char **at, int *days)
{
    const int first = read_day(at), last = first >= 0 && skip_dash(at) ? read_day(at) : first;
    for (int day = first; last >= 0; day = (day + 1) % 7) {
        *days |= 1 << day;
        if (day == last) return true;
    }
    return false;
}

/* An end that comes before the start lies in the next day. */
static bool read_times(const char **at, int days, Hours *hours)
{
    const int start = read_minute(at), end = start >= 0 && skip_dash(at) ? read_minute(at) : -1;
    if (end < 0 || end == start) return false;
    for (int day = 0; day < 7; day++)
        for (int minute = start; days >> day & 1 && minute < end + (end < start ? MINUTES_IN_DAY : 0); minute++) {
            uint8_t *flags = &hours->minutes[(day * MINUTES_IN_DAY + minute) % (7 * MINUTES_IN_DAY)];
            *flags = (uint8_t)(minute < MINUTES_IN_DAY ? *flags & ~OUTSIDE_TODAYS : *flags | WITHIN_YESTERDAYS);
        }
    return true;
}

bool hours_parse(const char *text, Hours *hours, Error *error)
{
    memset(hours->minutes, OUTSIDE_TODAYS, sizeof hours->minutes);
    bool has_times = false;
    int days = 0;
    const char *part = text;
    for (const char *at = text; *(at += strspn(at, " ,;\t"));) {
        const bool is_time = isdigit((unsigned char)*(part = at));
        if (!is_time && has_times) days = 0;
        const bool good = is_time ? read_times(&at, days ? days : ALL_DAYS, hours) : read_days(&at, &days);
        has_times = good && is_time;
        if (!good) break;
    }
    return has_times ||
           REFUSE(error, "--hours: expected days and 24-hour times, as in \"tue-sun 10:00-18:00\", but found \"%s\"",
                  part);
}

bool hours_parse_closed(const char *text, Hours *hours, Error *error)
{
    if (dates_parse(text, &hours->closed_dates, error)) return true;
    error_prefix(error, "--closed: ");
    return false;
}

bool hours_are_open(const Hours *hours, const struct tm *local)
{
    const int flags = hours->minutes[local->tm_wday * MINUTES_IN_DAY + 60 * local->tm_hour + local->tm_min];
    const Date today = {local->tm_year + 1900, local->tm_mon + 1, local->tm_mday};
    return (!(flags & OUTSIDE_TODAYS) && !dates_contain(&hours->closed_dates, today)) ||
           (flags & WITHIN_YESTERDAYS && !dates_contain(&hours->closed_dates, date_before(today)));
}
