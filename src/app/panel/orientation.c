#include "app/panel/orientation.h"

#include <stdbool.h>

static void flip(Orientation orientation, float position[2])
{
    for (int axis = 0; axis < 2; axis++)
        if (orientation.flip >> axis & 1) position[axis] = 1 - position[axis];
}

static void turn_clockwise(int quarter_turns, float position[2])
{
    for (int turn = 0; turn < quarter_turns; turn++) {
        const float x = position[0];
        position[0] = 1 - position[1];
        position[1] = x;
    }
}

void orientation_from_window(Orientation orientation, float position[2])
{
    turn_clockwise((4 - orientation.quarter_turns) % 4, position);
    flip(orientation, position);
}

void orientation_to_window(Orientation orientation, float position[2])
{
    flip(orientation, position);
    turn_clockwise(orientation.quarter_turns, position);
}

GuiTransform orientation_transform(Orientation orientation, float width, float height)
{
    const bool is_sideways = orientation.quarter_turns % 2;
    GuiTransform transform = {.size = {is_sideways ? height : width, is_sideways ? width : height}};
    float origin[2] = {0, 0}, right[2] = {1, 0}, down[2] = {0, 1};
    orientation_to_window(orientation, origin);
    orientation_to_window(orientation, right);
    orientation_to_window(orientation, down);
    for (int axis = 0; axis < 2; axis++) {
        transform.rows[axis][0] = right[axis] - origin[axis];
        transform.rows[axis][1] = down[axis] - origin[axis];
        transform.rows[axis][2] = origin[axis] * transform.size[axis];
    }
    return transform;
}

Area orientation_place(Orientation orientation, const float upright[2], Area area)
{
    const GuiTransform transform = orientation_transform(orientation, upright[0], upright[1]);
    return transform_area(&transform, area);
}
