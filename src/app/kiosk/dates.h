/* Lists of dates as people write them, such as "25 Dec, Jan 1, 1-14 Aug 2027, 2027-03-26". A date without a year comes
 * round every year. */
#pragma once

#include "core/base/error.h"

enum { MAX_DATE_RANGES = 256 };

/* A day of the Gregorian calendar. Months and days count from 1, and the year 0 stands for every year. */
typedef struct {
    int year, month, day;
} Date;

/* Both ends belong to it. A yearly one may run over the new year. */
typedef struct {
    Date first, last;
} DateRange;

/* All zeros is an empty list. */
typedef struct {
    DateRange ranges[MAX_DATE_RANGES];
    int count;
} DateList;

/* Refuses a date that does not exist, and one that can be read in two ways, such as 5/1. */
bool dates_parse(const char *text, DateList *list, Error *error);
bool dates_contain(const DateList *list, Date date);

Date date_before(Date date);
