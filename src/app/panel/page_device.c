#include "app/panel/page_device.h"

#include <stdio.h>

#include "core/base/numbers.h"

static const double mean_seconds = 0.5;

void device_page_refresh(Panel *panel)
{
    Error none;
    panel->device_count = device_list(panel->devices, &none);
    panel->timings = (StageTimings){0};
    panel->source->show->compute->stage_count = 0;
}

void device_page_count_frame(Panel *panel, double seconds)
{
    Compute *compute = panel->source->show->compute;
    StageTimings *timings = &panel->timings;
    if (!compute->timing) return;
    compute_stage(compute, NULL);
    timings->frames++;
    if ((timings->summed_seconds += seconds) < mean_seconds) return;
    StageTimings means = {.count = compute->stage_count, .frame_seconds = timings->summed_seconds / timings->frames};
    for (int i = 0; i < means.count; i++)
        means.stages[i] = (Stage){compute->stages[i].name, compute->stages[i].seconds / timings->frames};
    *timings = means;
    compute->stage_count = 0;
}

static void choose_quality(Panel *panel)
{
    PanelLayout *layout = &panel->layout;
    const Show *show = panel->source->show;
    layout_heading(layout, "Quality");
    const Area row = layout_take(layout, layout->row);
    for (int i = 0; quality_words[i]; i++)
        if (layout_button(layout, layout_column(layout, row, i, QUALITY_ULTRA + 1), quality_words[i],
                          i == (int)show->quality_mode))
            panel_queue(panel, (PanelCommand){PANEL_QUALITY, .index = i});
    const Scene *scene = world_scene(show->world);
    int particles = 0;
    for (int i = 0; i < scene->cloud_count; i++) particles += scene->clouds[i].count;
    char text[128];
    int length = snprintf(text, sizeof text, "%d cells", scene->domain.cells);
    if (scene_has(scene, FLUID_FINE_DYE))
        length += snprintf(text + length, 40, ", %d of colour", scene->smoke.dye_cells);
    if (particles) snprintf(text + length, 40, ", %d particles", particles);
    layout_paragraph(layout, COLOUR_DIM, text);
}

static void choose_device(Panel *panel)
{
    PanelLayout *layout = &panel->layout;
    layout_heading(layout, "Device");
    for (int i = 0; i < panel->device_count; i++) {
        if (panel->devices[i].unfit) continue;
        const bool is_used = panel->devices[i].id == panel->source->show->compute->device.id;
        char label[300];
        snprintf(label, sizeof label, "%d  %s", i, panel->devices[i].name);
        if (layout_button(layout, layout_take(layout, layout->row), label, is_used) && !is_used)
            panel_queue(panel, (PanelCommand){PANEL_DEVICE, .index = i});
    }
}

static void time_row(PanelLayout *layout, const char *name, double seconds, double whole)
{
    Area row = layout_take(layout, roundf(layout->row / 2));
    char text[32];
    snprintf(text, sizeof text, "%.1f ms", 1e3 * seconds);
    layout_label(layout, layout_cut(layout, &row, 3 * layout->row), ALIGN_LEFT, COLOUR_TEXT, name);
    layout_label(layout, layout_cut(layout, &row, -2.2F * layout->row), ALIGN_RIGHT, COLOUR_DIM, text);
    row.width = roundf(row.width * (float)clamp(seconds / whole, 0.01, 1));
    gui_fill(row, COLOUR_LIT, 0);
}

void device_page(Panel *panel)
{
    choose_quality(panel);
    choose_device(panel);
    const StageTimings *timings = &panel->timings;
    layout_heading(&panel->layout, "Time in a frame");
    if (timings->count) time_row(&panel->layout, "whole", timings->frame_seconds, timings->frame_seconds);
    for (const Stage *stage = timings->stages; stage < timings->stages + timings->count; stage++)
        time_row(&panel->layout, stage->name, stage->seconds, timings->frame_seconds);
}
