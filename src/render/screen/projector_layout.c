#include "render/screen/projector_layout.h"

#include <string.h>

#include "core/base/assert.h"
#include "core/base/homography.h"
#include "core/base/numbers.h"

static const float unit_square[4][2] = {{0, 0}, {1, 0}, {1, 1}, {0, 1}};
static const double usual_aspect = 1.6; /* of a projector: between 4:3 and 16:9 */

ProjectorSettings projector_settings(int columns, int rows)
{
    ASSERT(columns > 0 && rows > 0 && columns * rows <= MAX_PROJECTORS);
    ProjectorSettings settings = {.grid = {columns, rows}, .gamma = 2.2};
    for (int i = 0; i < MAX_PROJECTORS; i++) memcpy(settings.corners[i], unit_square, sizeof unit_square);
    return settings;
}

bool corners_are_usable(float corners[4][2])
{
    for (int i = 0; i < 8; i++)
        if (!(fabsf(corners[i / 2][i % 2]) <= farthest_corner)) return false;
    return corners_winding(corners) > 0;
}

void projector_orient(const ProjectorSettings *settings, float position[2])
{
    for (int turn = 0; turn < settings->quarter_turns; turn++) {
        const float x = position[0];
        position[0] = position[1];
        position[1] = 1 - x;
    }
    for (int axis = 0; axis < 2; axis++)
        if (settings->flip >> axis & 1) position[axis] = 1 - position[axis];
}

/* Outputs need not lie in the window as the projectors do on the wall: a splitter may give four in a row to a wall of
 * 2x2. So take the division whose cells look most like a projector's, with a factor of 2 in favour of the wall's own.
 */
static int columns_in_window(const ProjectorSettings *settings, int width, int height)
{
    const int count = projector_count(settings);
    int best = 1;
    double least_misfit = INFINITY;
    for (int columns = 1; columns <= count; columns++) {
        const double aspect = (double)width * count / ((double)height * columns * columns);
        const double misfit = fabs(log2(aspect / usual_aspect)) - (columns == settings->grid[0]);
        if (count % columns != 0 || misfit >= least_misfit) continue;
        best = columns;
        least_misfit = misfit;
    }
    return best;
}

static SDL_FRect even_share(int index, int columns, int rows)
{
    const int column = index % columns, row = index / columns;
    return (SDL_FRect){(float)column / (float)columns, (float)row / (float)rows, 1 / (float)columns, 1 / (float)rows};
}

static SDL_Rect pixels_of(SDL_FRect share, int width, int height)
{
    const int left = (int)lroundf(share.x * (float)width), top = (int)lroundf(share.y * (float)height);
    return (SDL_Rect){left, top, (int)lroundf((share.x + share.w) * (float)width) - left,
                      (int)lroundf((share.y + share.h) * (float)height) - top};
}

static void pin(const ProjectorSettings *settings, int index, ProjectorOutput *output)
{
    /* The part's corners, in its own order, as they lie in the output. */
    float pinned[4][2];
    for (int i = 0; i < 4; i++) {
        float in_part[2] = {unit_square[i][0], unit_square[i][1]};
        projector_orient(settings, in_part);
        const int corner = in_part[1] > 0 ? 3 - (int)in_part[0] : (int)in_part[0];
        memcpy(pinned[corner], settings->corners[index][i], sizeof pinned[corner]);
    }
    homography_from_square(pinned, output->to_output, output->to_part);
    /* A mirrored map has a negative determinant, and its adjugate would put the part behind the horizon. */
    for (int i = 0; i < 9 && corners_winding(pinned) < 0; i++) output->to_part[i / 3][i % 3] *= -1;
}

