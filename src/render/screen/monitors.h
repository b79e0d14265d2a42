/* The monitors that show a picture, and the numbers that they keep while they come and go. */
#pragma once

#include <SDL.h>
#include <stdbool.h>

enum { MAX_MONITORS = 32 };

typedef struct {
    char name[96];       /* the connector's under X11, and else SDL's, which two of one model share */
    SDL_Rect bounds;     /* on the desktop; empty while the monitor is absent */
    double refresh_rate; /* Hz; 0 if it is not known */
} Monitor;

/* All zeros is an empty list. */
typedef struct {
    Monitor at[MAX_MONITORS];
    int count;
} MonitorList;

/* The monitors that SDL knows, in its order. It puts one that is plugged in again at the end. */
void monitors_from_sdl(MonitorList *present);

/* Numbers the present monitors. `known` holds those that were given numbers before, and is brought up to date. A
 * newcomer borrows the number of an absent monitor until that returns, and otherwise gets the next. */
MonitorList monitors_number(MonitorList *known, const MonitorList *present);

/* The monitor that shows most of this area, or else the first that is present. NULL if there is none. */
const Monitor *monitors_under(const MonitorList *monitors, SDL_Rect area);

/* Lists the numbers of the monitors that have a bit in `chosen` and are present, by rows from the top left. Returns
 * their count. */
int monitors_in_reading_order(const MonitorList *monitors, uint32_t chosen, int numbers[MAX_MONITORS]);
