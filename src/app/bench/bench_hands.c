/* The cost of a camera's frame with two tracked hands, with its share of the searches for more. */
#include <stdio.h>

#include "app/bench/benchmarks.h"
#include "app/bench/yardsticks.h"
#include "core/base/file.h"
#include "io/camera/camera.h"
#include "io/hands/tracker.h"
#include "io/neural/model_files.h"

/* A run plays the pictures forward and back. Its frames are a multiple of those between two searches. */
enum { PICTURES = 7, FRAMES_IN_RUN = 2 * (PICTURES - 1), HEIGHT = 480, CLIP_FPS = 25 };

typedef struct {
    HandTracker *tracker;
    cl_mem pictures[PICTURES];
    int width, height;
    int fewest_hands; /* in a frame of the last run */
} HandsTrial;

/* Each picture is a frame of the clip, twice side by side. */
static bool load_pictures(HandsTrial *trial, Compute *compute, const char *path, Error *error)
{
    Camera *camera = camera_open(path, HEIGHT, error);
    bool good = camera != NULL;
    for (int i = 0; good && i < PICTURES; i++) {
        CameraFrame frame;
        good = camera_take(camera, (i + 0.5) / CLIP_FPS, true, &frame) || REFUSE(error, "%s has too few frames", path);
        if (!good) break;
        const Picture *picture = &frame.picture;
        const size_t row = 4 * (size_t)picture->width;
        trial->width = 2 * picture->width;
        trial->height = picture->height;
        trial->pictures[i] = compute_buffer(compute, 2 * picture_bytes(picture));
        for (int half = 0; half < 2 * picture->height; half++)
            compute_write(compute, trial->pictures[i], half * row, row, picture->rgba + half / 2 * row);
    }
    if (camera) camera_close(camera);
    return good;
}

static bool track_frames(void *context, Error *error)
{
    HandsTrial *trial = context;
    trial->fewest_hands = MAX_HANDS;
    for (int frame = 0; frame < FRAMES_IN_RUN; frame++) {
        TrackedHands hands;
        cl_mem picture = trial->pictures[frame < PICTURES ? frame : FRAMES_IN_RUN - frame];
        if (!hand_tracker_find(trial->tracker, picture, trial->width, trial->height, 1.0 / CLIP_FPS, &hands, error))
            return false;
        if (hands.count < trial->fewest_hands) trial->fewest_hands = hands.count;
    }
    return true;
}

bool bench_hands(Report *report, Error *error)
{
    char clip[PATH_SIZE], model[PATH_SIZE];
    snprintf(clip, sizeof clip, "%s/webcam/hand.mp4", bench_data_folder());
    Error absent;
    if (!(file_exists(clip) || REFUSE(&absent, "UNDINE_DATA names no folder with webcam/hand.mp4")) ||
        !model_file_find(NULL, PALM_MODEL, model, &absent) || !model_file_find(NULL, HAND_MODEL, model, &absent)) {
        fprintf(stderr, "undine: hands is skipped: %s\n", absent.message);
        return true;
    }
    HandsTrial trial = {.tracker = hand_tracker_create(report->compute, NULL, error)};
    Advect advect = advect_open(report->compute);
    Race race;
    const bool good = trial.tracker && load_pictures(&trial, report->compute, clip, error) &&
                      race_run((Runner){track_frames, &trial}, (Runner){advect_run, &advect}, &race, error) &&
                      (trial.fewest_hands == 2 || FAIL(error, "%d hands were tracked, not two", trial.fewest_hands));
    if (good) {
        report_add(report, race.seconds * 1e3 / FRAMES_IN_RUN, "hands_ms");
        report_add(report, race.ratio / FRAMES_IN_RUN, "hands_advects");
    }
    advect_close(&advect);
    for (int i = 0; i < PICTURES; i++) compute_release(report->compute, &trial.pictures[i]);
    hand_tracker_destroy(trial.tracker);
    return good;
}
