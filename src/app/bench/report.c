#include "app/bench/report.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void report_free(Report *report)
{
    free(report->figures);
}

static bool make_room(Report *report)
{
    if (report->count < report->capacity) return true;
    const int capacity = 2 * report->capacity + 64;
    Figure *grown = realloc(report->figures, (size_t)capacity * sizeof *grown);
    if (!grown) return false;
    report->figures = grown;
    report->capacity = capacity;
    return true;
}

void report_add(Report *report, double value, const char *name_format, ...)
{
    if (!make_room(report)) {
        report->failed = true;
        return;
    }
    Figure *figure = &report->figures[report->count++];
    va_list arguments;
    va_start(arguments, name_format);
    vsnprintf(figure->name, sizeof figure->name, name_format, arguments);
    va_end(arguments);
    figure->value = value;
    if (report->json) return;
    printf("%-44s %10.4g\n", figure->name, value);
    fflush(stdout);
}

double report_value(const Report *report, const char *name)
{
    for (int i = 0; i < report->count; i++)
        if (strcmp(report->figures[i].name, name) == 0) return report->figures[i].value;
    return NAN;
}

void report_time(Report *report, const char *name, double seconds)
{
    report_add(report, seconds * 1e3, "%s_ms", name);
    report_add(report, seconds * 1e3 / report_value(report, "advect_720p_ms"), "%s_advects", name);
}

void report_print_json(const Report *report)
{
    fputs("{\n  \"device\": \"", stdout);
    for (const char *at = report->compute->device.name; *at; at++)
        printf((unsigned char)*at < ' ' || *at == '"' || *at == '\\' ? "\\u%04x" : "%c", *at);
    printf("\",\n  \"lanes\": %d", report->compute->lanes);
    for (const Figure *figure = report->figures; figure < report->figures + report->count; figure++)
        printf(isfinite(figure->value) ? ",\n  \"%s\": %.5g" : ",\n  \"%s\": null", figure->name, figure->value);
    puts("\n}");
}
