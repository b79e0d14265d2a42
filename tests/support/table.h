/* Published tables, and plots of ours beside them. */
#pragma once

enum { MAX_ROWS = 4096, MAX_COLUMNS = 9 };

typedef struct {
    int count;
    double at[MAX_ROWS][MAX_COLUMNS];
} Table;

/* The numeric rows of a CSV file in the reference data. Skips the test if it is absent. */
void table_read(const char *name, Table *table);

/* An SVG file with a panel for each column after the first, which runs along the bottom: the reference in grey, ours in
 * blue. NaN is left out. The titles end with NULL, and are printed too. */
void table_plot(const char *path, const Table *reference, const Table *ours, const char *const *titles, double low,
                double high);
