/* A hand's movement between two camera frames is spread over the steps of one frame's interval. So the fluid feels a
 * steady speed, however many steps fall between two frames, and a stroke is one frame behind the hand. */
#include "app/runtime/hand_pointers.h"

#include <string.h>

#include "core/base/assert.h"
#include "core/base/numbers.h"
#include "core/scene/capabilities.h"
#include "core/scene/view_plane.h"

/* Seconds as shown. */
static const double longest_silence = 0.3;       /* after which the camera's hands count as gone */
static const double pour_delay = 0.3;            /* for which a pinch is held before it pours water */
static const double shortest_stroke = 1 / 250.0; /* shorter steps share one, since each stroke launches kernels */

static const float longest_move = 0.4F; /* of the frame, between two sightings; more is a cut or a new framing */
static const float drop_seconds = 0.1F; /* smoke takes a drop as a brush that rests this long, like a tap */
static const float shade_drift = 0.22F; /* along the palette for each side of the frame travelled */

/* The strokes of one step, while they are gathered. */
typedef struct {
    const Scene *scene;
    Stroke strokes[MAX_HAND_STROKES];
    int count;
} StrokeList;

static float distance(const float a[2], const float b[2])
{
    return hypotf(a[0] - b[0], a[1] - b[1]);
}

static int index_of(const TrackedHands *hands, int id)
{
    for (int i = 0; i < hands->count; i++)
        if (hands->at[i].id == id) return i;
    return -1;
}

static bool has_jumped(const TrackedHand *before, const TrackedHand *now)
{
    for (int finger = 0; finger < FINGERS; finger++)
        if (distance(before->landmarks[tip_of(finger)], now->landmarks[tip_of(finger)]) > longest_move) return true;
    return false;
}

void hand_pointers_track(HandPointers *pointers, const TrackedHands *hands, double interval)
{
    ASSERT(hands->count >= 0 && hands->count <= MAX_HANDS);
    const bool is_cut = interval <= 0 || interval > longest_silence;
    HandPointers next = {.hands = *hands};
    for (int i = 0; i < hands->count; i++) {
        const TrackedHand *hand = &hands->at[i];
        HandPointer *pointer = &next.at[i];
        const int before = index_of(&pointers->hands, hand->id);
        if (before >= 0)
            *pointer = pointers->at[before];
        else
            pointer->shade = (float)fmod(0.1 + 0.618034 * hand->id, 2); /* the golden ratio keeps colours apart */
        if (before < 0 || is_cut || has_jumped(&pointers->hands.at[before], hand))
            for (int finger = 0; finger < FINGERS; finger++)
                memcpy(pointer->tips[finger], hand->landmarks[tip_of(finger)], sizeof pointer->tips[finger]);
        if (hand->gesture != GESTURE_PINCH) pointer->pinched_seconds = 0;
        pointer->seconds_to_go = is_cut ? 0 : interval + pointer->unspent_seconds;
    }
    *pointers = next;
}

/* Moves the fingertips on by the unspent time, and gives the path of each as a brush without ink. */
static void advance(HandPointer *pointer, const TrackedHand *hand, double time_scale, Stroke paths[FINGERS])
{
    const double seconds = pointer->unspent_seconds;
    const bool arrives = seconds >= pointer->seconds_to_go;
    const float share = arrives ? 1 : (float)(seconds / pointer->seconds_to_go);
    for (int finger = 0; finger < FINGERS; finger++) {
        Stroke *path = &paths[finger];
        *path = (Stroke){.seconds = (float)(seconds * time_scale), .shade = pointer->shade};
        for (int axis = 0; axis < 2; axis++) {
            const float from = pointer->tips[finger][axis], goal = hand->landmarks[tip_of(finger)][axis];
            path->from[axis] = from;
            path->to[axis] = pointer->tips[finger][axis] = arrives ? goal : from + share * (goal - from);
        }
    }
    pointer->seconds_to_go = fmax(pointer->seconds_to_go - seconds, 0);
    pointer->unspent_seconds = 0;
    const Stroke *index = &paths[FINGER_INDEX];
    pointer->shade = fmodf(pointer->shade + shade_drift * distance(index->from, index->to), 2);
}

