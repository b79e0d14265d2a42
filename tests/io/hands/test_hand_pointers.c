/* From tracked hands to strokes. */
#include "app/runtime/hand_pointers.h"
#include "core/base/numbers.h"
#include "support/fluid.h"

static Scene *smoke, *water;

/* What some steps gave. */
typedef struct {
    int counts[TOOLS], inked;
    double length, slowest, fastest; /* speeds are for a simulated second */
    Stroke last;
} Tally;

/* The index's tip lies at x, y, and the other tips `spread` apart above and below it. */
static TrackedHand hand_at(int id, Gesture gesture, float x, float y, float spread)
{
    TrackedHand hand = {.id = id, .gesture = gesture};
    for (int finger = 0; finger < FINGERS; finger++) {
        hand.landmarks[tip_of(finger)][0] = x;
        hand.landmarks[tip_of(finger)][1] = y + spread * (float)(finger - FINGER_INDEX);
    }
    return hand;
}

static void see(HandPointers *pointers, TrackedHand hand, double interval)
{
    hand_pointers_track(pointers, &(TrackedHands){1, {hand}}, interval);
}

static Tally play(HandPointers *pointers, const Scene *scene, int steps, double time_step)
{
    Tally tally = {.slowest = INFINITY};
    for (int step = 0; step < steps; step++) {
        Stroke strokes[MAX_HAND_STROKES];
        const int count = hand_pointers_step(pointers, scene, time_step, strokes, MAX_HAND_STROKES);
        for (const Stroke *stroke = strokes; stroke < strokes + count; stroke++) {
            const double length = hypotf(stroke->to[0] - stroke->from[0], stroke->to[1] - stroke->from[1]);
            tally.counts[stroke->tool]++;
            tally.inked += stroke->ink > 0;
            tally.length += length;
            tally.slowest = fmin(tally.slowest, length / stroke->seconds);
            tally.fastest = fmax(tally.fastest, length / stroke->seconds);
            tally.last = *stroke;
        }
    }
    return tally;
}

/* A frame waits for the next step, so its movement is played over the interval give or take one step. */
static void a_finger_draws_one_even_line_at_any_pair_of_rates(void **state)
{
    uint32_t seed = 1;
    for (int trial = 0; trial < 300; trial++) {
        const double interval = 1 / random_between(&seed, 10, 60), step = 1 / random_between(&seed, 60, 1000);
        const double speed = random_between(&seed, 0.1F, 0.7F), scale = random_between(&seed, 0.2F, 2);
        const double grain = fmax(step, 0.004) + step; /* short steps share a stroke */
        smoke->domain.time_scale = scale;
        HandPointers pointers = {0};
        double length = 0;
        float end = 0.1F;
        for (int taken = 0, frame = 0; taken * step < 1; taken++) {
            if (frame * interval <= taken * step) {
                see(&pointers, hand_at(1, GESTURE_POINT, (float)(0.1 + speed * frame * interval), 0.5F, 0.1F),
                    frame ? interval : 0);
                frame++;
            }
            const Tally tally = play(&pointers, smoke, 1, step * scale);
            if (!tally.counts[TOOL_BRUSH]) continue;
            assert_true(tally.inked == 1 && tally.last.from[0] == end && tally.last.to[1] == 0.5F);
            end = tally.last.to[0];
            length += tally.length;
            assert_between(tally.fastest * scale, 0, speed * (1 + grain / interval) + 1e-4);
            assert_between((taken + 1) * step - (end - 0.1) / speed, -1e-4, interval + 2 * grain);
        }
        assert_near(length, end - 0.1, 1e-4);
    }
    smoke->domain.time_scale = 1;
}

static void a_movement_is_shared_equally_among_the_steps_of_its_frame(void **state)
{
    HandPointers pointers = {0};
    see(&pointers, hand_at(1, GESTURE_POINT, 0.2F, 0.5F, 0.1F), 0);
    see(&pointers, hand_at(1, GESTURE_POINT, 0.3F, 0.5F, 0.1F), 0.1);
    const Tally tally = play(&pointers, smoke, 100, 0.001);
    assert_near(tally.slowest, 1, 1e-3);
    assert_near(tally.fastest, 1, 1e-3);
    assert_near(tally.last.to[0], 0.3, 1e-5);
}

static void strokes_stop_when_a_hand_is_lost_or_frames_stop(void **state)
{
    for (Gesture gesture = GESTURE_POINT; gesture <= GESTURE_PINCH; gesture++)
        for (int is_lost = 0; is_lost < 2; is_lost++) {
            HandPointers pointers = {0};
            see(&pointers, hand_at(1, gesture, 0.2F, 0.5F, 0.1F), 0);
            see(&pointers, hand_at(1, gesture, 0.3F, 0.5F, 0.1F), 0.1);
            assert_true(play(&pointers, smoke, 2, 0.01).length > 0);
            if (is_lost)
                hand_pointers_track(&pointers, &(TrackedHands){0}, 0.02);
            else
                play(&pointers, smoke, 30, 0.01);
            assert_memory_equal(play(&pointers, smoke, 100, 0.01).counts, (int[TOOLS]){0}, sizeof(int[TOOLS]));
            assert_int_equal(pointers.hands.count, 0);
            see(&pointers, hand_at(1, gesture, 0.5F, 0.5F, 0.1F), 0.03);
            assert_near(play(&pointers, smoke, 10, 0.01).length, 0, 0);
        }
}

