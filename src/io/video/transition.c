/* A front crosses the picture along its longer side. Behind it is the target, and only a narrow band mixes the two.
 *
 * - Round the front both pictures are warped to meet, so that a water's surface or a flame runs on across it.
 * - The front is bent by the pictures' difference, as in a luma key. So it runs where they are equal, and what is dense
 *   in either stays whole: the target's shapes grow from their cores, and the old ones shrink to theirs.
 * - It advances by an equal share of the difference in each frame, so no frame changes more than it must.
 *
 * All that is worked out on a grid of cells. Only the last mix is made for each pixel. */
#include "io/video/transition.h"

#include <stdlib.h>
#include <string.h>

#include "io/video/alignment.h"

enum { CELLS = 192 * 108 };

/* In lengths of the front's path. */
static const float band_width = 0.1F, warp_width = 0.9F, key_reach = 0.15F;
/* In cells. A short transition warps less, since the warp is a motion of its own. */
static const float longest_shift = 6, shift_for_each_frame = 0.1F;

struct Transition {
    int64_t frames, done;
    Alignment alignment;
    Plane colours[2][3]; /* of the picture and the target */
    Plane warped[2];
    Plane path;       /* a cell's place along the front's path, from 0 to 1 */
    Plane order;      /* the same, bent by the key */
    Plane difference; /* between the warped pictures */
    Plane progress;   /* of the warp: 0 leaves the picture as it is, and 1 the target */
    Plane share;      /* of the target in the mix */
    float ink_sign;   /* 1 for light on a dark ground, and -1 for dark on a light one */
    Picture source;
};

enum { PLANES = 13 };

static void list_planes(Transition *transition, Plane *planes[PLANES])
{
    for (int i = 0; i < 6; i++) *planes++ = &transition->colours[i / 3][i % 3];
    Plane *const others[] = {&transition->warped[0],  &transition->warped[1], &transition->path, &transition->order,
                             &transition->difference, &transition->progress,  &transition->share};
    memcpy(planes, others, sizeof others);
}

Transition *transition_create(int width, int height, int64_t frames, Error *error)
{
    const double scale = fmin(1, sqrt((double)CELLS / width / height));
    const int columns = max_int(1, (int)(scale * width)), rows = max_int(1, (int)(scale * height));
    Transition *transition = calloc(1, sizeof *transition);
    bool good = transition && alignment_init(&transition->alignment, columns, rows);
    if (good) {
        Plane *planes[PLANES];
        list_planes(transition, planes);
        for (int i = 0; good && i < PLANES; i++) good = (*planes[i] = plane_create(columns, rows)).at;
        transition->frames = frames;
        transition->source = (Picture){width, height, malloc((size_t)width * height * 4)};
    }
    if (!good || !transition->source.rgba) {
        transition_destroy(transition);
        OUT_OF_MEMORY(error);
        return NULL;
    }
    /* Upwards in an upright picture, as smoke and flames go. */
    for (int y = 0; y < rows; y++)
        for (int x = 0; x < columns; x++)
            transition->path.at[y * columns + x] =
                width >= height ? (float)x / (float)columns : 1 - (float)y / (float)rows;
    return transition;
}

void transition_destroy(Transition *transition)
{
    if (!transition) return;
    Plane *planes[PLANES];
    list_planes(transition, planes);
    for (int i = 0; i < PLANES; i++) free(planes[i]->at);
    alignment_release(&transition->alignment);
    free(transition->source.rgba);
    free(transition);
}

static float mean_of(Plane plane)
{
    double sum = 0;
    for (int i = 0; i < plane_size(plane); i++) sum += plane.at[i];
    return (float)(sum / plane_size(plane));
}

static float smoothstep(float x)
{
    return x <= 0 ? 0 : x >= 1 ? 1 : x * x * (3 - 2 * x);
}

/* Fills `passed` with a soft step over `order`, placed so that `share` of all the weight lies behind it. */
static void place_front(Plane order, Plane weight, float width, float share, Plane passed)
{
    const float wanted = share * mean_of(weight) * (float)plane_size(weight);
    float low = -2, high = 4;
    for (int step = 0; step < 20; step++) {
        const float front = (low + high) / 2;
        double sum = 0;
        for (int i = 0; i < plane_size(order); i++)
            sum += weight.at[i] * (passed.at[i] = smoothstep((front - order.at[i]) / width));
        *(sum < wanted ? &low : &high) = front;
    }
}