/* The camera may see more than the frame shows, and water that is dropped beside a tank would land in it. */
static bool is_in_frame(const float position[2])
{
    return position[0] >= 0 && position[0] <= 1 && position[1] >= 0 && position[1] <= 1;
}

static void add(StrokeList *list, Stroke stroke)
{
    ASSERT(list->count < MAX_HAND_STROKES);
    if (is_in_frame(stroke.from) || is_in_frame(stroke.to)) list->strokes[list->count++] = stroke;
}

static void draw(StrokeList *list, Stroke path)
{
    path.ink = 1;
    add(list, path);
}

/* Fingertips that lie within one brush's radius push as one. */
static void push(StrokeList *list, const Stroke paths[FINGERS])
{
    const ViewPlane frame = view_plane_of(list->scene, 0);
    const double radius = list->scene->stir.radius * fmin(frame.sides[0], frame.sides[1]);
    const int first = list->count;
    for (const Stroke *path = paths; path < paths + FINGERS; path++) {
        bool is_needed = distance(path->from, path->to) > 0;
        for (const Stroke *other = list->strokes + first; other < list->strokes + list->count; other++)
            is_needed &= hypot((other->to[0] - path->to[0]) * frame.sides[0],
                               (other->to[1] - path->to[1]) * frame.sides[1]) > radius;
        if (is_needed) add(list, *path);
    }
}

/* Smoke takes a pour as a brush, so there it flows at once, and a pinch draws as if it held a pen. */
static void pinch(StrokeList *list, HandPointer *pointer, const Stroke paths[FINGERS], double seconds)
{
    Stroke stroke = paths[FINGER_INDEX];
    for (int axis = 0; axis < 2; axis++) {
        stroke.from[axis] = (stroke.from[axis] + paths[FINGER_THUMB].from[axis]) / 2;
        stroke.to[axis] = (stroke.to[axis] + paths[FINGER_THUMB].to[axis]) / 2;
    }
    if (pointer->pinched_seconds == 0) {
        stroke.tool = TOOL_DROP;
        stroke.seconds = drop_seconds;
        draw(list, stroke);
    } else if (pointer->pinched_seconds >= pour_delay || !scene_has(list->scene, FLUID_LIQUID)) {
        stroke.tool = TOOL_POUR;
        draw(list, stroke);
    }
    pointer->pinched_seconds += seconds;
}

static void step_hand(StrokeList *list, HandPointer *pointer, const TrackedHand *hand, double step_seconds)
{
    pointer->unspent_seconds += step_seconds;
    const double seconds = pointer->unspent_seconds;
    /* A pour holds water at its spout, which it must do in every step. */
    if (seconds < shortest_stroke && hand->gesture != GESTURE_PINCH) return;
    Stroke paths[FINGERS];
    advance(pointer, hand, list->scene->domain.time_scale, paths);
    switch (hand->gesture) {
    case GESTURE_POINT: draw(list, paths[FINGER_INDEX]); break;
    case GESTURE_OPEN: push(list, paths); break;
    case GESTURE_PINCH: pinch(list, pointer, paths, seconds); break;
    case GESTURE_NONE:
        /* Visitors do not know the gestures, so any hand stirs. Where hands paint walls a push would erase them, so
         * there a hand without a gesture does nothing. */
        if (list->scene->stir.tool == STIR_TOOL_BRUSH) push(list, paths);
        break;
    }
}

int hand_pointers_step(HandPointers *pointers, const Scene *scene, double time_step, Stroke *strokes, int capacity)
{
    if (pointers->silent_seconds > longest_silence) pointers->hands.count = 0;
    if (pointers->hands.count == 0) return 0;
    const double step_seconds = time_step / scene->domain.time_scale;
    pointers->silent_seconds += step_seconds;
    StrokeList list = {.scene = scene};
    for (int i = 0; i < pointers->hands.count; i++)
        step_hand(&list, &pointers->at[i], &pointers->hands.at[i], step_seconds);
    const int count = min_int(list.count, capacity);
    for (int i = 0; i < count; i++) strokes[i] = list.strokes[i];
    return count;
}
