/* Opening hours, such as "tue-fri 10:00-18:00, sat sun 11-02". A range of times holds for the days named before it, or
 * for every day if none is. */
#pragma once

#include <stdint.h>
#include <time.h>

#include "app/kiosk/dates.h"

enum { MINUTES_IN_DAY = 24 * 60 };

/* All zeros is always open. */
typedef struct {
    uint8_t minutes[7 * MINUTES_IN_DAY]; /* flags for each minute of the week, from Sunday at 00:00 */
    DateList closed_dates;
} Hours;

/* These read --hours and --closed. Each leaves the other's part as it is. */
bool hours_parse(const char *text, Hours *hours, Error *error);
bool hours_parse_closed(const char *text, Hours *hours, Error *error);

/* Hours that run past midnight belong to the date on which they began. */
bool hours_are_open(const Hours *hours, const struct tm *local);