/* Fills `difference`, and `order` with the key: by how much the picture has more ink than the target. */
static void compare(Transition *transition)
{
    const int size = plane_size(transition->order);
    memset(transition->order.at, 0, size * sizeof(float));
    memset(transition->difference.at, 0, size * sizeof(float));
    for (int channel = 0; channel < 3; channel++) {
        for (int side = 0; side < 2; side++)
            plane_warp(transition->colours[side][channel], transition->alignment.shift, side ? 1 : -1,
                       transition->warped[side]);
        for (int i = 0; i < size; i++) {
            const float excess = transition->warped[0].at[i] - transition->warped[1].at[i];
            transition->order.at[i] += transition->ink_sign * excess;
            transition->difference.at[i] += fabsf(excess);
        }
    }
}

static void plan_frame(Transition *transition, float share)
{
    Plane order = transition->order, difference = transition->difference;
    const int size = plane_size(order);
    compare(transition);
    double squares = 1e-9, sum = 1e-6;
    for (int i = 0; i < size; i++) {
        squares += difference.at[i] * difference.at[i];
        sum += difference.at[i];
    }
    /* The key counts in differences where there are any. Every cell weighs a little, so the front never leaps. */
    const float typical = (float)(squares / sum), least = 0.1F * (float)(sum / size);
    plane_blur(order, 1);
    for (int i = 0; i < size; i++) {
        order.at[i] = transition->path.at[i] + key_reach * tanhf(order.at[i] / typical);
        difference.at[i] += least;
    }
    place_front(order, difference, band_width, share, transition->share);
    place_front(transition->path, difference, warp_width, share, transition->progress);
}

/* Adds a bilinear sample of colour times alpha, and of alpha. */
static void add_sample(const Picture *picture, float x, float y, float weight, float sum[4])
{
    const PlanePoint point = plane_point(picture->width, picture->height, x, y);
    for (int corner = 0; corner < 4; corner++) {
        const int index = point.top_left + (corner & 1 ? point.right : 0) + (corner & 2 ? point.down : 0);
        const uint8_t *pixel = picture->rgba + 4 * (size_t)index;
        const float part =
            weight * (corner & 1 ? point.x : 1 - point.x) * (corner & 2 ? point.y : 1 - point.y) * (float)pixel[3];
        for (int k = 0; k < 3; k++) sum[k] += part * (float)pixel[k];
        sum[3] += part;
    }
}

static void mix(const Transition *transition, const Picture *target, Picture *picture)
{
    const Plane *shift = transition->alignment.shift;
    const float cell[] = {(float)picture->width / (float)shift->width, (float)picture->height / (float)shift->height};
    uint8_t *pixel = picture->rgba;
    for (int row = 0; row < picture->height; row++)
        for (int column = 0; column < picture->width; column++, pixel += 4) {
            const float x = (float)column, y = (float)row;
            const PlanePoint point =
                plane_point(shift->width, shift->height, (x + 0.5F) / cell[0] - 0.5F, (y + 0.5F) / cell[1] - 0.5F);
            const float share = plane_at(transition->share, point), progress = plane_at(transition->progress, point);
            const float u = 2 * cell[0] * plane_at(shift[0], point), v = 2 * cell[1] * plane_at(shift[1], point);
            float sum[4] = {0};
            if (share < 1) add_sample(&transition->source, x - progress * u, y - progress * v, 1 - share, sum);
            if (share > 0) add_sample(target, x + (1 - progress) * u, y + (1 - progress) * v, share, sum);
            for (int k = 0; k < 3; k++) pixel[k] = sum[3] > 0 ? (uint8_t)lrintf(sum[k] / sum[3]) : 0;
            pixel[3] = (uint8_t)lrintf(sum[3]);
        }
}

void transition_draw(Transition *transition, Picture *picture, const Picture *target)
{
    if (++transition->done >= transition->frames) {
        memcpy(picture->rgba, target->rgba, picture_bytes(picture));
        return;
    }
    memcpy(transition->source.rgba, picture->rgba, picture_bytes(picture));
    plane_reduce(picture, transition->colours[0]);
    plane_reduce(target, transition->colours[1]);
    if (transition->done == 1) transition->ink_sign = mean_of(transition->colours[0][1]) < 0.5 ? 1 : -1;
    const float longest = fminf(longest_shift, shift_for_each_frame * (float)transition->frames);
    alignment_update(&transition->alignment, transition->colours,
                     longest * sqrtf((float)plane_size(transition->path) / CELLS));
    plan_frame(transition, (float)transition->done / (float)transition->frames);
    mix(transition, target, picture);
}
