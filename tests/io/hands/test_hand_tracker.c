/* The tracker on real footage. It needs the models and the reference data. */
#include <string.h>
#include <unistd.h>

#include "core/base/file.h"
#include "core/base/numbers.h"
#include "io/camera/camera.h"
#include "io/hands/tracker.h"
#include "io/neural/model_files.h"
#include "support/fluid.h"

enum { LONGEST_SIDE = 640 };
enum { CLIP_FRAMES = 325, CLIP_FPS = 25, CLIP_WIDTH = 620, CLIP_HEIGHT = 1080 }; /* of hand.mp4 */

static HandTracker *tracker;
static Camera *camera;
static float expected[CLIP_FRAMES][HAND_LANDMARKS][3]; /* hand.json, in the clip's pixels */

/* Skips the test if it is absent. */
static void find_model(const char *name, char path[PATH_SIZE])
{
    Error error;
    if (model_file_find(NULL, name, path, &error)) return;
    print_message("skipped: %s\n", error.message);
    skip();
}

static void start_tracker(void)
{
    char path[PATH_SIZE];
    find_model(PALM_MODEL, path);
    find_model(HAND_MODEL, path);
    Error error;
    hand_tracker_destroy(tracker);
    tracker = hand_tracker_create(shared_compute(0), NULL, &error);
    assert_ok(tracker, error);
}

static void start_clip(const char *name, int longest_side)
{
    const char *path = data_path(name);
    start_tracker();
    Error error;
    if (camera) camera_close(camera);
    camera = camera_open(path, longest_side, &error);
    assert_ok(camera, error);
}

static int finish(void **state)
{
    hand_tracker_destroy(tracker);
    if (camera) camera_close(camera);
    return 0;
}

/* Valid until the next call. A frame that the clip lacks repeats the one before. */
static Picture picture_at(int index, double fps)
{
    static CameraFrame frame;
    CameraFrame next;
    if (camera_take(camera, (index + 0.5) / fps, true, &next)) frame = next;
    assert_non_null(frame.picture.rgba);
    return frame.picture;
}

static TrackedHands find_in(Picture picture, double interval)
{
    Compute *compute = shared_compute(0);
    cl_mem bytes = compute_raw_buffer(compute, picture_bytes(&picture));
    compute_write(compute, bytes, 0, picture_bytes(&picture), picture.rgba);
    Error error;
    TrackedHands hands;
    assert_ok(hand_tracker_find(tracker, bytes, picture.width, picture.height, interval, &hands, &error), error);
    compute_release(compute, &bytes);
    return hands;
}

static void read_expected(void)
{
    Error error;
    size_t size;
    char *text = file_read(data_path("webcam/hand.json"), 1 << 20, &size, &error), *at = text;
    assert_ok(text, error);
    for (int frame = 0; frame < CLIP_FRAMES; frame++)
        for (int i = 0; i < 3 * HAND_LANDMARKS; i++)
            expected[frame][i / 3][i % 3] = strtof(at + strspn(at, "[], \n"), &at);
    free(text);
}

/* The greatest of the five fingertips' errors, in heights of the clip. */
static double tip_error(const TrackedHand *hand, int frame)
{
    double worst = 0;
    for (int finger = 0; finger < FINGERS; finger++) {
        const float *found = hand->landmarks[tip_of(finger)], *wanted = expected[frame][tip_of(finger)];
        worst =
            fmax(worst, hypotf(found[0] * CLIP_WIDTH - wanted[0], found[1] * CLIP_HEIGHT - wanted[1]) / CLIP_HEIGHT);
    }
    return worst;
}

