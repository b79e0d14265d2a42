#include "io/hands/palms.h"

#include "core/base/numbers.h"
#include "io/hands/landmarks.h"

/* An anchor's values: the box's centre and sides, and then seven key points. All are in the input's pixels, and
 * positions are relative to the anchor's centre. */
enum { VALUE_CENTRE = 0, VALUE_SIDES = 2, VALUE_WRIST = 4, VALUE_KNUCKLE = 8 };

/* MediaPipe's constants. Anchors lie at the centres of the cells of two grids, row by row. */
static const struct {
    int cells, anchors_in_cell;
} anchor_grids[] = {{24, 2}, {12, 6}};

static const float least_logit = 0;     /* a score of one half */
static const float merge_iou = 0.3F;    /* intersection over union, above which two boxes are merged */
static const float window_scale = 2.6F; /* of the palm's side */
static const float window_lift = 0.5F;  /* toward the fingertips, in sides of the palm */

static const float tile_fraction = 0.5F; /* of the picture's longer side */
static const float tile_overlap = 0.15F; /* at least, of a tile's side, so that a small palm is whole in one of them */

static void anchor_centre(int anchor, float centre[2])
{
    const int in_first = anchor_grids[0].cells * anchor_grids[0].cells * anchor_grids[0].anchors_in_cell;
    const int grid = anchor >= in_first, cells = anchor_grids[grid].cells;
    const int cell = (anchor - grid * in_first) / anchor_grids[grid].anchors_in_cell;
    const int column = cell % cells, row = cell / cells;
    centre[0] = ((float)column + 0.5F) / (float)cells;
    centre[1] = ((float)row + 0.5F) / (float)cells;
}

static void decode_point(const float offset[2], const float anchor[2], InputWindow window, float pixel[2])
{
    window_to_picture(window, anchor[0] + offset[0] / PALM_INPUT_SIDE, anchor[1] + offset[1] / PALM_INPUT_SIDE, pixel);
}

static Palm decode_anchor(const float values[PALM_VALUES], float logit, int index, InputWindow window)
{
    float anchor[2];
    anchor_centre(index, anchor);
    Palm palm = {.score = 1 / (1 + expf(-logit)),
                 .side = fmaxf(values[VALUE_SIDES], values[VALUE_SIDES + 1]) * window.sides[0] / PALM_INPUT_SIDE};
    decode_point(values + VALUE_CENTRE, anchor, window, palm.centre);
    decode_point(values + VALUE_WRIST, anchor, window, palm.wrist);
    decode_point(values + VALUE_KNUCKLE, anchor, window, palm.knuckle);
    return palm;
}

/* A model whose weights are damaged may give anything. */
static bool is_valid(const Palm *palm)
{
    float sum = palm->side;
    for (int axis = 0; axis < 2; axis++) sum += palm->centre[axis] + palm->wrist[axis] + palm->knuckle[axis];
    return isfinite(sum) && palm->side > 0;
}

static float intersection_over_union(const Palm *a, const Palm *b)
{
    float shared = 1;
    for (int axis = 0; axis < 2; axis++) {
        const float low = fmaxf(a->centre[axis] - a->side / 2, b->centre[axis] - b->side / 2);
        const float high = fminf(a->centre[axis] + a->side / 2, b->centre[axis] + b->side / 2);
        shared *= fmaxf(high - low, 0);
    }
    return shared / (a->side * a->side + b->side * b->side - shared);
}

static void move_toward(Palm *palm, const Palm *other, float weight)
{
    palm->side += weight * (other->side - palm->side);
    for (int axis = 0; axis < 2; axis++) {
        palm->centre[axis] += weight * (other->centre[axis] - palm->centre[axis]);
        palm->wrist[axis] += weight * (other->wrist[axis] - palm->wrist[axis]);
        palm->knuckle[axis] += weight * (other->knuckle[axis] - palm->knuckle[axis]);
    }
}

/* One round of weighted non-maximum suppression: takes the surest candidate and those that overlap it out of the list,
 * and gives their mean, weighted by score. */
static Palm take_surest(Palm *candidates, int *count)
{
    int best = 0;
    for (int i = 1; i < *count; i++)
        if (candidates[i].score > candidates[best].score) best = i;
    const Palm surest = candidates[best];
    Palm mean = surest;
    float weight = surest.score;
    int kept = 0;
    for (int i = 0; i < *count; i++) {
        if (i == best) continue;
        if (intersection_over_union(&surest, &candidates[i]) > merge_iou) {
            weight += candidates[i].score;
            move_toward(&mean, &candidates[i], candidates[i].score / weight);
        } else {
            candidates[kept++] = candidates[i];
        }
    }
    *count = kept;
    return mean;
}

int palms_decode(const float *regressions, const float *logits, InputWindow window, Palm *palms, int capacity)
{
    Palm candidates[PALM_ANCHORS];
    int candidate_count = 0, count = 0;
    for (int anchor = 0; anchor < PALM_ANCHORS; anchor++) {
        if (!(logits[anchor] > least_logit)) continue;
        const Palm palm = decode_anchor(regressions + PALM_VALUES * anchor, logits[anchor], anchor, window);
        if (is_valid(&palm)) candidates[candidate_count++] = palm;
    }
    while (candidate_count > 0 && count < capacity) palms[count++] = take_surest(candidates, &candidate_count);
    return count;
}

InputWindow palm_window(const Palm *palm)
{
    const float angle = window_angle(palm->knuckle[0] - palm->wrist[0], palm->knuckle[1] - palm->wrist[1]);
    const float lift = window_lift * palm->side, side = window_scale * palm->side;
    return (InputWindow){
        {palm->centre[0] + lift * sinf(angle), palm->centre[1] - lift * cosf(angle)}, {side, side}, angle};
}

InputWindow palm_search_window(int width, int height, unsigned search)
{
    const float sides[2] = {(float)width, (float)height}, longer = fmaxf(sides[0], sides[1]);
    if (search % 2 == 0) return (InputWindow){{sides[0] / 2, sides[1] / 2}, {longer, longer}, 0};
    /* Tiles grow a little, if a single row of them then covers the picture. */
    const float shorter = fminf(sides[0], sides[1]), least = tile_fraction * longer;
    const float side = shorter < (1 + tile_overlap) * least ? fmaxf(shorter, least) : least;
    InputWindow window = {{sides[0] / 2, sides[1] / 2}, {side, side}, 0};
    unsigned tile = search / 2;
    for (int axis = 0; axis < 2; axis++) {
        const float spare = sides[axis] - side;
        if (spare <= 0) continue;
        /* The first and the last tile touch the picture's sides. */
        const unsigned count = 1 + (unsigned)ceilf(spare / ((1 - tile_overlap) * side));
        window.centre[axis] = side / 2 + spare * (float)(tile % count) / (float)(count - 1);
        tile /= count;
    }
    return window;
}
