#include "support/table.h"

#include <math.h>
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

typedef struct {
    double end, low, high;
} Axes;

/* A short table of measurements is drawn as dots. */
static void plot_column(FILE *file, const Table *table, int column, Axes axes, bool is_reference)
{
    const bool dots = is_reference && table->count < 40;
    if (!dots)
        fprintf(file, "<polyline fill='none' stroke='%s' stroke-width='1.5' points='",
                is_reference ? "#999" : "#0868c8");
    for (int row = 0; row < table->count; row++) {
        const double x = MARGIN + (WIDTH - 2 * MARGIN) * table->at[row][0] / axes.end;
        const double y = PANEL * (column - 0.8 * (table->at[row][column] - axes.low) / (axes.high - axes.low));
        if (isnan(y)) continue;
        fprintf(file, dots ? "<circle cx='%.1f' cy='%.1f' r='3.5' fill='#999'/>" : "%.1f,%.1f ", x, y);
    }
    fputs(dots ? "\n" : "'/>\n", file);
}

void table_plot(const char *path, const Table *reference, const Table *ours, const char *const *titles, double low,
                double high)
{
    int panels = 0;
    while (titles[panels]) print_message("%s\n", titles[panels++]);
    FILE *file = fopen(path, "w");
    assert_non_null(file);
    Axes axes = {0, low, high};
    for (int row = 0; row < reference->count; row++) axes.end = fmax(axes.end, reference->at[row][0]);
    axes.end = fmax(axes.end, ours->at[ours->count - 1][0]);
    fprintf(file,
            "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' font-family='sans-serif' "
            "font-size='12'>\n<rect width='100%%' height='100%%' fill='white'/>\n",
            WIDTH, panels * PANEL + MARGIN);
    for (int column = 1; column <= panels; column++) {
        fprintf(file,
                "<path d='M%d %.0fV%dH%d' fill='none' stroke='black'/><text x='%d' y='%.0f'>%s</text><text x='8' "
                "y='%.0f'>%g</text><text x='8' y='%d'>%g</text>\n",
                MARGIN, PANEL * (column - 0.8), PANEL * column, WIDTH - MARGIN, MARGIN + 10, PANEL * (column - 0.83),
                titles[column - 1], PANEL * (column - 0.76), high, PANEL * column, low);
        plot_column(file, reference, column, axes, true);
        plot_column(file, ours, column, axes, false);
    }
    const double between_ticks = axes.end > 2 ? 1 : 0.1;
    for (int tick = 0; tick * between_ticks <= 1.01 * axes.end; tick++)
        fprintf(file, "<text x='%.0f' y='%d'>%g</text>\n",
                MARGIN - 3 + (WIDTH - 2 * MARGIN) * tick * between_ticks / axes.end, panels * PANEL + 18,
                tick * between_ticks);
    fputs("</svg>\n", file);
    fclose(file);
}
