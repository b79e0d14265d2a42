/* Gestures, smoothing, windows and the palm detector's output, on made-up hands. No model is needed. */
#include <string.h>

#include "core/base/numbers.h"
#include "io/hands/gestures.h"
#include "io/hands/one_euro.h"
#include "io/hands/palms.h"
#include "support/support.h"

enum { TRIALS = 300 };

/* A hand in lengths of its palm, with the wrist at 0 and the fingers up. */
typedef struct {
    float curls[FINGERS]; /* radians at each joint: 0 is straight, and 1.4 a fist */
    float gap;            /* from the index's tip to the thumb's */
} Pose;

static const struct {
    Pose pose;
    Gesture gesture;
} poses[] = {{{{0, 0, 0, 0, 0}, 1}, GESTURE_OPEN},
             {{{0, 0, 0, 0, 0}, 0.2F}, GESTURE_OPEN},
             {{{0, 0.3F, 0.3F, 0.3F, 0.3F}, 0.7F}, GESTURE_OPEN},
             {{{0, 0, 1.4F, 1.4F, 1.4F}, 1}, GESTURE_POINT},
             {{{0, 0.1F, 0.1F, 1.4F, 1.4F}, 1}, GESTURE_POINT},
             {{{0, 0.7F, 0, 0, 0}, 0.15F}, GESTURE_PINCH},
             {{{0, 0.7F, 1.4F, 1.4F, 1.4F}, 0.15F}, GESTURE_PINCH},
             {{{0, 1.4F, 1.4F, 1.4F, 1.4F}, 0.15F}, GESTURE_NONE},
             {{{0, 1.4F, 1.4F, 1.4F, 0}, 0.5F}, GESTURE_NONE}};

static Landmarks hand_in(Pose pose)
{
    static const float knuckles[FINGERS][2] = {
        {-0.25F, -0.2F}, {-0.22F, -0.97F}, {0, -1}, {0.2F, -0.93F}, {0.38F, -0.8F}};
    static const float bones[3] = {0.42F, 0.25F, 0.2F};
    Landmarks hand = {0};
    for (int finger = 0; finger < FINGERS; finger++) {
        float(*joint)[3] = &hand.at[knuckle_of(finger)];
        memcpy(joint[0], knuckles[finger], sizeof knuckles[finger]);
        for (int bone = 0; bone < 3; bone++) {
            const float angle = pose.curls[finger] * (float)(bone + 1);
            joint[bone + 1][0] = joint[bone][0];
            joint[bone + 1][1] = joint[bone][1] - bones[bone] * cosf(angle);
            joint[bone + 1][2] = joint[bone][2] - bones[bone] * sinf(angle);
        }
    }
    memcpy(hand.at[tip_of(FINGER_THUMB)], hand.at[tip_of(FINGER_INDEX)], sizeof hand.at[0]);
    hand.at[tip_of(FINGER_THUMB)][0] -= pose.gap;
    return hand;
}

/* Rotates the hand from the axis `from` toward the axis `to`. */
static void rotate(Landmarks *hand, int from, int to, float angle)
{
    for (int i = 0; i < HAND_LANDMARKS; i++) {
        const float a = hand->at[i][from], b = hand->at[i][to];
        hand->at[i][from] = cosf(angle) * a - sinf(angle) * b;
        hand->at[i][to] = sinf(angle) * a + cosf(angle) * b;
    }
}

static void scale_and_shift(Landmarks *hand, float scale, const float shift[3])
{
    for (int i = 0; i < HAND_LANDMARKS; i++)
        for (int axis = 0; axis < 3; axis++) hand->at[i][axis] = scale * hand->at[i][axis] + shift[axis];
}

static void gestures_hold_at_any_rotation_and_size_and_for_either_hand(void **state)
{
    uint32_t seed = 1;
    for (int trial = 0; trial < TRIALS * COUNT_OF(poses); trial++) {
        Landmarks hand = hand_in(poses[trial % COUNT_OF(poses)].pose);
        for (int i = 0; i < HAND_LANDMARKS; i++)
            for (int axis = 0; axis < 3; axis++) hand.at[i][axis] += random_between(&seed, -0.02F, 0.02F);
        for (int axis = 0; axis < 3; axis++) rotate(&hand, axis, (axis + 1) % 3, random_between(&seed, -3.2F, 3.2F));
        /* A negative scale mirrors it. */
        scale_and_shift(&hand, random_between(&seed, 8, 300) * (random_between(&seed, 0, 1) < 0.5F ? -1.0F : 1.0F),
                        (const float[3]){320, 200, 0});
        GestureState gesture = gesture_start(&hand);
        assert_int_not_equal(gesture.gesture, GESTURE_PINCH);
        gesture_update(&gesture, &hand, 1.0 / 30);
        assert_int_equal(gesture.gesture, poses[trial % COUNT_OF(poses)].gesture);
    }
}

