#include "render/screen/monitors.h"

#include <stdio.h>
#include <string.h>

void monitors_from_sdl(MonitorList *present)
{
    *present = (MonitorList){0};
    for (int i = 0; i < SDL_GetNumVideoDisplays() && present->count < MAX_MONITORS; i++) {
        Monitor *monitor = &present->at[present->count++];
        const char *name = SDL_GetDisplayName(i);
        SDL_DisplayMode mode;
        snprintf(monitor->name, sizeof monitor->name, "%s", name ? name : "");
        SDL_GetDisplayBounds(i, &monitor->bounds);
        if (SDL_GetCurrentDisplayMode(i, &mode) == 0) monitor->refresh_rate = mode.refresh_rate;
    }
}

/* The claims that a monitor may have to a number, the strongest first. Their place tells two of one name apart. */
typedef enum { SAME_NAME_AND_PLACE, SAME_NAME, ANY_VACANCY, CLAIMS } Claim;

static bool has_claim(const Monitor *monitor, const Monitor *known, Claim claim)
{
    if (claim == ANY_VACANCY) return true;
    const bool same_place = monitor->bounds.x == known->bounds.x && monitor->bounds.y == known->bounds.y;
    return strcmp(monitor->name, known->name) == 0 && (same_place || claim == SAME_NAME);
}

MonitorList monitors_number(MonitorList *known, const MonitorList *present)
{
    MonitorList numbered = {0};
    bool has_number[MAX_MONITORS] = {0}, is_taken[MAX_MONITORS] = {0};
    for (Claim claim = 0; claim < CLAIMS; claim++)
        for (int i = 0; i < present->count; i++)
            for (int number = 0; number < known->count && !has_number[i]; number++) {
                if (is_taken[number] || !has_claim(&present->at[i], &known->at[number], claim)) continue;
                has_number[i] = is_taken[number] = true;
                numbered.at[number] = present->at[i];
                if (claim != ANY_VACANCY) known->at[number] = present->at[i];
            }
    /* Those that are left found no vacancy, so there are no more numbers than present monitors. */
    for (int i = 0; i < present->count; i++) {
        if (has_number[i]) continue;
        numbered.at[known->count] = known->at[known->count] = present->at[i];
        known->count++;
    }
    numbered.count = known->count;
    return numbered;
}

const Monitor *monitors_under(const MonitorList *monitors, SDL_Rect area)
{
    const Monitor *best = NULL;
    int best_pixels = -1;
    for (const Monitor *monitor = monitors->at; monitor < monitors->at + monitors->count; monitor++) {
        SDL_Rect shared;
        const int pixels = SDL_IntersectRect(&monitor->bounds, &area, &shared) ? shared.w * shared.h : 0;
        if (SDL_RectEmpty(&monitor->bounds) || pixels <= best_pixels) continue;
        best = monitor;
        best_pixels = pixels;
    }
    return best;
}

/* Monitors of one row may differ in height, and so in their tops. */
static bool comes_before(const SDL_Rect *a, const SDL_Rect *b)
{
    const bool share_a_row = a->y < b->y + b->h && b->y < a->y + a->h;
    return share_a_row ? a->x < b->x : a->y < b->y;
}

int monitors_in_reading_order(const MonitorList *monitors, uint32_t chosen, int numbers[MAX_MONITORS])
{
    int count = 0;
    for (int number = 0; number < monitors->count; number++) {
        const SDL_Rect *bounds = &monitors->at[number].bounds;
        if (!(chosen >> number & 1) || SDL_RectEmpty(bounds)) continue;
        int place = count++;
        for (; place > 0 && comes_before(bounds, &monitors->at[numbers[place - 1]].bounds); place--)
            numbers[place] = numbers[place - 1];
        numbers[place] = number;
    }
    return count;
}
