#include "app/panel/page_perform.h"

#include <string.h>

#include "core/base/numbers.h"

enum { SHOWN_SNAPSHOTS = 8, SNAPSHOT_COLUMNS = 4, READING_SIZE = 32 };
static const double longest_fade = 10; /* s; the fader is quadratic, as a MIDI control's is */

static Performance *performance_of(const Panel *panel)
{
    return &panel->source->show->performance;
}

/* While learning, a control is not carried out, but waits for a MIDI control. `value` is NaN for a button. */
static void give_cue(Panel *panel, const char *cue, double value)
{
    char text[CUE_TEXT_SIZE];
    if (panel->perform.is_learning) {
        snprintf(performance_of(panel)->midi_learn_cue, CUE_TEXT_SIZE, "%s", cue);
        return;
    }
    snprintf(text, sizeof text, "%s", cue);
    if (!isnan(value)) snprintf(text, sizeof text, "%s %g", cue, value);
    panel_queue(panel, (PanelCommand){PANEL_CUE, .text = text});
}

static void cue_button(Panel *panel, Area area, const char *label, const char *cue, bool is_lit)
{
    if (layout_button(&panel->layout, area, label, is_lit)) give_cue(panel, cue, NAN);
}

static void lay_out_master(Panel *panel)
{
    PanelLayout *layout = &panel->layout;
    const Performance *performance = performance_of(panel);
    char reading[READING_SIZE];
    double level = performance->master;
    snprintf(reading, sizeof reading, "%.0f%%", 100 * level);
    Area row = layout_take(layout, layout->row);
    cue_button(panel, layout_cut(layout, &row, -(row.width - 2 * layout->gap) / 3), "Blackout", "blackout/toggle",
               performance->is_blacked_out);
    if (layout_fader(layout, row, "Master", reading, &level).changed) give_cue(panel, "master", level);

    row = layout_take(layout, layout->row);
    cue_button(panel, layout_column(layout, row, 0, 3), "Pause", "pause/toggle", performance->is_paused);
    cue_button(panel, layout_column(layout, row, 1, 3), "Restart", "reset", false);
    if (layout_button(layout, layout_column(layout, row, 2, 3), "Full screen",
                      SDL_GetWindowFlags(panel->window) & SDL_WINDOW_FULLSCREEN))
        panel->key = SDLK_f;
}

static void lay_out_changes(Panel *panel)
{
    static const char *const buttons[][2] = {
        {"Previous", "previous"}, {"Next", "next"}, {"Cut", "next/cut"}, {"Next look", "next/look"}};
    PanelLayout *layout = &panel->layout;
    const Performance *performance = performance_of(panel);
    Area row = layout_take(layout, layout->row);
    for (int i = 0; i < COUNT_OF(buttons); i++)
        cue_button(panel, layout_column(layout, row, i, COUNT_OF(buttons)), buttons[i][0], buttons[i][1], false);

    char reading[READING_SIZE];
    row = layout_take(layout, layout->row);
    const Area tap = layout_cut(layout, &row, -(row.width - 2 * layout->gap) / 3);
    cue_button(panel, tap, "", "tap", false);
    layout_name_area(layout, tap, "Tap");
    snprintf(reading, sizeof reading, "Tap: %.0f", 60 * performance->tempo.rate);
    layout_label(layout, tap, ALIGN_CENTRE, COLOUR_TEXT, performance->tempo.rate > 0 ? reading : "Tap");
    double position = sqrt(performance->fade_seconds / longest_fade);
    snprintf(reading, sizeof reading, "%.3g s", performance->fade_seconds);
    if (layout_fader(layout, row, "Fade", reading, &position).changed)
        give_cue(panel, "fade", round(10 * longest_fade * position * position) / 10);
}

static void press_snapshot(Panel *panel, int number, bool is_stored)
{
    PerformPage *page = &panel->perform;
    const bool stores = page->is_storing || (!is_stored && !page->is_learning);
    char cue[CUE_TEXT_SIZE];
    snprintf(cue, sizeof cue, "snapshot/%s %d", stores ? "store" : "recall", number);
    give_cue(panel, cue, NAN);
    page->is_storing = false;
    if (page->is_learning) return;
    if (page->pair[1] != number) page->pair[0] = page->pair[1];
    page->pair[1] = number;
    page->blend = 1;
}

static void lay_out_snapshots(Panel *panel)
{
    PanelLayout *layout = &panel->layout;
    PerformPage *page = &panel->perform;
    char text[CUE_TEXT_SIZE];
    layout_heading(layout, "Snapshots");
    Area row = {0};
    for (int i = 0; i < SHOWN_SNAPSHOTS; i++) {
        if (i % SNAPSHOT_COLUMNS == 0) row = layout_take(layout, layout->row);
        const bool is_stored = performance_of(panel)->snapshots[i].count > 0;
        snprintf(text, sizeof text, "%d", i + 1);
        if (layout_button(layout, layout_column(layout, row, i % SNAPSHOT_COLUMNS, SNAPSHOT_COLUMNS), text, is_stored))
            press_snapshot(panel, i + 1, is_stored);
    }
    row = layout_take(layout, layout->row);
    const Area store = layout_cut(layout, &row, -(row.width - 3 * layout->gap) / SNAPSHOT_COLUMNS);
    if (layout_button(layout, store, "Store", page->is_storing)) page->is_storing = !page->is_storing;
    if (!page->pair[0]) {
        layout_label(layout, row, ALIGN_LEFT, COLOUR_DIM, "Use two, to blend between them.");
    } else {
        snprintf(text, sizeof text, "%d to %d", page->pair[0], page->pair[1]);
        const bool has_moved = layout_fader(layout, row, "Blend", text, &page->blend).changed;
        snprintf(text, sizeof text, "snapshot/blend %d %d", page->pair[0], page->pair[1]);
        if (has_moved) give_cue(panel, text, page->blend);
    }
    layout_paragraph(layout, COLOUR_DIM, "A dark number stores; a lit one recalls.");
}

static void offer_learning(Panel *panel)
{
    PanelLayout *layout = &panel->layout;
    PerformPage *page = &panel->perform;
    char *waiting = performance_of(panel)->midi_learn_cue, text[2 * CUE_TEXT_SIZE];
    Area row = layout_take(layout, layout->row);
    if (layout_button(layout, layout_cut(layout, &row, 2.5F * layout->row), "MIDI learn", page->is_learning)) {
        page->is_learning = !page->is_learning;
        waiting[0] = '\0';
    }
    snprintf(text, sizeof text, "Move a control for %s", waiting);
    if (page->is_learning)
        layout_label(layout, row, ALIGN_LEFT, COLOUR_ACCENT, *waiting ? text : "Touch what it is to do");
}

void perform_page(Panel *panel)
{
    panel->layout.scope = "Perform";
    if (panel->source->show->options->midi) offer_learning(panel);
    lay_out_master(panel);
    lay_out_changes(panel);
    lay_out_snapshots(panel);
}
