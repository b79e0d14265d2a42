/* Published tables, and plots of ours beside them. */
#pragma once

enum { MAX_ROWS = 4096, MAX_COLUMNS = 9 };

typedef struct {
    int count;
    double at[MAX_ROWS][MAX_COLUMNS];
} Table;

/* The numeric rows of a CSV file in the reference data. Skips the test if it is absent. */
void table_read(const char *name, Table *table);

/* An SVG file with a panel for each column after the first, which is the time: measured in grey, ours in blue. */
void table_plot(const char *path, const Table *measured, const Table *ours, const char *const *titles, double top);
