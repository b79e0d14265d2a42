#include "app/window/notices.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "core/base/clock.h"
#include "io/system/log.h"

static const double shortest_notice = 4; /* s */
static const double letters_per_second = 60;

void notices_show(Notices *notices, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(notices->text, sizeof notices->text, format, arguments);
    va_end(arguments);
    notices->end = clock_seconds() + shortest_notice + (double)strlen(notices->text) / letters_per_second;
    notices->is_new = true;
}

void notices_report_failure(Notices *notices, const Error *error)
{
    if (strcmp(notices->text, error->message) != 0) log_note("%s", error->message);
    notices_show(notices, "%s", error->message);
    if (!notices->first_failure.status) notices->first_failure = *error;
}

void notices_clear(Notices *notices)
{
    notices->text[0] = '\0';
}

bool notices_have_changed(const Notices *notices, double now)
{
    return notices->is_new || (notices->text[0] && now > notices->end);
}

const char *notices_text_to_draw(Notices *notices, double now)
{
    if (now > notices->end) notices_clear(notices);
    notices->is_new = false;
    return notices->text;
}
