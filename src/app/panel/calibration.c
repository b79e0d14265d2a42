/* `camera.corners` names the corners of the fluid's frame, but a window of another shape crops that frame or leaves
 * bars. So the marks stand in the window's corners, and a homography maps the handles from those to the frame's. */
#include "app/panel/calibration.h"

#include <stdio.h>
#include <string.h>

#include "app/runtime/projector_flags.h"
#include "core/base/assert.h"
#include "core/base/homography.h"
#include "core/base/numbers.h"
#include "core/scene/camera_keys.h"
#include "core/scene/view.h"
#include "render/gl/gl.h"

enum { DIGIT_COLUMNS = 3, DIGIT_ROWS = 5, MARK_CELLS = 9 };

static const float unit_square[4][2] = {{0, 0}, {1, 0}, {1, 1}, {0, 1}};
static const float first_handles[4] = {0.2F, 0.2F, 0.8F, 0.8F};

/* Marks are drawn in blocks, which a camera can read from across a room. */
static const char *const digits[4][DIGIT_ROWS] = {{" # ", "## ", " # ", " # ", "###"},
                                                  {"###", "  #", "###", "#  ", "###"},
                                                  {"###", "  #", "###", "  #", "###"},
                                                  {"# #", "# #", "###", "  #", "  #"}};

static void corner_of(const float rectangle[4], int corner, float position[2])
{
    for (int axis = 0; axis < 2; axis++) position[axis] = rectangle[axis + (unit_square[corner][axis] > 0 ? 2 : 0)];
}

void calibration_place_marks(Calibration *calibration, const Show *show, const float window[2])
{
    ProjectorSettings settings;
    Error refused_at_start;
    projector_flags_read(show->options, &settings, &refused_at_start);
    const ProjectorLayout layout = projector_lay_out(&settings, NULL, (int)window[0], (int)window[1]);
    const View view = view_of(world_scene(show->world), layout.picture[0], layout.picture[1]);
    for (int axis = 0; axis < 2; axis++) {
        calibration->shown[axis] = (float)view.shift[axis];
        calibration->shown[2 + axis] = (float)(view.shift[axis] + view.scale[axis]);
    }
    for (int i = 0; i < 4; i++) {
        double position[2] = {unit_square[i][0], unit_square[i][1]};
        layout_to_window(&layout, position);
        for (int axis = 0; axis < 2; axis++) calibration->marks[i][axis] = (float)position[axis] * window[axis];
    }
}

/* Maps the corners of a rectangle by the homography that takes the unit square to `square`. */
static void map_corners(float square[4][2], const float rectangle[4], float corners[4][2])
{
    float map[3][3], inverse[3][3];
    homography_from_square(square, map, inverse);
    for (int i = 0; i < 4; i++) {
        corner_of(rectangle, i, corners[i]);
        homography_map(map, corners[i]);
    }
}

void calibration_begin(Calibration *calibration, const char *corners)
{
    calibration->is_on = true;
    calibration->held = -1;
    snprintf(calibration->before, sizeof calibration->before, "%s", corners);
    float given[4][2];
    Error none;
    if (corners_parse(corners, given, &none))
        map_corners(given, calibration->shown, calibration->handles);
    else
        for (int i = 0; i < 4; i++) corner_of(first_handles, i, calibration->handles[i]);
}

bool calibration_corners(const Calibration *calibration, char corners[CORNERS_SIZE])
{
    /* The frame's rectangle, in the window's coordinates from 0 to 1. */
    const float *shown = calibration->shown;
    float frame[4], handles[4][2], found[4][2];
    for (int axis = 0; axis < 2; axis++) {
        frame[axis] = -shown[axis] / (shown[2 + axis] - shown[axis]);
        frame[2 + axis] = (1 - shown[axis]) / (shown[2 + axis] - shown[axis]);
    }
    memcpy(handles, calibration->handles, sizeof handles);
    map_corners(handles, frame, found);
    snprintf(corners, CORNERS_SIZE, "%.4f %.4f | %.4f %.4f | %.4f %.4f | %.4f %.4f", found[0][0], found[0][1],
             found[1][0], found[1][1], found[2][0], found[2][1], found[3][0], found[3][1]);
    Error refusal;
    return corners_parse(corners, found, &refusal);
}

Area calibration_grab_area(const PanelLayout *layout, const Preview *preview)
{
    const Area area = preview->area;
    return (Area){area.x - layout->gap, area.y - layout->gap, area.width + 2 * layout->gap,
                  area.height + 2 * layout->gap};
}

/* A corner that a scene file puts beyond the picture has its handle at the edge. */
static void handle_pixel(const Calibration *calibration, const Preview *preview, int index, float pixel[2])
{
    const float *handle = calibration->handles[index];
    preview_to_pixel(preview, (const float[2]){(float)clamp(handle[0], 0, 1), (float)clamp(handle[1], 0, 1)}, pixel);
}