static void nothing_is_drawn_across_a_cut_or_a_jump_or_between_two_hands(void **state)
{
    static const struct {
        int id;
        float x;
        double interval;
    } cases[] = {{1, 0.3F, 0}, {1, 0.3F, 5}, {1, 0.9F, 0.03}, {2, 0.3F, 0.03}};
    for (int i = 0; i < COUNT_OF(cases); i++) {
        HandPointers pointers = {0};
        see(&pointers, hand_at(1, GESTURE_POINT, 0.2F, 0.5F, 0.1F), 0);
        see(&pointers, hand_at(cases[i].id, GESTURE_POINT, cases[i].x, 0.5F, 0.1F), cases[i].interval);
        const Tally tally = play(&pointers, smoke, 5, 0.01);
        assert_true(tally.length == 0 && tally.last.to[0] == cases[i].x);
    }
    const TrackedHand left = hand_at(1, GESTURE_POINT, 0.4F, 0.5F, 0), right = hand_at(2, GESTURE_POINT, 0.6F, 0.5F, 0);
    HandPointers pointers = {0};
    hand_pointers_track(&pointers, &(TrackedHands){2, {left, right}}, 0);
    hand_pointers_track(&pointers, &(TrackedHands){2, {right, left}}, 0.03);
    const Tally tally = play(&pointers, smoke, 5, 0.01);
    assert_true(tally.length == 0 && tally.inked == 10 && pointers.at[0].shade != pointers.at[1].shade);
}

/* The strokes of the first step of a movement. */
static Tally wave(const Scene *scene, Gesture gesture, float x, float spread)
{
    HandPointers pointers = {0};
    see(&pointers, hand_at(1, gesture, x, 0.3F, spread), 0);
    see(&pointers, hand_at(1, gesture, x + 0.05F, 0.3F, spread), 0.03);
    return play(&pointers, scene, 1, 0.01);
}

static void an_open_hand_or_a_fist_pushes_without_ink(void **state)
{
    const Tally open = wave(smoke, GESTURE_OPEN, 0.5F, 0.15F), fist = wave(smoke, GESTURE_NONE, 0.5F, 0.001F);
    assert_true(open.counts[TOOL_BRUSH] == FINGERS && open.inked == 0);
    assert_true(fist.counts[TOOL_BRUSH] == 1 && fist.inked == 0 && fist.length > 0);
    smoke->stir.tool = STIR_TOOL_WALL;
    assert_int_equal(wave(smoke, GESTURE_NONE, 0.5F, 0.001F).counts[TOOL_BRUSH], 0);
    smoke->stir.tool = STIR_TOOL_BRUSH;
}

static void a_pinch_drops_once_and_pours_when_held(void **state)
{
    HandPointers pointers = {0};
    for (int pinch = 0; pinch < 2; pinch++) {
        see(&pointers, hand_at(1, GESTURE_OPEN, 0.5F, 0.3F, 0.02F), 0.1);
        for (int frame = 0; frame < 6; frame++) {
            see(&pointers, hand_at(1, GESTURE_PINCH, 0.5F, 0.3F, 0.02F), 0.08);
            const Tally tally = play(&pointers, water, 80, 0.001 * water->domain.time_scale);
            assert_int_equal(tally.counts[TOOL_DROP], frame == 0);
            if (frame != 3) assert_int_equal(tally.counts[TOOL_POUR], frame < 3 ? 0 : 80);
            if (frame == 0) assert_near(tally.last.to[1], 0.29, 1e-6);
        }
    }
    assert_int_equal(wave(water, GESTURE_PINCH, 1.2F, 0).counts[TOOL_DROP], 0);
}

static void four_hands_keep_within_the_capacity(void **state)
{
    HandPointers pointers = {0};
    for (int frame = 0; frame < 2; frame++) {
        TrackedHands hands = {.count = MAX_HANDS};
        for (int i = 0; i < MAX_HANDS; i++)
            hands.at[i] = hand_at(i + 1, GESTURE_OPEN, 0.2F * (float)(i + frame), 0.3F, 0.15F);
        hand_pointers_track(&pointers, &hands, 0.1);
    }
    assert_int_equal(play(&pointers, smoke, 1, 0.01).counts[TOOL_BRUSH], MAX_HAND_STROKES);
    Stroke strokes[4] = {0};
    assert_int_equal(hand_pointers_step(&pointers, smoke, 0.01, strokes, 3), 3);
    assert_true(strokes[2].seconds > 0 && strokes[3].seconds == 0);
}

int main(void)
{
    smoke = load_scene("[smoke]\n[stir]\nradius = 0.05\n", NULL);
    water = load_scene("[water]\n", NULL);
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_finger_draws_one_even_line_at_any_pair_of_rates),
                                       cmocka_unit_test(a_movement_is_shared_equally_among_the_steps_of_its_frame),
                                       cmocka_unit_test(strokes_stop_when_a_hand_is_lost_or_frames_stop),
                                       cmocka_unit_test(nothing_is_drawn_across_a_cut_or_a_jump_or_between_two_hands),
                                       cmocka_unit_test(an_open_hand_or_a_fist_pushes_without_ink),
                                       cmocka_unit_test(a_pinch_drops_once_and_pours_when_held),
                                       cmocka_unit_test(four_hands_keep_within_the_capacity)};
    const int failures = cmocka_run_group_tests(tests, NULL, NULL);
    free(smoke);
    free(water);
    return failures;
}
