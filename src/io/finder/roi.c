#include "io/finder/roi.h"

#include "core/base/numbers.h"

/* Margins round the figures, as fractions of their longer side. The least leaves room for an arm to rise. */
static const double usual_margin = 0.25, least_margin = 0.1, most_margin = 0.5;
/* a fraction of the picture's shorter side; someone who walks in would outrun a smaller box */
static const double smallest_side = 0.6;

CellBox box_union(CellBox box, CellBox other)
{
    if (box_is_empty(other)) return box_is_empty(box) ? (CellBox){0} : box;
    if (box_is_empty(box)) return other;
    for (int axis = 0; axis < 2; axis++) {
        box.low[axis] = min_int(box.low[axis], other.low[axis]);
        box.high[axis] = max_int(box.high[axis], other.high[axis]);
    }
    return box;
}

/* A box round the figures: a square where the picture allows, shifted to lie within it. */
static CellBox box_round(CellBox figures, double margin, const int sides[2])
{
    const int longer = max_int(figures.high[0] - figures.low[0], figures.high[1] - figures.low[1]);
    const double wanted = fmax(longer * (1 + 2 * margin), smallest_side * min_int(sides[0], sides[1]));
    CellBox box;
    for (int axis = 0; axis < 2; axis++) {
        const int side = min_int((int)ceil(wanted), sides[axis]);
        box.low[axis] = (int)clamp((figures.low[axis] + figures.high[axis] - side) / 2.0, 0, sides[axis] - side);
        box.high[axis] = box.low[axis] + side;
    }
    return box;
}

static double area_of(CellBox box)
{
    return (double)(box.high[0] - box.low[0]) * (box.high[1] - box.low[1]);
}

void roi_follow(Roi *roi, CellBox figures, int width, int height)
{
    const int sides[2] = {width, height};
    const CellBox *box = &roi->box;
    const double margin = least_margin * max_int(figures.high[0] - figures.low[0], figures.high[1] - figures.low[1]);
    bool fits = !box_is_empty(*box) && area_of(*box) <= area_of(box_round(figures, most_margin, sides));
    for (int axis = 0; axis < 2; axis++)
        fits &= box->low[axis] <= fmax(figures.low[axis] - margin, 0) &&
                box->high[axis] >= fmin(figures.high[axis] + margin, sides[axis]);
    if (box_is_empty(figures))
        *roi = (Roi){0};
    else if (!fits)
        roi->box = box_round(figures, usual_margin, sides);
}

bool roi_is_zoomed(const Roi *roi, int width, int height)
{
    return !box_is_empty(roi->box) && area_of(roi->box) < (double)width * height;
}

InputWindow roi_window(const Roi *roi, int width, int height, int shrink, int quarter_turns)
{
    const CellBox box = roi->box;
    InputWindow window = {.angle = (float)(-M_PI_2 * quarter_turns)};
    for (int axis = 0; axis < 2; axis++) {
        const int side = axis ? height : width, low = box.low[axis] * shrink;
        const int high = box_is_empty(box) ? side : box.high[axis] * shrink;
        window.centre[axis] = (float)(low + high) / 2;
        window.sides[axis ^ (quarter_turns & 1)] = (float)(high - low);
    }
    return window;
}
