#include "support/visitor.h"

#include <math.h>
#include <stdlib.h>

#include "core/base/numbers.h"

static const double crown = 0.06, frame_seconds = 1.0 / 30;

/* Lengths are in sizes of the visitor, from their crown. */
typedef struct {
    double from[2], to[2], radius;
} Capsule;

static const Capsule head = {{0, 0.065}, {0, 0.085}, 0.06};

static Capsule arm_of(double angle, double side)
{
    return (Capsule){{side * 0.11, 0.21}, {side * (0.11 + 0.32 * sin(angle)), 0.21 + 0.32 * cos(angle)}, 0.034};
}

static bool capsule_covers(Capsule capsule, Pose pose, double x, double y)
{
    if (pose.size == 0) return false;
    const double away[2] = {(x - 0.5) * VISITOR_WIDTH / VISITOR_HEIGHT / pose.size - capsule.from[0],
                            (y - crown) / pose.size - capsule.from[1]};
    const double way[2] = {capsule.to[0] - capsule.from[0], capsule.to[1] - capsule.from[1]};
    const double along = clamp((away[0] * way[0] + away[1] * way[1]) / (way[0] * way[0] + way[1] * way[1]), 0, 1);
    return hypot(away[0] - along * way[0], away[1] - along * way[1]) < capsule.radius;
}

bool visitor_covers(Pose pose, double x, double y)
{
    const Capsule parts[] = {head,
                             {{0, 0.1}, {0, 0.2}, 0.032},
                             {{0, 0.26}, {0, 0.48}, 0.105},
                             {{-0.055, 0.5}, {-0.075, 0.955}, 0.045},
                             {{0.055, 0.5}, {0.075, 0.955}, 0.045},
                             arm_of(0.15, -1),
                             arm_of(pose.arm, 1)};
    bool covers = false;
    for (int i = 0; i < COUNT_OF(parts) && !covers; i++) covers = capsule_covers(parts[i], pose, x, y);
    return covers;
}

Picture visitor_picture(Pose pose, int width, int height)
{
    const Picture picture = {width, height, malloc((size_t)width * height * 4)};
    for (int i = 0; i < width * height; i++) {
        const int column = i % width, row = i / width;
        const double x = (column + 0.5) / width, y = (row + 0.5) / height;
        const bool covers = visitor_covers(pose, x, y), is_face = capsule_covers(head, pose, x, y);
        uint8_t *pixel = picture.rgba + 4 * (size_t)i;
        pixel[0] = is_face ? 255 : covers ? SHIRT_RED : ROOM_GREY;
        pixel[1] = pixel[2] = is_face ? 255 : covers ? 0 : ROOM_GREY;
        pixel[3] = covers ? 255 : 0;
    }
    return picture;
}

void show_visitor(World *world, Pose pose, double seconds)
{
    const Picture picture = visitor_picture(pose, VISITOR_WIDTH, VISITOR_HEIGHT);
    const double start = world_time(world), interval = frame_seconds * world->scene->domain.time_scale;
    for (int frame = 1; frame <= lround(seconds / frame_seconds); frame++) {
        Error error;
        assert_ok(world_feed_masked_camera(world, &picture, frame_seconds, &error), error);
        while (world_time(world) + world_time_step(world) / 2 < start + frame * interval) run_steps(world, 1);
    }
    free(picture.rgba);
}