/* The frames' gestures are model-labelled, from looking at the clip. */
static void fingertips_lie_where_the_reference_has_them(void **state)
{
    static const struct {
        int frame;
        Gesture gesture;
    } labels[] = {{0, GESTURE_NONE},    {36, GESTURE_POINT}, {72, GESTURE_NONE},  {108, GESTURE_NONE},
                  {153, GESTURE_POINT}, {189, GESTURE_NONE}, {279, GESTURE_NONE}, {324, GESTURE_NONE}};
    start_clip("webcam/hand.mp4", LONGEST_SIDE);
    read_expected();
    int close = 0;
    for (int frame = 0; frame < CLIP_FRAMES; frame++) {
        const TrackedHands hands = find_in(picture_at(frame, CLIP_FPS), frame ? 1.0 / CLIP_FPS : 0);
        assert_true(hands.count == 1 && hands.at[0].id == 1);
        close += tip_error(&hands.at[0], frame) < 0.03;
        for (int i = 0; i < COUNT_OF(labels); i++)
            if (labels[i].frame == frame) assert_int_equal(hands.at[0].gesture, labels[i].gesture);
    }
    print_message("all five fingertips lie within 3%% in %d of %d frames\n", close, CLIP_FRAMES);
    assert_between(close, 0.95 * CLIP_FRAMES, CLIP_FRAMES);
}

/* Tile k of a composed picture shows the clip after k quarter turns, in a square. This goes from a place in the tile to
 * one in the clip, both from 0 to 1. */
static void tile_to_clip(int tile, float position[2])
{
    for (int turn = 0; turn < tile; turn++) {
        const float x = position[0];
        position[0] = position[1];
        position[1] = 1 - x;
    }
    position[0] = 0.5F + (position[0] - 0.5F) * CLIP_HEIGHT / CLIP_WIDTH;
}

enum { TILE_SIDE = 320 };

/* Two tiles in a row. Valid until the next call. */
static Picture compose(Picture clip, int tiles)
{
    static uint8_t rgba[2 * TILE_SIDE][2 * TILE_SIDE][4];
    const Picture composed = {2 * TILE_SIDE, tiles / 2 * TILE_SIDE, rgba[0][0]};
    for (int y = 0; y < composed.height; y++)
        for (int x = 0; x < composed.width; x++) {
            float position[2] = {((float)(x % TILE_SIDE) + 0.5F) / TILE_SIDE,
                                 ((float)(y % TILE_SIDE) + 0.5F) / TILE_SIDE};
            tile_to_clip(x / TILE_SIDE + y / TILE_SIDE * 2, position);
            const int column = (int)(clamp(position[0], 0.05, 0.95) * clip.width),
                      row = (int)((double)position[1] * clip.height);
            memcpy(rgba[y][x], clip.rgba + 4 * (size_t)(row * clip.width + column), 4);
        }
    return composed;
}

/* Gives the tile that the hand lies in, and moves it into the clip. */
static int take_out_of_tile(TrackedHand *hand, int tiles)
{
    const float counts[2] = {2, (float)tiles / 2}, *knuckle = hand->landmarks[knuckle_of(FINGER_MIDDLE)];
    const int cell[2] = {(int)(knuckle[0] * counts[0]), (int)(knuckle[1] * counts[1])}, tile = cell[0] + 2 * cell[1];
    assert_between(tile, 0, tiles - 1);
    for (int i = 0; i < HAND_LANDMARKS; i++) {
        for (int axis = 0; axis < 2; axis++)
            hand->landmarks[i][axis] = hand->landmarks[i][axis] * counts[axis] - (float)cell[axis];
        tile_to_clip(tile, hand->landmarks[i]);
    }
    return tile;
}

/* Frames 145 to 165 point. All hands are to be found within a second, and then kept. */
static void two_and_four_hands_are_followed_at_any_rotation(void **state)
{
    enum { FIRST = 115, FOUND = FIRST + CLIP_FPS, POINTING = 153, END = 180 };
    for (int tiles = 2; tiles <= 4; tiles += 2) {
        start_clip("webcam/hand.mp4", TILE_SIDE);
        read_expected();
        int ids[MAX_HANDS] = {0}, close = 0;
        for (int frame = FIRST; frame < END; frame++) {
            TrackedHands hands = find_in(compose(picture_at(frame, CLIP_FPS), tiles), 1.0 / CLIP_FPS);
            assert_between(hands.count, frame < FOUND ? 0 : tiles, tiles);
            for (int i = 0; i < hands.count && frame >= FOUND; i++) {
                const int tile = take_out_of_tile(&hands.at[i], tiles);
                if (!ids[tile]) ids[tile] = hands.at[i].id;
                assert_int_equal(hands.at[i].id, ids[tile]);
                if (frame == POINTING) assert_int_equal(hands.at[i].gesture, GESTURE_POINT);
                close += tip_error(&hands.at[i], frame) < 0.03;
            }
        }
        assert_between(close, 0.9 * tiles * (END - FOUND), tiles * (END - FOUND));
    }
}

