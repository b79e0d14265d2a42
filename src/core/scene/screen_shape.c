#include "core/scene/screen_shape.h"

#include "core/base/numbers.h"
#include "core/scene/places.h"

enum { FEWEST_CELLS = 2, MOST_CELLS = 1000000 }; /* as `domain.cells` allows */

/* Proportions that differ by less count as the same, so that 1366x768 is 16:9. The view hides as much (view.c). */
static const double same_shape = 0.003;

DomainSettings domain_on_screen(const Scene *scene, double aspect)
{
    DomainSettings domain = scene->domain;
    double *size = domain.size.at;
    if (!scene_takes_screen_shape(scene) || aspect == 0 || fabs(aspect * size[1] / size[0] - 1) < same_shape)
        return domain;
    const double shortest = fmin(size[0], size[1]), was_long = scene_longest_side(scene) / shortest;
    const double is_long = fmax(aspect, 1 / aspect);
    /* The short side is rounded first, since a whole cell more or less matters less along the other. */
    const double across = fmax(round(domain.cells / was_long * sqrt(fmin(was_long / is_long, 1))), FEWEST_CELLS);
    domain.cells = (int)fmin(round(across * is_long), MOST_CELLS);
    size[0] = shortest * fmax(aspect, 1);
    size[1] = shortest / fmin(aspect, 1);
    return domain;
}

void scene_fit_screen(Scene *acting)
{
    if (!scene_takes_screen_shape(acting)) return;
    const double finer = (double)acting->smoke.dye_cells / acting->domain.cells;
    acting->domain = domain_on_screen(acting, acting->screen_aspect);
    acting->smoke.dye_cells = (int)fmin(round(finer * acting->domain.cells), MOST_CELLS);
    scene_place_all(acting);
}

bool scene_is_stretched(const Scene *acting, const int cells[3], double cell_size, double stretch[3])
{
    double sides[3];
    scene_sides(acting, sides);
    bool differs = false;
    for (int axis = 0; axis < 2 && scene_takes_screen_shape(acting); axis++)
        differs |= fabs(sides[axis] - cells[axis] * cell_size) > (cell_size + scene_cell_size(acting)) / 2;
    for (int axis = 0; axis < 3; axis++)
        stretch[axis] = differs && axis < 2 ? sides[axis] / (cells[axis] * cell_size) : 1;
    return differs;
}