/* A handle keeps its distance from the pointer, so that a finger need not hide the corner that it aims at. */
static void grab_nearest(Calibration *calibration, const PanelLayout *layout, const Preview *preview, GuiTouch touch)
{
    float nearest = 1.5F * layout->row;
    calibration->held = -1;
    for (int i = 0; i < 4; i++) {
        float pixel[2];
        handle_pixel(calibration, preview, i, pixel);
        const float distance = hypotf(pixel[0] - touch.x, pixel[1] - touch.y);
        if (distance >= nearest) continue;
        nearest = distance;
        calibration->held = i;
        calibration->grip[0] = pixel[0] - touch.x;
        calibration->grip[1] = pixel[1] - touch.y;
    }
}

static bool move_held(Calibration *calibration, const Preview *preview, GuiTouch touch)
{
    ASSERT(calibration->held >= 0 && calibration->held < 4);
    const Area area = preview->area;
    float *handle = calibration->handles[calibration->held];
    const float x = (float)clamp((touch.x + calibration->grip[0] - area.x) / area.width, 0, 1);
    const float y = (float)clamp((touch.y + calibration->grip[1] - area.y) / area.height, 0, 1);
    if (hypotf((x - handle[0]) * area.width, (y - handle[1]) * area.height) < 0.1F) return false;
    handle[0] = x;
    handle[1] = y;
    return true;
}

/* The handle's number is drawn inward of its corner, so that the corner stays in sight. */
static void draw_handle(const Calibration *calibration, PanelLayout *layout, const Preview *preview, int index,
                        GuiColour colour)
{
    float pixel[2], opposite[2], badge[2];
    handle_pixel(calibration, preview, index, pixel);
    handle_pixel(calibration, preview, (index + 2) % 4, opposite);
    const float radius = 11 * layout->scale,
                diagonal = fmaxf(hypotf(opposite[0] - pixel[0], opposite[1] - pixel[1]), 1);
    for (int axis = 0; axis < 2; axis++)
        badge[axis] = roundf(pixel[axis] + (opposite[axis] - pixel[axis]) * 2.6F * radius / diagonal);
    const Area grab_area = calibration_grab_area(layout, preview);
    gui_line(pixel, badge, grab_area, colour, layout->scale);
    gui_disc(pixel, 3 * layout->scale, grab_area, colour);
    gui_disc(badge, radius, grab_area, index == calibration->held ? COLOUR_TEXT : colour);
    const char number[] = {(char)('1' + index), '\0'};
    layout_label(layout, (Area){badge[0] - radius, badge[1] - radius, 2 * radius, 2 * radius}, ALIGN_CENTRE,
                 COLOUR_WELL, number);
}

bool calibration_drag(Calibration *calibration, PanelLayout *layout, const Preview *preview, char corners[CORNERS_SIZE])
{
    const GuiTouch touch = layout_touch(layout, calibration_grab_area(layout, preview), "handles");
    if (touch.began) grab_nearest(calibration, layout, preview, touch);
    if (!touch.held) calibration->held = -1;
    const bool has_moved = calibration->held >= 0 && move_held(calibration, preview, touch);
    const bool is_usable = calibration_corners(calibration, corners);
    const GuiColour colour = is_usable ? COLOUR_ACCENT : COLOUR_WARNING;
    for (int i = 0; i < 4; i++)
        preview_line(preview, layout, calibration->handles[i], calibration->handles[(i + 1) % 4], colour);
    for (int i = 0; i < 4; i++) draw_handle(calibration, layout, preview, i, colour);
    return has_moved && is_usable;
}

float calibration_mark_side(const float window[2])
{
    return MARK_CELLS * fmaxf(roundf(fminf(window[0], window[1]) / (7 * MARK_CELLS)), 1);
}

/* `left` and `top` count from the window's top left, and OpenGL's rows from its bottom. */
static void fill_square(int left, int top, int side, float grey, const float window[2])
{
    glScissor(left, (int)window[1] - top - side, side, side);
    glClearColor(grey, grey, grey, 1);
    glClear(GL_COLOR_BUFFER_BIT);
}

void calibration_draw_marks(const Calibration *calibration, const float window[2])
{
    const int side = (int)calibration_mark_side(window), cell = side / MARK_CELLS;
    glEnable(GL_SCISSOR_TEST);
    for (int i = 0; i < 4; i++) {
        /* A mark reaches from its corner toward the opposite one. */
        const float *corner = calibration->marks[i], *opposite = calibration->marks[(i + 2) % 4];
        const int left = (int)lroundf(corner[0]) - (opposite[0] < corner[0] ? side : 0);
        const int top = (int)lroundf(corner[1]) - (opposite[1] < corner[1] ? side : 0);
        fill_square(left, top, side, 1, window);
        for (int row = 0; row < DIGIT_ROWS; row++)
            for (int column = 0; column < DIGIT_COLUMNS; column++)
                if (digits[i][row][column] == '#')
                    fill_square(left + cell * (column + (MARK_CELLS - DIGIT_COLUMNS) / 2),
                                top + cell * (row + (MARK_CELLS - DIGIT_ROWS) / 2), cell, 0, window);
    }
    glDisable(GL_SCISSOR_TEST);
    glClearColor(0, 0, 0, 0);
}