/* The hand swings over half the picture's width and back, twice in a second. */
static void a_waving_hand_is_kept_and_does_not_lag(void **state)
{
    enum { WIDTH = 640, SWING = 170, FRAMES = 45, POSE = 153 };
    static uint8_t rgba[TILE_SIDE][WIDTH][4];
    start_clip("webcam/hand.mp4", TILE_SIDE);
    read_expected();
    const Picture clip = picture_at(POSE, CLIP_FPS);
    int close = 0;
    for (int frame = 0; frame < FRAMES; frame++) {
        const int left = (WIDTH - clip.width) / 2 + (int)(SWING * cos(2 * M_PI * 2 * frame / 30));
        for (int y = 0; y < TILE_SIDE; y++)
            for (int x = 0; x < WIDTH; x++) {
                const int column = (int)clamp(x - left, 0.05 * clip.width, 0.95 * clip.width);
                memcpy(rgba[y][x], clip.rgba + 4 * (size_t)(y * clip.width + column), 4);
            }
        TrackedHands hands = find_in((Picture){WIDTH, TILE_SIDE, rgba[0][0]}, 1.0 / 30);
        assert_true(hands.count == 1 && hands.at[0].id == 1);
        for (int i = 0; i < HAND_LANDMARKS; i++)
            hands.at[0].landmarks[i][0] = (hands.at[0].landmarks[i][0] * WIDTH - (float)left) / (float)clip.width;
        close += tip_error(&hands.at[0], POSE) < 0.03;
    }
    assert_between(close, 0.9 * FRAMES, FRAMES);
}

/* These people's hands are a tenth of the picture's height. Between the frames given, which are model-labelled, a hand
 * is raised above the lowest quarter of the picture. */
static void the_small_hands_of_people_who_sign_are_found(void **state)
{
    static const struct {
        const char *name;
        int raised, lowered;
    } clips[] = {{"webcam/no.mkv", 24, 48},   {"webcam/yes.mkv", 24, 48},   {"webcam/please.mkv", 16, 56},
                 {"webcam/book.mkv", 22, 88}, {"webcam/again.mkv", 26, 50}, {"webcam/walk.mkv", 18, 58}};
    for (int i = 0; i < COUNT_OF(clips); i++) {
        start_clip(clips[i].name, LONGEST_SIDE);
        int found = 0;
        for (int frame = 0; frame < clips[i].lowered; frame++) {
            const TrackedHands hands = find_in(picture_at(frame, 30), frame ? 1.0 / 30 : 0);
            assert_between(hands.count, 0, 2);
            bool is_raised = false;
            for (int hand = 0; hand < hands.count; hand++)
                is_raised |= hands.at[hand].landmarks[knuckle_of(FINGER_MIDDLE)][1] < 0.75F;
            found += is_raised && frame >= clips[i].raised;
        }
        const int frames = clips[i].lowered - clips[i].raised;
        print_message("%s: a raised hand in %d of %d frames\n", clips[i].name, found, frames);
        assert_between(found, 0.9 * frames, frames);
    }
}

static void an_empty_room_has_no_hand(void **state)
{
    start_clip("webcam/room.mp4", LONGEST_SIDE);
    for (int frame = 0; frame < 40; frame++) assert_int_equal(find_in(picture_at(frame, 10), frame ? 0.1 : 0).count, 0);
}