ProjectorLayout projector_lay_out(const ProjectorSettings *settings, const SDL_FRect *monitors, int width, int height)
{
    ProjectorLayout layout = {
        {max_int(width, 1), max_int(height, 1)}, .part = {1, 1}, .count = projector_count(settings)};
    const int columns = columns_in_window(settings, layout.window[0], layout.window[1]);
    const int across = settings->quarter_turns % 2;
    for (int i = 0; i < layout.count; i++) {
        ProjectorOutput *output = &layout.outputs[i];
        const SDL_FRect share = monitors ? monitors[i] : even_share(i, columns, layout.count / columns);
        output->area = pixels_of(share, layout.window[0], layout.window[1]);
        output->cell[0] = i % settings->grid[0];
        output->cell[1] = i / settings->grid[0];
        pin(settings, i, output);
        layout.part[across] = max_int(layout.part[across], output->area.w);
        layout.part[1 - across] = max_int(layout.part[1 - across], output->area.h);
    }
    /* A whole number of pixels, so that a projector which is not pinned shows the picture's own, unfiltered. */
    for (int axis = 0; axis < 2; axis++) {
        const Overlap overlap = settings->overlap[axis];
        const int part = layout.part[axis], seams = settings->grid[axis] - 1;
        const int wanted = seams ? (int)lround(overlap.width * (overlap.in_pixels ? 1 : part)) : 0;
        layout.overlap[axis] = min_int(wanted, (int)(most_overlap * part));
        layout.is_overlap_cut |= overlap.in_pixels && layout.overlap[axis] < wanted;
        layout.picture[axis] = part + seams * (part - layout.overlap[axis]);
    }
    return layout;
}

int layout_output_at(const ProjectorLayout *layout, const double position[2])
{
    const double x = position[0] * layout->window[0], y = position[1] * layout->window[1];
    int nearest = 0;
    double least_distance = INFINITY;
    for (int i = 0; i < layout->count; i++) {
        const SDL_Rect *area = &layout->outputs[i].area;
        const double distance =
            hypot(x - clamp(x, area->x, area->x + area->w), y - clamp(y, area->y, area->y + area->h));
        if (SDL_RectEmpty(area) || distance >= least_distance) continue;
        nearest = i;
        least_distance = distance;
    }
    return nearest;
}

void layout_to_picture(const ProjectorLayout *layout, double position[2])
{
    const ProjectorOutput *output = &layout->outputs[layout_output_at(layout, position)];
    const double x = (position[0] * layout->window[0] - output->area.x) / max_int(output->area.w, 1),
                 y = (position[1] * layout->window[1] - output->area.y) / max_int(output->area.h, 1);
    double mapped[3];
    for (int i = 0; i < 3; i++)
        mapped[i] = output->to_part[i][0] * x + output->to_part[i][1] * y + output->to_part[i][2];
    for (int axis = 0; axis < 2; axis++) {
        const double in_part = clamp(mapped[axis] / fmax(mapped[2], 1e-12), 0, 1);
        const int start = output->cell[axis] * (layout->part[axis] - layout->overlap[axis]);
        position[axis] = (start + in_part * layout->part[axis]) / layout->picture[axis];
    }
}

void layout_to_window(const ProjectorLayout *layout, double position[2])
{
    const int *last_cell = layout->outputs[layout->count - 1].cell;
    int cell[2];
    float at[2];
    for (int axis = 0; axis < 2; axis++) {
        const double pixel = position[axis] * layout->picture[axis], pitch = layout->part[axis] - layout->overlap[axis];
        cell[axis] = (int)clamp(floor((pixel - 0.5 * layout->overlap[axis]) / pitch), 0, last_cell[axis]);
        at[axis] = (float)((pixel - cell[axis] * pitch) / layout->part[axis]);
    }
    const ProjectorOutput *output = &layout->outputs[cell[1] * (last_cell[0] + 1) + cell[0]];
    homography_map(output->to_output, at);
    position[0] = (output->area.x + (double)at[0] * output->area.w) / layout->window[0];
    position[1] = (output->area.y + (double)at[1] * output->area.h) / layout->window[1];
}
