#include "sim/control/close_up.h"

#include <stdlib.h>

#include "core/base/numbers.h"

static const float most_zoom = 9, height_share = 0.94F;
static const float hysteresis = 1.6F;    /* another visitor must score this many times higher to take over */
static const float position_lag = 0.06F; /* s, with which the position follows */

typedef struct {
    int count, low[2], high[2];
    double sum_x;
} Component;

/* Finds the connected component of the texel `first`, and clears its texels in `inside`. */
static Component flood_fill(uint8_t *inside, int *stack, int width, int height, int first)
{
    Component component = {0, {width, height}, {0, 0}, 0};
    inside[stack[0] = first] = 0;
    for (int top = 1; top > 0; component.count++) {
        const int at = stack[--top], position[2] = {at % width, at / width};
        component.sum_x += position[0] + 0.5;
        for (int side = 0; side < 4; side++) {
            const int axis = side / 2, step = side % 2 ? 1 : -1, next = at + step * (axis ? width : 1);
            component.low[axis] = min_int(component.low[axis], position[axis]);
            component.high[axis] = max_int(component.high[axis], position[axis] + 1);
            if (position[axis] + step >= 0 && position[axis] + step < (axis ? height : width) && inside[next])
                inside[stack[top++] = next] = 0;
        }
    }
    return component;
}

static bool is_near(VisitorBounds a, VisitorBounds b)
{
    return hypotf(a.middle - b.middle, a.foot - b.foot) < 0.5F * fmaxf(a.height, b.height) && b.height > 0;
}

static bool find_tallest(CloseUp *close_up, const Sdf *outline, Error *error)
{
    const int width = outline->picture.width, height = outline->picture.height, count = width * height;
    uint8_t *inside = calloc((size_t)count, 1);
    int *stack = malloc((size_t)count * sizeof *stack);
    const bool good = (inside && stack) || OUT_OF_MEMORY(error);
    for (int i = 0; good && i < count; i++) inside[i] = outline->texels[i] < 0;
    const VisitorBounds before = close_up->detected;
    float best = close_up->detected.height = 0;
    for (int i = 0; good && i < count; i++) {
        if (!inside[i]) continue;
        const Component component = flood_fill(inside, stack, width, height, i);
        const VisitorBounds bounds = {(float)(component.sum_x / component.count), (float)component.low[1],
                                      (float)(component.high[1] - component.low[1])};
        /* People who stand close merge into one wide region, so an upright region scores higher. */
        const float upright = fminf(0.5F * bounds.height / (float)(component.high[0] - component.low[0]), 1);
        const float score = bounds.height * upright * (is_near(bounds, before) ? hysteresis : 1);
        if (score <= best) continue;
        best = score;
        close_up->detected = bounds;
    }
    free(inside);
    free(stack);
    return good;
}

bool close_up_frame(CloseUp *close_up, const Sdf *outline, const Shape *box, double zooming, double seconds,
                    Shape *shape, Error *error)
{
    if (close_up->changes != outline->changes && !find_tallest(close_up, outline, error)) return false;
    close_up->changes = outline->changes;
    const VisitorBounds detected = close_up->detected;
    VisitorBounds *smoothed = &close_up->smoothed;
    if (detected.height == 0) {
        smoothed->height = 0;
        return true;
    }
    if (!is_near(detected, *smoothed)) *smoothed = detected;
    const float before = smoothed->middle;
    const float quickly = (float)-expm1(-seconds / position_lag), slowly = (float)-expm1(-seconds / zooming);
    *smoothed = (VisitorBounds){glm_lerp(smoothed->middle, detected.middle, quickly),
                                glm_lerp(smoothed->foot, detected.foot, quickly),
                                glm_lerp(smoothed->height, detected.height, slowly)};

    const float width = (float)outline->picture.width, height = (float)outline->picture.height;
    const float unzoomed = 2 * box->half_sides[1] / height;
    const float texel = fminf(height_share * 2 * box->half_sides[1] / smoothed->height, most_zoom * unzoomed);
    /* The visitor's horizontal position in the picture is kept, over 80% of the box's width. */
    const float across = 1.6F * box->half_sides[0] / width,
                middle = box->centre[0] + across * (smoothed->middle - width / 2);
    if (seconds > 0) shape->velocity[0] += across * (smoothed->middle - before) / (float)seconds;
    shape->half_sides[0] = texel * width / 2;
    shape->half_sides[1] = texel * height / 2;
    shape->centre[0] = middle + texel * (width / 2 - smoothed->middle);
    shape->centre[1] = box->centre[1] - box->half_sides[1] + texel * (height / 2 - smoothed->foot);
    return true;
}
