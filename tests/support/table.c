#include "support/table.h"

#include <stdio.h>
#include <stdlib.h>

#include "support/support.h"

enum { WIDTH = 720, PANEL = 150, MARGIN = 40 };

void table_read(const char *name, Table *table)
{
    FILE *file = fopen(data_path(name), "r");
    assert_non_null(file);
    table->count = 0;
    for (char line[256]; table->count < MAX_ROWS && fgets(line, sizeof line, file);) {
        char *at = line;
        for (int column = 0; column < MAX_COLUMNS; column++)
            table->at[table->count][column] = strtod(at + (*at == ','), &at);
        table->count += at != line;
    }
    fclose(file);
}

static void plot_line(FILE *file, const Table *table, int column, double end, double top, const char *colour)
{
    fprintf(file, "<polyline fill='none' stroke='%s' stroke-width='1.5' points='", colour);
    for (int row = 0; row < table->count; row++)
        fprintf(file, "%.1f,%.1f ", MARGIN + (WIDTH - 2 * MARGIN) * table->at[row][0] / end,
                PANEL * (column - 0.8 * table->at[row][column] / top));
    fputs("'/>\n", file);
}

void table_plot(const char *path, const Table *measured, const Table *ours, const char *const *titles, double top)
{
    int panels = 0;
    while (titles[panels]) panels++;
    FILE *file = fopen(path, "w");
    assert_non_null(file);
    const double end = measured->at[measured->count - 1][0];
    fprintf(file,
            "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' font-family='sans-serif' "
            "font-size='12'>\n<rect width='100%%' height='100%%' fill='white'/>\n",
            WIDTH, panels * PANEL + MARGIN);
    for (int column = 1; column <= panels; column++) {
        fprintf(file,
                "<path d='M%d %.0fV%dH%d' fill='none' stroke='black'/><text x='%d' y='%.0f'>%s</text><text x='8' "
                "y='%.0f'>%g</text><text x='8' y='%d'>0</text>\n",
                MARGIN, PANEL * (column - 0.8), PANEL * column, WIDTH - MARGIN, MARGIN + 10, PANEL * (column - 0.8),
                titles[column - 1], PANEL * (column - 0.76), top, PANEL * column);
        plot_line(file, measured, column, end, top, "#999999");
        plot_line(file, ours, column, end, top, "#0868c8");
    }
    for (int tick = 0; tick <= end; tick++)
        fprintf(file, "<text x='%.0f' y='%d'>%d</text>\n", MARGIN - 3 + (WIDTH - 2 * MARGIN) * tick / end,
                panels * PANEL + 18, tick);
    fputs("</svg>\n", file);
    fclose(file);
}