/* The changes of gesture over 20 s in which one pose turns into another, and trembles by a twentieth of the way. */
static int changes_between(Pose from, Pose to, uint32_t *seed)
{
    Landmarks hand = hand_in(from);
    GestureState gesture = gesture_start(&hand);
    gesture_update(&gesture, &hand, 1.0 / 30);
    int changes = 0;
    for (int frame = 0; frame <= 600; frame++) {
        const float share = (float)frame / 600 + random_between(seed, -0.025F, 0.025F);
        Pose pose = {.gap = from.gap + share * (to.gap - from.gap)};
        for (int i = 0; i < FINGERS; i++) pose.curls[i] = from.curls[i] + share * (to.curls[i] - from.curls[i]);
        hand = hand_in(pose);
        const Gesture before = gesture.gesture;
        gesture_update(&gesture, &hand, 1.0 / 30);
        changes += gesture.gesture != before;
    }
    return changes;
}

static void a_trembling_hand_changes_its_gesture_once(void **state)
{
    static const Pose pairs[][2] = {{{{0, 0, 1.4F, 1.4F, 1.4F}, 1}, {{0, 1.4F, 1.4F, 1.4F, 1.4F}, 1}},
                                    {{{0, 0, 0, 0, 0}, 1}, {{0, 0, 1.4F, 1.4F, 1.4F}, 1}},
                                    {{{0, 0.5F, 0, 0, 0}, 1}, {{0, 0.5F, 0, 0, 0}, 0.1F}}};
    uint32_t seed = 2;
    for (int i = 0; i < 2 * COUNT_OF(pairs); i++)
        assert_int_equal(changes_between(pairs[i / 2][i % 2], pairs[i / 2][1 - i % 2], &seed), 1);
}

static void one_odd_frame_changes_no_gesture_and_two_do(void **state)
{
    const Landmarks open = hand_in(poses[0].pose), pinch = hand_in(poses[5].pose);
    for (int fps = 10; fps <= 30; fps += 10) {
        GestureState gesture = gesture_start(&open);
        gesture_update(&gesture, &pinch, 1.0 / fps);
        assert_int_equal(gesture.gesture, GESTURE_OPEN);
        gesture_update(&gesture, &open, 1.0 / fps);
        gesture_update(&gesture, &pinch, 1.0 / fps);
        assert_int_equal(gesture.gesture, GESTURE_OPEN);
        gesture_update(&gesture, &pinch, 1.0 / fps);
        assert_int_equal(gesture.gesture, GESTURE_PINCH);
    }
}

/* A first-order filter lags a ramp by speed / (2π cutoff), at any rate of samples. */
static void the_filter_lags_as_theory_says_and_keeps_to_its_line(void **state)
{
    uint32_t seed = 3;
    for (int trial = 0; trial < TRIALS; trial++) {
        const OneEuroSettings settings = {1, random_between(&seed, 0, 20), 2};
        const float seconds = 1 / random_between(&seed, 10, 60), speed = random_between(&seed, 0.1F, 10);
        OneEuro filter = one_euro_start((const float[2]){0, 0});
        float travelled = 0;
        for (int frame = 0; frame < 200; frame++) {
            travelled += speed * seconds;
            one_euro_update(&filter, (const float[2]){0.6F * travelled, 0.8F * travelled}, seconds, settings);
            assert_near(0.8 * filter.position[0] - 0.6 * filter.position[1], 0, 1e-3);
        }
        const double lag = speed / (2 * M_PI * (settings.least_cutoff + settings.beta * speed));
        assert_near(travelled - hypotf(filter.position[0], filter.position[1]), lag, 0.02 * lag + 1e-4);
    }
}

/* The filter keeps a / (2 - a) of white noise's variance, where a is a sample's share: 0.095 for 1 Hz at 30 frames/s,
 * and 0.17 if the noise's own speed doubles the cutoff. */
static void the_filter_calms_a_point_at_rest(void **state)
{
    uint32_t seed = 4;
    OneEuro filter = one_euro_start((const float[2]){0, 0});
    double raw = 0, filtered = 0;
    for (int frame = 0; frame < 5000; frame++) {
        const float sample[2] = {random_between(&seed, -0.005F, 0.005F), random_between(&seed, -0.005F, 0.005F)};
        one_euro_update(&filter, sample, 1.0F / 30, (OneEuroSettings){1, 10, 2});
        raw += pow(sample[0], 2);
        filtered += pow(filter.position[0], 2);
    }
    assert_between(filtered / raw, 0.08, 0.2);
}

static void a_window_turns_with_its_hand_and_holds_it_whole(void **state)
{
    uint32_t seed = 5;
    for (int trial = 0; trial < TRIALS; trial++) {
        Landmarks hand = hand_in(poses[trial % COUNT_OF(poses)].pose);
        const InputWindow upright = landmarks_window(&hand);
        const float angle = random_between(&seed, -3, 3), scale = random_between(&seed, 10, 200);
        rotate(&hand, 0, 1, angle);
        scale_and_shift(&hand, scale, (const float[3]){300, 100, 0});
        const InputWindow window = landmarks_window(&hand);
        assert_near(window.angle, upright.angle + angle, 1e-3);
        assert_near(window.sides[0] / scale, upright.sides[0], 1e-3);
        const float *tip = hand.at[tip_of(FINGER_MIDDLE)], *wrist = hand.at[WRIST];
        assert_between(hypotf(tip[0] - window.centre[0], tip[1] - window.centre[1]), 0, window.sides[0] / 2);
        float bottom[2];
        window_to_picture(window, 0.5F, 0.8F, bottom);
        assert_between(hypotf(wrist[0] - bottom[0], wrist[1] - bottom[1]), 0, 0.1 * window.sides[0]);
    }
}

