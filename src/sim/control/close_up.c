#include "sim/control/close_up.h"

#include "core/base/numbers.h"

static const float most_zoom = 9, height_share = 0.94F;
static const float hysteresis = 1.6F;    /* another visitor must score this many times higher to take over */
static const float position_lag = 0.06F; /* s, with which the position follows */

static bool is_near(VisitorBounds a, VisitorBounds b)
{
    return hypotf(a.middle - b.middle, a.foot - b.foot) < 0.5F * fmaxf(a.height, b.height) && b.height > 0;
}

static void find_tallest(CloseUp *close_up, const Visitors *visitors)
{
    const VisitorBounds before = close_up->detected;
    float best = close_up->detected.height = 0;
    for (int i = 0; i < visitors->count; i++) {
        const CellBox box = visitors->at[i].box;
        const VisitorBounds bounds = {visitors->at[i].middle, (float)box.low[1], (float)(box.high[1] - box.low[1])};
        /* People who stand close merge into one wide region, so an upright region scores higher. */
        const float upright = fminf(0.5F * bounds.height / (float)(box.high[0] - box.low[0]), 1);
        const float score = bounds.height * upright * (is_near(bounds, before) ? hysteresis : 1);
        if (score <= best) continue;
        best = score;
        close_up->detected = bounds;
    }
}

void close_up_frame(CloseUp *close_up, const Outline *outline, const Shape *box, double zooming, double seconds,
                    Shape *shape)
{
    if (close_up->changes != outline->changes) find_tallest(close_up, &outline->visitors);
    close_up->changes = outline->changes;
    const VisitorBounds detected = close_up->detected;
    VisitorBounds *smoothed = &close_up->smoothed;
    if (detected.height == 0) {
        smoothed->height = 0;
        return;
    }
    if (!is_near(detected, *smoothed)) *smoothed = detected;
    const float before = smoothed->middle;
    const float quickly = (float)-expm1(-seconds / position_lag), slowly = (float)-expm1(-seconds / zooming);
    *smoothed = (VisitorBounds){glm_lerp(smoothed->middle, detected.middle, quickly),
                                glm_lerp(smoothed->foot, detected.foot, quickly),
                                glm_lerp(smoothed->height, detected.height, slowly)};

    const float width = (float)shape->texels[0], height = (float)shape->texels[1];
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
}
