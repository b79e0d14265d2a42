#include "io/hands/landmarks.h"

#include "core/base/numbers.h"

/* MediaPipe's constants. A window is fitted to the palm and the joints next to it, which move least when fingers
 * bend. */
static const int steady_landmarks[] = {0, 1, 2, 3, 5, 6, 9, 10, 13, 14, 17, 18};
static const float window_scale = 2;   /* of their box's longer side */
static const float window_lift = 0.1F; /* toward the fingertips, in heights of that box */

void window_to_picture(InputWindow window, float x, float y, float pixel[2])
{
    const float right = (x - 0.5F) * window.sides[0], down = (y - 0.5F) * window.sides[1];
    const float cosine = cosf(window.angle), sine = sinf(window.angle);
    pixel[0] = window.centre[0] + cosine * right - sine * down;
    pixel[1] = window.centre[1] + sine * right + cosine * down;
}

float window_angle(float x, float y)
{
    return atan2f(x, -y);
}

InputWindow landmarks_window(const Landmarks *landmarks)
{
    const float(*at)[3] = landmarks->at;
    float up[2];
    for (int axis = 0; axis < 2; axis++) {
        const float beside = at[knuckle_of(FINGER_INDEX)][axis] + at[knuckle_of(FINGER_RING)][axis];
        up[axis] = at[knuckle_of(FINGER_MIDDLE)][axis] / 2 + beside / 4 - at[WRIST][axis];
    }
    const float angle = window_angle(up[0], up[1]), cosine = cosf(angle), sine = sinf(angle);

    /* The bounding box, in axes that are turned with the hand. */
    float low[2] = {INFINITY, INFINITY}, high[2] = {-INFINITY, -INFINITY};
    for (int i = 0; i < COUNT_OF(steady_landmarks); i++) {
        const float *point = at[steady_landmarks[i]];
        const float turned[2] = {cosine * point[0] + sine * point[1], cosine * point[1] - sine * point[0]};
        for (int axis = 0; axis < 2; axis++) {
            low[axis] = fminf(low[axis], turned[axis]);
            high[axis] = fmaxf(high[axis], turned[axis]);
        }
    }
    const float right = (low[0] + high[0]) / 2, down = (low[1] + high[1]) / 2 - window_lift * (high[1] - low[1]);
    const float side = window_scale * fmaxf(high[0] - low[0], high[1] - low[1]);
    return (InputWindow){{cosine * right - sine * down, sine * right + cosine * down}, {side, side}, angle};
}

void landmarks_palm_centre(const Landmarks *landmarks, float centre[2])
{
    for (int axis = 0; axis < 2; axis++) {
        float sum = landmarks->at[WRIST][axis];
        for (int finger = 0; finger < FINGERS; finger++) sum += landmarks->at[knuckle_of(finger)][axis];
        centre[axis] = sum / (1 + FINGERS);
    }
}

float landmarks_distance(const Landmarks *a, const Landmarks *b)
{
    float sum = 0;
    for (int i = 0; i < HAND_LANDMARKS; i++) sum += hypotf(a->at[i][0] - b->at[i][0], a->at[i][1] - b->at[i][1]);
    return sum / HAND_LANDMARKS;
}
