/* The figures of one run of the benchmarks. */
#pragma once

#include "core/compute/compute.h"

typedef struct {
    char name[64]; /* ends with its unit */
    double value;
} Figure;

typedef struct {
    Compute *compute;
    int device;          /* as --device counts it */
    const char *variant; /* what follows a colon in the benchmark's name, or NULL */
    bool json;
    Figure *figures;
    int count, capacity;
    bool failed; /* a figure was lost for lack of memory */
} Report;

void report_free(Report *report);

/* Prints the figure at once, unless the report is JSON. */
void report_add(Report *report, double value, const char *name_format, ...) PRINTF_LIKE(3);

/* Returns the figure of this name, or NaN if there is none yet. */
double report_value(const Report *report, const char *name);

/* Adds NAME_ms and NAME_advects. */
void report_time(Report *report, const char *name, double seconds);
void report_print_json(const Report *report);