static void a_hand_that_is_hidden_for_a_moment_keeps_its_id(void **state)
{
    start_clip("webcam/hand.mp4", LONGEST_SIDE);
    const Picture hand = picture_at(0, CLIP_FPS), black = {hand.width, hand.height, calloc(1, picture_bytes(&hand))};
    const int id = find_in(hand, 0).at[0].id;
    for (int hidden = 2; hidden <= 12; hidden += 10) {
        for (int frame = 0; frame < hidden; frame++) assert_int_equal(find_in(black, 0.04).count, 0);
        find_in(hand, 0.04);
        const TrackedHands hands = find_in(hand, 0.04);
        assert_int_equal(hands.count, 1);
        assert_int_equal(hands.at[0].id, hidden == 2 ? id : id + 1);
    }
    free(black.rgba);
}

static void black_noisy_tiny_and_changing_pictures_have_no_hand(void **state)
{
    static const int sizes[][2] = {{1, 1}, {640, 480}, {1, 640}, {640, 2}, {37, 23}};
    static const double intervals[] = {0.03, 1e-300, 0.03, 1e9, NAN, 0.03};
    static uint8_t rgba[640 * 480 * 4];
    start_tracker();
    uint32_t seed = 1;
    for (int trial = 0; trial < 3 * COUNT_OF(sizes); trial++) {
        const Picture picture = {sizes[trial % COUNT_OF(sizes)][0], sizes[trial % COUNT_OF(sizes)][1], rgba};
        const int kind = trial / COUNT_OF(sizes); /* black, the noise of a covered lens, and noise alone */
        for (int frame = 0; frame < COUNT_OF(intervals); frame++) {
            for (size_t i = 0; i < picture_bytes(&picture); i++)
                rgba[i] = (uint8_t)random_between(&seed, 0, (const float[]){0.5F, 20, 255}[kind]);
            assert_int_equal(find_in(picture, intervals[frame]).count, 0);
        }
    }
}

static void assert_refused(const char *name, const char *reason)
{
    Error error;
    assert_null(hand_tracker_create(shared_compute(0), scratch_path("models"), &error));
    assert_int_equal(error.status, STATUS_BAD_INPUT);
    assert_contains(error.message, name);
    assert_contains(error.message, reason);
}

static void a_model_that_is_missing_cut_off_or_of_another_kind_is_named(void **state)
{
    char palm[PATH_SIZE], hand[PATH_SIZE], real_palm[PATH_MAX], real_hand[PATH_MAX];
    find_model(PALM_MODEL, palm);
    find_model(HAND_MODEL, hand);
    assert_true(realpath(palm, real_palm) && realpath(hand, real_hand));
    assert_int_equal(shell("mkdir models && cp '%s' models/" PALM_MODEL, real_hand).status, 0);
    assert_refused(PALM_MODEL, "another kind");
    assert_int_equal(shell("cp -f '%s' models/" PALM_MODEL, real_palm).status, 0);
    assert_refused(HAND_MODEL, "models");
    assert_int_equal(shell("head -c 100000 '%s' > models/" HAND_MODEL, real_hand).status, 0);
    assert_refused(HAND_MODEL, "models");
    assert_int_equal(shell("cp '%s' models/" HAND_MODEL, real_palm).status, 0);
    assert_refused(HAND_MODEL, "another kind");
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(fingertips_lie_where_the_reference_has_them),
                                       cmocka_unit_test(two_and_four_hands_are_followed_at_any_rotation),
                                       cmocka_unit_test(a_waving_hand_is_kept_and_does_not_lag),
                                       cmocka_unit_test(the_small_hands_of_people_who_sign_are_found),
                                       cmocka_unit_test(an_empty_room_has_no_hand),
                                       cmocka_unit_test(a_hand_that_is_hidden_for_a_moment_keeps_its_id),
                                       cmocka_unit_test(black_noisy_tiny_and_changing_pictures_have_no_hand),
                                       cmocka_unit_test(a_model_that_is_missing_cut_off_or_of_another_kind_is_named)};
    return cmocka_run_group_tests(tests, NULL, finish);
}
