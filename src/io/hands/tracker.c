/* Each hand is followed by the landmark network, through a window fitted to its last landmarks. The palm detector
 * costs twice as much, and only looks for hands that are new or lost. */
#include "io/hands/tracker.h"

#include <stdlib.h>

#include "core/base/assert.h"
#include "core/base/numbers.h"
#include "io/hands/gestures.h"
#include "io/hands/hand_networks.h"
#include "io/hands/one_euro.h"
#include "io/system/log.h"

/* For each search: how many of the surest palms are decoded, and how many new ones are tried. The rest wait for a
 * later search. */
enum { MOST_PALMS = 8, MOST_TRIES = 4 };
enum { LAST_HAND_ID = 1000000 }; /* then ids start again, so that a float holds each */

/* The frames from one search to the next, by the count of hands in sight. */
static const int search_periods[MAX_HANDS] = {1, 2, 4, 6};

/* The landmark network's presence score. A new hand must be surer than one that is followed. */
static const float least_presence = 0.5F, least_new_presence = 0.8F;

/* A hand's size is its window's side, which is about three lengths of its palm. */
static const float least_size = 12;      /* pixels */
static const float same_hand = 0.12F;    /* in sizes; two tracks whose landmarks are closer have the same hand */
static const float same_palm = 0.2F;     /* the same, for the centres of palms */
static const float reclaim_distance = 2; /* sizes from a lost hand, within which a new one takes its id */
static const float near_edge = 0.04F; /* sizes from the index's tip to the picture's edge, within which it is cut off */
static const float clear_of_edge = 0.15F; /* and beyond which it is whole again */
static const float lost_search_side = 4;  /* sizes */

static const double longest_absence = 0.3;    /* s, for which a lost hand is looked for and keeps its id */
static const double longest_interval = 0.5;   /* s; after a longer gap, a hand's last position says nothing */
static const double shortest_interval = 1e-3; /* s; a velocity is not taken over less */
/* the fraction of a hand's last velocity by which its window runs ahead */
static const float prediction = 0.7F;

/* Speeds are in sizes a second. So a fingertip lags by less than 1 / (2π 20), or 0.8%, of its hand's size. */
static const OneEuroSettings smoothing = {.least_cutoff = 1, .beta = 20, .speed_cutoff = 2};

typedef struct {
    int id;
    bool is_seen, is_cut_off;
    double absent_seconds;
    Landmarks landmarks; /* as last seen */
    InputWindow window;  /* fitted to them */
    float velocity[2];   /* of the palm, in pixels a second */
    OneEuro filters[HAND_LANDMARKS];
    GestureState gesture;
} HandTrack;

struct HandTracker {
    HandNetworks networks;
    DevicePicture picture;
    HandTrack tracks[MAX_HANDS]; /* the oldest first */
    int count, last_id;
    int frames_since_search;
    unsigned search_index;
    bool searched_for_lost; /* in the last search */
    bool has_noted_limit;
};

HandTracker *hand_tracker_create(Compute *compute, const char *model_folder, Error *error)
{
    HandTracker *tracker = calloc(1, sizeof *tracker);
    if (!(tracker || OUT_OF_MEMORY(error))) return NULL;
    if (hand_networks_open(&tracker->networks, compute, model_folder, error)) return tracker;
    hand_tracker_destroy(tracker);
    return NULL;
}

void hand_tracker_destroy(HandTracker *tracker)
{
    if (!tracker) return;
    hand_networks_close(&tracker->networks);
    free(tracker);
}

static float size_of(const HandTrack *track)
{
    return track->window.sides[0];
}

static float palm_distance(const HandTrack *track, const float point[2])
{
    float centre[2];
    landmarks_palm_centre(&track->landmarks, centre);
    return hypotf(centre[0] - point[0], centre[1] - point[1]);
}

static int count_seen(const HandTracker *tracker)
{
    int seen = 0;
    for (int i = 0; i < tracker->count; i++) seen += tracker->tracks[i].is_seen;
    return seen;
}

