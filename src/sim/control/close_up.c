#include "sim/control/close_up.h"

#include <stdlib.h>

#include "core/base/numbers.h"

static const float most_zoom = 9, height_share = 0.94F;
static const float loyalty = 1.6F;    /* times the height that another needs to take over */
static const float following = 0.06F; /* s */

typedef struct {
    int count, low[2], high[2];
    double sum_x;
} Region;

/* Takes the texels that it finds out of `inside`. */
static Region flood(uint8_t *inside, int *stack, int width, int height, int first)
{
    Region region = {0, {width, height}, {0, 0}, 0};
    inside[stack[0] = first] = 0;
    for (int top = 1; top > 0; region.count++) {
        const int at = stack[--top], position[2] = {at % width, at / width};
        region.sum_x += position[0] + 0.5;
        for (int side = 0; side < 4; side++) {
            const int axis = side / 2, step = side % 2 ? 1 : -1, next = at + step * (axis ? width : 1);
            region.low[axis] = min_int(region.low[axis], position[axis]);
            region.high[axis] = max_int(region.high[axis], position[axis] + 1);
            if (position[axis] + step >= 0 && position[axis] + step < (axis ? height : width) && inside[next])
                inside[stack[top++] = next] = 0;
        }
    }
    return region;
}

static bool is_near(Stance a, Stance b)
{
    return hypotf(a.middle - b.middle, a.foot - b.foot) < 0.5F * fmaxf(a.height, b.height) && b.height > 0;
}

static bool look(CloseUp *close_up, const Sdf *outline, Error *error)
{
    const int width = outline->picture.width, height = outline->picture.height, count = width * height;
    uint8_t *inside = calloc((size_t)count, 1);
    int *stack = malloc((size_t)count * sizeof *stack);
    const bool good = (inside && stack) || OUT_OF_MEMORY(error);
    for (int i = 0; good && i < count; i++) inside[i] = outline->texels[i] < 0;
    const Stance before = close_up->seen;
    float best = close_up->seen.height = 0;
    for (int i = 0; good && i < count; i++) {
        if (!inside[i]) continue;
        const Region region = flood(inside, stack, width, height, i);
        const Stance stance = {(float)(region.sum_x / region.count), (float)region.low[1],
                               (float)(region.high[1] - region.low[1])};
        /* People who merge into one wide region are hard to know, so an upright one counts for more. */
        const float upright = fminf(0.5F * stance.height / (float)(region.high[0] - region.low[0]), 1);
        const float score = stance.height * upright * (is_near(stance, before) ? loyalty : 1);
        if (score > best) best = score, close_up->seen = stance;
    }
    free(inside);
    free(stack);
    return good;
}

bool close_up_frame(CloseUp *close_up, const Sdf *outline, const Shape *room, double zooming, double seconds,
                    Shape *shape, Error *error)
{
    if (close_up->changes != outline->changes && !look(close_up, outline, error)) return false;
    close_up->changes = outline->changes;
    const Stance seen = close_up->seen;
    Stance *shown = &close_up->shown;
    if (seen.height == 0) return shown->height = 0, true;
    if (!is_near(seen, *shown)) *shown = seen;
    const float before = shown->middle;
    const float quickly = (float)-expm1(-seconds / following), slowly = (float)-expm1(-seconds / zooming);
    *shown = (Stance){glm_lerp(shown->middle, seen.middle, quickly), glm_lerp(shown->foot, seen.foot, quickly),
                      glm_lerp(shown->height, seen.height, slowly)};

    const float width = (float)outline->picture.width, height = (float)outline->picture.height;
    const float plain = 2 * room->half_sides[1] / height;
    const float texel = fminf(height_share * 2 * room->half_sides[1] / shown->height, most_zoom * plain);
    /* The visitor keeps their place across the picture. */
    const float across = 1.6F * room->half_sides[0] / width,
                middle = room->centre[0] + across * (shown->middle - width / 2);
    if (seconds > 0) shape->velocity[0] += across * (shown->middle - before) / (float)seconds;
    shape->half_sides[0] = texel * width / 2;
    shape->half_sides[1] = texel * height / 2;
    shape->centre[0] = middle + texel * (width / 2 - shown->middle);
    shape->centre[1] = room->centre[1] - room->half_sides[1] + texel * (height / 2 - shown->foot);
    return true;
}
