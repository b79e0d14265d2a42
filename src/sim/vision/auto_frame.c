#include "sim/vision/auto_frame.h"

#include "core/base/numbers.h"

enum { LEFT, TOP, RIGHT, BOTTOM, FEWEST_COVERED = 8, FEWEST_MOVING = 3 };

static const double margin = 0.05;       /* round the visitors, as a share of the crop's shorter side */
static const double holding_seconds = 4; /* for which a point that a visitor reached stays in view */
static const double release_speed = 0.1; /* at which it is then given up, in crop sides in a second */
static const double easing_seconds = 0.2;

/* The box round heads and hands, as shares of the crop. Of a body that the picture cuts off, that is the upper half and
 * what moves within it below, as hands do. False if nobody is there. */
static bool find_visitors(const AutoFrame *frame, double box[4])
{
    int low[2] = {FRAME_SAMPLES, FRAME_SAMPLES}, high[2] = {0, 0}, covered = 0, lowest_moving = 0;
    for (int row = 0; row < FRAME_SAMPLES; row++) {
        int moving = 0;
        for (int column = 0; column < FRAME_SAMPLES; column++) {
            const MaskSample sample = frame->samples[row][column];
            if (!sample.is_covered) continue;
            covered++;
            moving += sample.moves;
            low[0] = min_int(low[0], column);
            high[0] = max_int(high[0], column + 1);
            low[1] = min_int(low[1], row);
            high[1] = row + 1;
        }
        if (moving >= FEWEST_MOVING) lowest_moving = row + 1;
    }
    if (high[1] == FRAME_SAMPLES) high[1] = max_int((low[1] + high[1]) / 2, lowest_moving);
    for (int axis = 0; axis < 2; axis++) {
        box[LEFT + axis] = (double)low[axis] / FRAME_SAMPLES;
        box[RIGHT + axis] = (double)high[axis] / FRAME_SAMPLES;
    }
    return covered >= FEWEST_COVERED;
}

/* `reach` is the box that visitors have lately filled. Each of its sides moves out at once, and in late and slowly. */
static void remember_reach(AutoFrame *frame, double interval)
{
    double box[4];
    const bool sees = find_visitors(frame, box);
    bool is_recent = false;
    for (int side = 0; side < 4; side++) {
        const double outward = side < RIGHT ? -1 : 1, slack = outward * (frame->reach[side] - box[side]);
        const bool is_reached = sees && (!frame->has_visitor || slack < margin);
        if (sees && (!frame->has_visitor || slack < 0)) frame->reach[side] = box[side];
        frame->held[side] = is_reached ? 0 : frame->held[side] + interval;
        if (sees && frame->held[side] > holding_seconds)
            frame->reach[side] -= outward * fmin(release_speed * interval, slack);
        is_recent |= frame->held[side] <= holding_seconds;
    }
    frame->has_visitor = sees || (frame->has_visitor && is_recent);
}

/* Keeps the view inside the crop. A larger view has the crop at its bottom centre, so a cut-off body does not float. */
static void keep_on_crop(ViewWindow *window, const double sides[2], double aspect)
{
    const double half[2] = {window->width / 2, window->width / aspect / 2};
    for (int axis = 0; axis < 2; axis++) {
        if (2 * half[axis] <= sides[axis])
            window->centre[axis] = clamp(window->centre[axis], half[axis], sides[axis] - half[axis]);
        else
            window->centre[axis] = axis ? sides[1] - half[1] : sides[0] / 2;
    }
}

/* Moves and widens the goal as little as it takes to contain the visitors' reach. */
static void choose_goal(AutoFrame *frame, double aspect)
{
    const double *sides = frame->sides, border = margin * fmin(sides[0], sides[1]);
    double low[2], high[2];
    ViewWindow *goal = &frame->goal;
    goal->width = fmin(sides[0], sides[1] * aspect);
    for (int axis = 0; axis < 2 && frame->has_visitor; axis++) {
        low[axis] = fmax(frame->reach[LEFT + axis] * sides[axis] - border - (axis ? frame->headroom * sides[1] : 0), 0);
        high[axis] = fmin(frame->reach[RIGHT + axis] * sides[axis] + border, sides[axis]);
        goal->width = fmax(goal->width, (high[axis] - low[axis]) * (axis ? aspect : 1));
    }
    for (int axis = 0; axis < 2 && frame->has_visitor; axis++) {
        const double half = goal->width / (axis ? aspect : 1) / 2;
        goal->centre[axis] = fmin(fmax(goal->centre[axis], high[axis] - half), low[axis] + half);
    }
    keep_on_crop(goal, sides, aspect);
}

static void ease_toward(ViewWindow *window, ViewWindow goal, double share)
{
    for (int axis = 0; axis < 2; axis++) window->centre[axis] += share * (goal.centre[axis] - window->centre[axis]);
    window->width += share * (goal.width - window->width);
}

ViewWindow auto_frame_follow(AutoFrame *frame, const double sides[2], double aspect, double interval)
{
    const bool is_reshaped = fabs(frame->aspect - aspect) > 1e-9 * aspect; /* a 3D zoom changes its last bits */
    const bool is_new = frame->sides[0] != sides[0] || frame->sides[1] != sides[1] || is_reshaped;
    frame->aspect = aspect;
    for (int axis = 0; axis < 2 && is_new; axis++) {
        frame->sides[axis] = sides[axis];
        frame->goal.centre[axis] = sides[axis] / 2;
    }
    remember_reach(frame, interval);
    choose_goal(frame, aspect);
    /* Two first-order lags in a row are a critically damped spring, which starts and stops without a jerk. */
    const double share = is_new ? 1 : -expm1(-interval / easing_seconds);
    ease_toward(&frame->eased, frame->goal, share);
    ease_toward(&frame->shown, frame->eased, share);
    ViewWindow window = frame->shown;
    keep_on_crop(&window, sides, aspect);
    return window;
}