static void remove_track(HandTracker *tracker, int index)
{
    tracker->count--;
    for (int i = index; i < tracker->count; i++) tracker->tracks[i] = tracker->tracks[i + 1];
}

/* Pixels to the picture's nearest side; negative outside it. */
static float distance_inside(DevicePicture picture, const float pixel[2])
{
    return fminf(fminf(pixel[0], (float)picture.width - pixel[0]), fminf(pixel[1], (float)picture.height - pixel[1]));
}

/* Whether the run's window holds a hand. The palm must lie inside the picture, because the network also sees hands in
 * the replicated border. */
static bool holds_hand(const HandTracker *tracker, const LandmarkRun *run, float least, Landmarks *landmarks)
{
    const DevicePicture picture = tracker->picture;
    if (hand_networks_landmarks(&tracker->networks, run, landmarks) < least) return false;
    float centre[2];
    landmarks_palm_centre(landmarks, centre);
    const float size = landmarks_window(landmarks).sides[0];
    return distance_inside(picture, centre) >= 0 && size >= least_size &&
           size <= 4 * (float)max_int(picture.width, picture.height);
}

static bool find_landmarks(HandTracker *tracker, InputWindow window, float least, Landmarks *landmarks)
{
    LandmarkRun run;
    hand_networks_queue_landmarks(&tracker->networks, tracker->picture, window, &run);
    hand_networks_wait(&tracker->networks);
    return holds_hand(tracker, &run, least, landmarks);
}

/* Whether one of the first `count` tracks has this hand in sight. */
static bool is_tracked(const HandTracker *tracker, int count, const Landmarks *landmarks)
{
    for (const HandTrack *track = tracker->tracks; track < tracker->tracks + count; track++)
        if (track->is_seen && landmarks_distance(&track->landmarks, landmarks) < same_hand * size_of(track))
            return true;
    return false;
}

static HandTrack start_track(int id, const Landmarks *landmarks)
{
    HandTrack track = {.id = id,
                       .is_seen = true,
                       .landmarks = *landmarks,
                       .window = landmarks_window(landmarks),
                       .gesture = gesture_start(landmarks)};
    for (int i = 0; i < HAND_LANDMARKS; i++) track.filters[i] = one_euro_start(landmarks->at[i]);
    return track;
}

static void continue_track(HandTrack *track, const Landmarks *landmarks, float seconds)
{
    float before[2], now[2];
    landmarks_palm_centre(&track->landmarks, before);
    landmarks_palm_centre(landmarks, now);
    for (int axis = 0; axis < 2; axis++) track->velocity[axis] = (now[axis] - before[axis]) / seconds;
    track->landmarks = *landmarks;
    track->window = landmarks_window(landmarks);
    OneEuroSettings in_pixels = smoothing;
    in_pixels.beta /= size_of(track);
    for (int i = 0; i < HAND_LANDMARKS; i++) one_euro_update(&track->filters[i], landmarks->at[i], seconds, in_pixels);
    gesture_update(&track->gesture, landmarks, seconds);
}

/* Where the hand is expected after these seconds, but at most half a window away. */
static InputWindow predicted_window(const HandTrack *track, float seconds)
{
    InputWindow window = track->window;
    const float farthest = size_of(track) / 2;
    for (int axis = 0; axis < 2; axis++)
        window.centre[axis] += (float)clamp(prediction * track->velocity[axis] * seconds, -farthest, farthest);
    return window;
}

static void follow_one(HandTracker *tracker, int index, const LandmarkRun *run, float seconds)
{
    HandTrack *track = &tracker->tracks[index];
    const bool was_seen = track->is_seen;
    Landmarks landmarks;
    track->is_seen = false;
    /* If two tracks have met on one hand, the older keeps it, unless the older was lost. */
    if (!holds_hand(tracker, run, least_presence, &landmarks) ||
        is_tracked(tracker, was_seen ? index : tracker->count, &landmarks)) {
        track->absent_seconds += seconds;
    } else if (was_seen) {
        track->is_seen = true;
        continue_track(track, &landmarks, seconds);
    } else {
        *track = start_track(track->id, &landmarks);
    }
}

