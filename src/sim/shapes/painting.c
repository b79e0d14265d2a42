/* Obstacles that a visitor paints with the pointer. They share one alpha canvas over the domain, which becomes an
 * SDF. */
#include <stdlib.h>

#include "core/base/numbers.h"
#include "sim/shapes/device_sdf.h"
#include "sim/shapes/shapes.h"

enum { LONGEST_SIDE = 640 };

void shapes_clear_painting(Shapes *shapes)
{
    Sdf *painting = &shapes->sdfs[SDF_PAINTING];
    painting->is_stale |= painting->picture.rgba != NULL;
    free(painting->picture.rgba);
    painting->picture = (Picture){0};
    device_sdf_destroy(painting, shapes->compute);
}

static bool ensure_canvas(Shapes *shapes, Error *error)
{
    Sdf *painting = &shapes->sdfs[SDF_PAINTING];
    if (painting->picture.rgba) return true;
    if (!device_sdf_create(painting, error)) return false;
    int sides[3];
    scene_cells(shapes->scene, LONGEST_SIDE, sides);
    uint8_t *pixels = calloc((size_t)sides[0] * (size_t)sides[1], 4);
    if (!pixels) return OUT_OF_MEMORY(error);
    painting->picture = (Picture){sides[0], sides[1], pixels};
    device_sdf_touch_rows(painting, 0, sides[1]);
    return true;
}

bool shapes_replace_painting(Shapes *shapes, const Picture *picture, Error *error)
{
    Sdf *painting = &shapes->sdfs[SDF_PAINTING];
    if (!ensure_canvas(shapes, error)) return false;
    const int width = painting->picture.width, height = painting->picture.height;
    uint8_t *alpha = painting->picture.rgba + 3;
    device_sdf_touch_rows(painting, 0, height);
    for (int y = 0; y < height; y++)
        for (int x = 0; x < width; x++, alpha += 4) {
            const uint8_t next =
                picture->rgba[4 * (y * picture->height / height * picture->width + x * picture->width / width) + 3];
            painting->is_stale |= next != *alpha;
            *alpha = next;
        }
    return true;
}

static double distance_to_segment(double x, double y, const double start[2], const double direction[2])
{
    x -= start[0];
    y -= start[1];
    const double along = clamp((x * direction[0] + y * direction[1]) /
                                   (direction[0] * direction[0] + direction[1] * direction[1] + 1e-12),
                               0, 1);
    return hypot(x - along * direction[0], y - along * direction[1]);
}

bool shapes_paint(Shapes *shapes, const float from[2], const float to[2], double radius, bool erases, Error *error)
{
    Sdf *painting = &shapes->sdfs[SDF_PAINTING];
    Picture *picture = &painting->picture;
    if (!picture->rgba && erases) return true;
    if (!ensure_canvas(shapes, error)) return false;
    const int sides[2] = {picture->width, picture->height};
    radius = fmax(radius * min_int(sides[0], sides[1]), 1.5);
    double start[2], direction[2];
    int low[2], high[2];
    for (int axis = 0; axis < 2; axis++) {
        start[axis] = (double)from[axis] * sides[axis];
        direction[axis] = (double)to[axis] * sides[axis] - start[axis];
        low[axis] = (int)clamp(start[axis] + fmin(direction[axis], 0) - radius - 1, 0, sides[axis]);
        high[axis] = (int)clamp(start[axis] + fmax(direction[axis], 0) + radius + 2, 0, sides[axis]);
    }
    device_sdf_touch_rows(painting, low[1], high[1]);
    for (int y = low[1]; y < high[1]; y++)
        for (int x = low[0]; x < high[0]; x++) {
            uint8_t *alpha = picture->rgba + 4 * (y * picture->width + x) + 3;
            const int coverage =
                (int)(255 * clamp(radius + 0.5 - distance_to_segment(x + 0.5, y + 0.5, start, direction), 0, 1));
            const int next = erases ? min_int(*alpha, 255 - coverage) : max_int(*alpha, coverage);
            painting->is_stale |= next != *alpha;
            *alpha = (uint8_t)next;
        }
    return true;
}
