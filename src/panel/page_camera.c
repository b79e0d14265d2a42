/* The page for the camera: which one, what it sees, and how that meets the fluid. */
#include <stdio.h>
#include <string.h>

#include "base/numbers.h"
#include "panel/pages.h"

/* Of the window's height. */
static const float preview_share = 0.33F, calibrating_share = 0.42F;

void camera_page_refresh(Panel *panel)
{
    panel->camera_count = camera_list(panel->cameras, MOST_CAMERAS);
}

/* A world keeps the last picture of a camera that was closed. */
static bool has_picture(const Show *show)
{
    return show->world->mirror.whole.rgba && (show->camera || show->replay || show->ignores_camera);
}

static void wish_corners(Panel *panel, const char *text)
{
    snprintf(panel_wish(panel, WISH_SET, text)->name, ADDRESS_SIZE, "camera.corners");
}

void camera_page_head(Panel *panel)
{
    Sheet *sheet = &panel->sheet;
    const Show *show = panel->source->show;
    Calibration *calibration = &panel->calibration;
    if (!has_picture(show)) {
        const Area area = sheet_take(sheet, 2 * sheet->row);
        sheet_fill(sheet, area, COLOUR_WELL);
        sheet_label(sheet, area, ALIGN_CENTRE, COLOUR_DIM, show->camera ? "No picture yet" : "No camera is in use");
        return;
    }
    Error error;
    const Mirror *mirror = &show->world->mirror;
    const float tallest = panel->hand.window[1] * (calibration->is_on ? calibrating_share : preview_share);
    if (!preview_lay_out(&panel->preview, sheet, mirror, tallest, !calibration->is_on, &error)) {
        panel_say(panel, true, "%s", error.message);
        return;
    }
    calibration_place_marks(calibration, show, panel->hand.window);
    if (!calibration->is_on) {
        preview_outline_view(&panel->preview, sheet, &mirror->framing, calibration->shown);
        preview_mark_hands(&panel->preview, sheet, &mirror->framing, &show->hands.hands);
        return;
    }
    char corners[CORNERS_SIZE];
    panel->hand.canvas = calibration_reach(sheet, &panel->preview);
    if (calibration_drag(calibration, sheet, &panel->preview, corners)) wish_corners(panel, corners);
}

static void choose_camera(Panel *panel)
{
    Sheet *sheet = &panel->sheet;
    const Show *show = panel->source->show;
    const char *chosen = show->camera_source;
    sheet_heading(sheet, "Camera");
    if (sheet_chip(sheet, "as the scene asks", !chosen[0])) panel_wish(panel, WISH_CAMERA, "");
    if (sheet_chip(sheet, "none", strcmp(chosen, "none") == 0)) panel_wish(panel, WISH_CAMERA, "none");
    for (const CameraInfo *camera = panel->cameras; camera < panel->cameras + panel->camera_count; camera++) {
        char label[256];
        snprintf(label, sizeof label, "%s (%s)", camera->name, camera->path);
        if (sheet_chip(sheet, label, strcmp(chosen, camera->path) == 0)) panel_wish(panel, WISH_CAMERA, camera->path);
    }
    if (show->camera && camera_is_file(show->camera))
        sheet_paragraph(sheet, COLOUR_DIM, chosen);
    else if (panel->camera_count == 0)
        sheet_paragraph(sheet, COLOUR_DIM, "None was found. A video that you drop on the window serves too.");
}

static void key_rows(Panel *panel, const char *heading, const char *const *names, int count)
{
    sheet_heading(&panel->sheet, heading);
    for (int i = 0; i < count; i++) {
        Address address;
        Error absent;
        if (scene_find(panel_scene(panel), names[i], &address, &absent)) key_row(panel, address);
    }
}

static void offer_calibration(Panel *panel)
{
    Sheet *sheet = &panel->sheet;
    const char *corners = panel_scene(panel)->camera.corners;
    sheet_heading(sheet, "Floor or wall");
    sheet_paragraph(sheet, COLOUR_DIM,
                    corners[0] ? "The calibration takes the place of the framing below, until you clear it."
                               : "For a camera that sees the projection: lines its picture up with the fluid.");
    if (sheet_chip(sheet, "Calibrate", false)) {
        if (has_picture(panel->source->show)) {
            panel->message[0] = panel->help[0] = '\0';
            calibration_begin(&panel->calibration, corners);
        } else {
            panel_say(panel, true, "A calibration needs the camera's picture.");
        }
    }
    if (corners[0] && sheet_chip(sheet, "Clear", false)) wish_corners(panel, "\"\"");
}

static void guide_calibration(Panel *panel)
{
    Sheet *sheet = &panel->sheet;
    Calibration *calibration = &panel->calibration;
    char corners[CORNERS_SIZE];
    const bool is_usable = calibration_corners(calibration, corners);
    sheet->scope = "Calibration";
    const Area row = sheet_take(sheet, sheet->row);
    if (sheet_button(sheet, sheet_column(sheet, row, 0, 2), "Done", is_usable) && is_usable) {
        wish_corners(panel, corners);
        calibration->is_on = false;
    }
    if (sheet_button(sheet, sheet_column(sheet, row, 1, 2), "Cancel", false)) {
        wish_corners(panel, calibration->before[0] ? calibration->before : "\"\"");
        calibration->is_on = false;
    }
    sheet_paragraph(sheet, is_usable ? COLOUR_TEXT : COLOUR_WARNING,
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
