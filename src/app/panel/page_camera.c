#include "app/panel/page_camera.h"

#include <stdio.h>
#include <string.h>

#include "app/panel/key_row.h"
#include "core/base/numbers.h"

/* The preview's greatest height, as a share of the window's. */
static const float preview_share = 0.33F, calibrating_share = 0.42F;

void camera_page_refresh(Panel *panel)
{
    panel->camera_count = camera_list(panel->cameras, COUNT_OF(panel->cameras));
}

/* A world keeps the last picture of a camera that was closed, so there must also be a source of new ones. */
static bool has_picture(const Show *show)
{
    return world_camera(show->world)->whole.rgba && (show->camera || show->replay || show->ignores_camera);
}

static void queue_corners(Panel *panel, const char *text)
{
    panel_queue(panel, (PanelCommand){PANEL_SET, .name = "camera.corners", .text = text});
}

void camera_page_header(Panel *panel)
{
    PanelLayout *layout = &panel->layout;
    const Show *show = panel->source->show;
    Calibration *calibration = &panel->calibration;
    if (!has_picture(show)) {
        const Area area = layout_take(layout, 2 * layout->row);
        layout_fill(layout, area, COLOUR_WELL);
        layout_label(layout, area, ALIGN_CENTRE, COLOUR_DIM, show->camera ? "No picture yet" : "No camera is in use");
        return;
    }
    Error error;
    const CameraInput *camera = world_fetch_camera(show->world);
    const float tallest = panel->router.area.height * (calibration->is_on ? calibrating_share : preview_share);
    if (!preview_lay_out(&panel->preview, layout, camera, tallest, !calibration->is_on, &error)) {
        panel_show_message(panel, true, "%s", error.message);
        return;
    }
    calibration_place_marks(calibration, show, panel->router.drawable);
    if (!calibration->is_on) {
        preview_outline_view(&panel->preview, layout, &camera->framing, calibration->shown);
        preview_mark_hands(&panel->preview, layout, &camera->framing, &show->hands.hands);
        return;
    }
    char corners[CORNERS_SIZE];
    panel->router.canvas = calibration_grab_area(layout, &panel->preview);
    if (calibration_drag(calibration, layout, &panel->preview, corners)) queue_corners(panel, corners);
}

static void choose_camera(Panel *panel)
{
    PanelLayout *layout = &panel->layout;
    const Show *show = panel->source->show;
    const char *chosen = show->camera_source;
    layout_heading(layout, "Camera");
    if (layout_chip(layout, "as the scene asks", !chosen[0]))
        panel_queue(panel, (PanelCommand){PANEL_CAMERA, .text = ""});
    if (layout_chip(layout, "none", strcmp(chosen, "none") == 0))
        panel_queue(panel, (PanelCommand){PANEL_CAMERA, .text = "none"});
    for (const CameraInfo *camera = panel->cameras; camera < panel->cameras + panel->camera_count; camera++) {
        char label[256];
        snprintf(label, sizeof label, "%s (%s)", camera->name, camera->path);
        if (layout_chip(layout, label, strcmp(chosen, camera->path) == 0))
            panel_queue(panel, (PanelCommand){PANEL_CAMERA, .text = camera->path});
    }
    if (show->camera && camera_is_file(show->camera))
        layout_paragraph(layout, COLOUR_DIM, chosen);
    else if (panel->camera_count == 0)
        layout_paragraph(layout, COLOUR_DIM, "None was found. A video that you drop on the window serves too.");
}

static void key_rows(Panel *panel, const char *heading, const char *const *names, int count)
{
    layout_heading(&panel->layout, heading);
    for (int i = 0; i < count; i++) {
        Address address;
        Error absent;
        if (scene_find(panel_scene(panel), names[i], &address, &absent)) key_row(panel, address);
    }
}

static void offer_calibration(Panel *panel)
{
    PanelLayout *layout = &panel->layout;
    const char *corners = panel_scene(panel)->camera.corners;
    layout_heading(layout, "Floor or wall");
    layout_paragraph(layout, COLOUR_DIM,
                     corners[0] ? "The calibration takes the place of the framing below, until you clear it."
                                : "For a camera that sees the projection: lines its picture up with the fluid.");
    if (layout_chip(layout, "Calibrate", false)) {
        if (has_picture(panel->source->show)) {
            panel->message[0] = panel->help[0] = '\0';
            calibration_begin(&panel->calibration, corners);
        } else {
            panel_show_message(panel, true, "A calibration needs the camera's picture.");
        }
    }
    if (corners[0] && layout_chip(layout, "Clear", false)) queue_corners(panel, "\"\"");
}

static void guide_calibration(Panel *panel)
{
    PanelLayout *layout = &panel->layout;
    Calibration *calibration = &panel->calibration;
    char corners[CORNERS_SIZE];
    const bool is_usable = calibration_corners(calibration, corners);
    layout->scope = "Calibration";
    const Area row = layout_take(layout, layout->row);
    if (layout_button(layout, layout_column(layout, row, 0, 2), "Done", is_usable) && is_usable) {
        queue_corners(panel, corners);
        calibration->is_on = false;
    }
    if (layout_button(layout, layout_column(layout, row, 1, 2), "Cancel", false)) {
        queue_corners(panel, calibration->before[0] ? calibration->before : "\"\"");
        calibration->is_on = false;
    }
    layout_paragraph(layout, is_usable ? COLOUR_TEXT : COLOUR_WARNING,
                     is_usable
                         ? "Drag each number until its dot lies on the outer corner of the white mark with that number."
                         : "The numbers must follow one another round a shape without a dent.");
}

void camera_page(Panel *panel)
{
    static const char *const finding[] = {"camera.finder", "camera.depth", "camera.hands"};
    static const char *const framing[] = {"camera.frame", "camera.flip", "camera.rotate",
                                          "camera.crop",  "camera.zoom", "camera.pan"};
    if (panel->calibration.is_on) {
        guide_calibration(panel);
        return;
    }
    choose_camera(panel);
    key_rows(panel, "Visitors", finding, COUNT_OF(finding));
    offer_calibration(panel);
    key_rows(panel, "Framing", framing, COUNT_OF(framing));
}
