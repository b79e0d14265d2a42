/* Short messages that the window shows for a few seconds. */
#pragma once

#include "core/base/error.h"

/* All zeros is a valid start. */
typedef struct {
    char text[sizeof(Error)]; /* the newest notice, or empty */
    double end;               /* wall time */
    bool is_new;              /* the text has not been drawn yet */
    Error first_failure;      /* that play went on after; its status is 0 if there was none */
} Notices;

/* Replaces the notice that is shown. */
void notices_show(Notices *notices, const char *format, ...) PRINTF_LIKE(2);
/* Shows and logs a failure that play goes on after. The program's exit status will report the first of them. */
void notices_report_failure(Notices *notices, const Error *error);
void notices_clear(Notices *notices);

/* True if a notice has come or expired since the last call of notices_text_to_draw. */
bool notices_have_changed(const Notices *notices, double now);
/* Returns the current notice, which may be empty. */
const char *notices_text_to_draw(Notices *notices, double now);