/* A hand that was blurred or seen edge-on mostly comes back where it was, so a lost one keeps its window. */
static void follow(HandTracker *tracker, float seconds)
{
    LandmarkRun runs[MAX_HANDS];
    const int count = tracker->count;
    for (int i = 0; i < count; i++) {
        const HandTrack *track = &tracker->tracks[i];
        hand_networks_queue_landmarks(&tracker->networks, tracker->picture,
                                      track->is_seen ? predicted_window(track, seconds) : track->window, &runs[i]);
    }
    hand_networks_wait(&tracker->networks);
    for (int i = 0; i < count; i++) follow_one(tracker, i, &runs[i], seconds);
    for (int i = tracker->count - 1; i >= 0; i--)
        if (tracker->tracks[i].absent_seconds > longest_absence) remove_track(tracker, i);
}

/* The index of the lost track that lies nearest, or -1. */
static int nearest_lost(const HandTracker *tracker, const float point[2])
{
    int nearest = -1;
    for (int i = 0; i < tracker->count; i++)
        if (!tracker->tracks[i].is_seen && (nearest < 0 || palm_distance(&tracker->tracks[i], point) <
                                                               palm_distance(&tracker->tracks[nearest], point)))
            nearest = i;
    return nearest;
}

/* Starts a track for a new hand, which takes the id of a lost track nearby. Fewer than MAX_HANDS are in sight, so
 * there is a free slot or a lost track to give up. */
static void add_track(HandTracker *tracker, const Landmarks *landmarks)
{
    ASSERT(count_seen(tracker) < MAX_HANDS);
    float centre[2];
    landmarks_palm_centre(landmarks, centre);
    const int index = nearest_lost(tracker, centre);
    HandTrack *lost = &tracker->tracks[max_int(index, 0)];
    if (index >= 0 && palm_distance(lost, centre) < reclaim_distance * size_of(lost)) {
        *lost = start_track(lost->id, landmarks);
        return;
    }
    if (tracker->count == MAX_HANDS) remove_track(tracker, index);
    tracker->last_id = tracker->last_id % LAST_HAND_ID + 1;
    tracker->tracks[tracker->count++] = start_track(tracker->last_id, landmarks);
}

static bool is_palm_tracked(const HandTracker *tracker, const Palm *palm)
{
    for (const HandTrack *track = tracker->tracks; track < tracker->tracks + tracker->count; track++)
        if (track->is_seen && palm_distance(track, palm->centre) < same_palm * size_of(track)) return true;
    return false;
}

/* A palm's box is rough. A second look, through the window of the first one's landmarks, places them better, and
 * fails on most things that only resemble a palm. */
static void try_palm(HandTracker *tracker, const Palm *palm)
{
    Landmarks rough, landmarks;
    if (find_landmarks(tracker, palm_window(palm), least_presence, &rough) &&
        !is_tracked(tracker, tracker->count, &rough) &&
        find_landmarks(tracker, landmarks_window(&rough), least_new_presence, &landmarks) &&
        !is_tracked(tracker, tracker->count, &landmarks))
        add_track(tracker, &landmarks);
}

/* The track that was lost last, or NULL. */
static const HandTrack *newly_lost(const HandTracker *tracker)
{
    const HandTrack *newest = NULL;
    for (const HandTrack *track = tracker->tracks; track < tracker->tracks + tracker->count; track++)
        if (!track->is_seen && (!newest || track->absent_seconds < newest->absent_seconds)) newest = track;
    return newest;
}

static InputWindow routine_search_window(const HandTracker *tracker)
{
    return palm_search_window(tracker->picture.width, tracker->picture.height, tracker->search_index);
}

static InputWindow lost_search_window(const HandTracker *tracker, const HandTrack *lost)
{
    const DevicePicture picture = tracker->picture;
    const InputWindow expected = predicted_window(lost, (float)lost->absent_seconds);
    const float side = fminf(lost_search_side * size_of(lost), (float)max_int(picture.width, picture.height));
    return (InputWindow){{expected.centre[0], expected.centre[1]}, {side, side}, 0};
}

