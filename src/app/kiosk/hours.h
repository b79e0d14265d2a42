/* Opening hours, such as "tue-fri 10:00-18:00, sat sun 11-02". A range of times holds for the days named before it, or
 * for every day if none is. */
#pragma once

#include <time.h>

#include "core/base/error.h"

enum { MINUTES_IN_DAY = 24 * 60 };

/* All zeros is always open. */
typedef struct {
    bool is_closed[7 * MINUTES_IN_DAY]; /* for each minute of the week, from Sunday at 00:00 */
} Hours;

bool hours_parse(const char *text, Hours *hours, Error *error);

static inline bool hours_are_open(const Hours *hours, const struct tm *local)
{
    return !hours->is_closed[local->tm_wday * MINUTES_IN_DAY + 60 * local->tm_hour + local->tm_min];
}