static float regressions[PALM_ANCHORS][PALM_VALUES], logits[PALM_ANCHORS];

/* A palm whose fingers point to the right. */
static void put_palm(int anchor, float logit, float shift, float side)
{
    logits[anchor] = logit;
    memcpy(regressions[anchor], (const float[10]){shift, 0, side, side, shift - side / 2, 0, 0, 0, shift + side / 2, 0},
           sizeof(float[10]));
}

static void overlapping_palms_merge_by_their_scores(void **state)
{
    for (int i = 0; i < PALM_ANCHORS; i++) logits[i] = -5;
    const int fine = 2 * (3 * 24 + 5), coarse = 2 * 24 * 24 + 6 * (10 * 12 + 9); /* at 44, 28 and at 152, 168 */
    put_palm(fine, logf(9), 0, 20);
    put_palm(fine + 1, logf(1.5F), 5, 20);
    put_palm(coarse + 5, logf(19), 0, 30);
    put_palm(0, 3, NAN, 20);
    put_palm(700, NAN, 0, 20);
    Palm palms[4];
    const InputWindow window = {{292, 192}, {384, 384}, 0}; /* twice the input's size, from 100, 0 */
    assert_int_equal(palms_decode(regressions[0], logits, window, palms, 4), 2);
    assert_near(palms[0].score, 0.95, 1e-5);
    assert_near(palms[0].centre[0], 100 + 2 * 152, 1e-3);
    assert_near(palms[0].centre[1], 2 * 168, 1e-3);
    assert_near(palms[1].centre[0], 100 + 2 * (44 + 5 * 0.6 / (0.9 + 0.6)), 1e-3);
    assert_near(palms[1].centre[1], 2 * 28, 1e-3);
    const InputWindow hand = palm_window(&palms[0]);
    assert_near(hand.angle, M_PI / 2, 1e-5);
    assert_near(hand.centre[0], palms[0].centre[0] + 30, 1e-3);
    assert_int_equal(palms_decode(regressions[0], logits, window, palms, 1), 1);
}

static void the_surest_palm_is_found_among_any_number_of_candidates(void **state)
{
    for (int i = 0; i < PALM_ANCHORS; i++) put_palm(i, 1, 0, 4);
    put_palm(PALM_ANCHORS - 1, logf(99), 0, 4);
    Palm palm;
    assert_int_equal(palms_decode(regressions[0], logits, (InputWindow){{96, 96}, {192, 192}, 0}, &palm, 1), 1);
    assert_near(palm.score, 0.99, 1e-5);
    assert_near(palm.centre[1], 184, 1e-3);
}

static void close_searches_cover_a_picture_of_any_usual_shape(void **state)
{
    static const int sizes[][2] = {{640, 480}, {640, 360}, {360, 640}, {640, 640}, {640, 200}, {1, 1}};
    uint32_t seed = 6;
    for (int trial = 0; trial < TRIALS; trial++) {
        const int *size = sizes[trial % COUNT_OF(sizes)];
        const float x = random_between(&seed, 0.001F, 0.999F) * (float)size[0];
        const float y = random_between(&seed, 0.001F, 0.999F) * (float)size[1];
        int close = 0, whole = 0;
        for (unsigned turn = 0; turn < 18; turn++) {
            const InputWindow window = palm_search_window(size[0], size[1], turn);
            const bool holds = fmaxf(fabsf(x - window.centre[0]), fabsf(y - window.centre[1])) < window.sides[0] / 2;
            *(window.sides[0] < 0.6F * (float)max_int(size[0], size[1]) ? &close : &whole) += holds;
        }
        assert_true(close >= 1 && whole == 9);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(gestures_hold_at_any_rotation_and_size_and_for_either_hand),
                                       cmocka_unit_test(a_trembling_hand_changes_its_gesture_once),
                                       cmocka_unit_test(one_odd_frame_changes_no_gesture_and_two_do),
                                       cmocka_unit_test(the_filter_lags_as_theory_says_and_keeps_to_its_line),
                                       cmocka_unit_test(the_filter_calms_a_point_at_rest),
                                       cmocka_unit_test(a_window_turns_with_its_hand_and_holds_it_whole),
                                       cmocka_unit_test(overlapping_palms_merge_by_their_scores),
                                       cmocka_unit_test(the_surest_palm_is_found_among_any_number_of_candidates),
                                       cmocka_unit_test(close_searches_cover_a_picture_of_any_usual_shape)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