/* While a hand is lost, which a fast one often is, every other search looks closely at where it was going. */
static void search(HandTracker *tracker, bool has_routine_run)
{
    const HandTrack *lost = tracker->searched_for_lost ? NULL : newly_lost(tracker);
    const InputWindow window = lost ? lost_search_window(tracker, lost) : routine_search_window(tracker);
    tracker->searched_for_lost = lost != NULL;
    tracker->search_index += !lost;
    if (lost || !has_routine_run) {
        hand_networks_queue_palms(&tracker->networks, tracker->picture, window);
        hand_networks_wait(&tracker->networks);
    }
    Palm palms[MOST_PALMS];
    const int count = hand_networks_palms(&tracker->networks, window, palms, MOST_PALMS);
    for (int i = 0, tries = 0; i < count && tries < MOST_TRIES && count_seen(tracker) < MAX_HANDS; i++) {
        if (is_palm_tracked(tracker, &palms[i])) continue;
        try_palm(tracker, &palms[i]);
        tries++;
    }
    tracker->frames_since_search = 0;
}

static bool is_search_due(const HandTracker *tracker)
{
    const int seen = count_seen(tracker);
    return seen < MAX_HANDS && tracker->frames_since_search >= search_periods[seen];
}

/* The network folds fingers that leave the picture back into it, so a hand that hangs at its edge seems to pinch. */
static void note_cut_off(HandTracker *tracker)
{
    for (HandTrack *track = tracker->tracks; track < tracker->tracks + tracker->count; track++)
        track->is_cut_off = distance_inside(tracker->picture, track->landmarks.at[tip_of(FINGER_INDEX)]) <
                            (track->is_cut_off ? clear_of_edge : near_edge) * size_of(track);
}

static void report(const HandTracker *tracker, TrackedHands *hands)
{
    const float sides[2] = {(float)tracker->picture.width, (float)tracker->picture.height};
    *hands = (TrackedHands){0};
    for (const HandTrack *track = tracker->tracks; track < tracker->tracks + tracker->count; track++) {
        if (!track->is_seen) continue;
        TrackedHand *hand = &hands->at[hands->count++];
        hand->id = track->id;
        hand->gesture = track->is_cut_off ? GESTURE_NONE : track->gesture.gesture;
        for (int i = 0; i < HAND_LANDMARKS; i++)
            for (int axis = 0; axis < 2; axis++)
                hand->landmarks[i][axis] = track->filters[i].position[axis] / sides[axis];
    }
}

bool hand_tracker_find(HandTracker *tracker, cl_mem rgba, int width, int height, double interval, TrackedHands *hands,
                       Error *error)
{
    const bool is_cut = !(interval > 0 && interval <= longest_interval) || width != tracker->picture.width ||
                        height != tracker->picture.height;
    tracker->picture = (DevicePicture){rgba, width, height};
    if (is_cut) {
        tracker->count = 0;
        tracker->search_index = 0;
    }
    /* A search that is due if no hand gets lost shares the wait for the hands that are followed. */
    tracker->frames_since_search += count_seen(tracker) < MAX_HANDS;
    const bool has_routine_run = is_search_due(tracker) && (tracker->searched_for_lost || !newly_lost(tracker));
    if (has_routine_run)
        hand_networks_queue_palms(&tracker->networks, tracker->picture, routine_search_window(tracker));
    follow(tracker, (float)fmax(interval, shortest_interval));
    if (is_search_due(tracker)) search(tracker, has_routine_run);
    if (count_seen(tracker) == MAX_HANDS && !tracker->has_noted_limit) {
        log_note("%d hands are in sight, which is the limit; further hands are ignored", MAX_HANDS);
        tracker->has_noted_limit = true;
    }
    note_cut_off(tracker);
    report(tracker, hands);
    return compute_check(tracker->networks.compute, error);
}
