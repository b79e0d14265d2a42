#include "core/scene/view.h"

#include <math.h>

#include "core/scene/orbit.h"
#include "core/scene/screen_shape.h"

View view_of(const Scene *scene, double width, double height)
{
    if (scene->dimensions == 3) {
        const double heights = orbit_frame_heights(&scene->orbit, width / height);
        const double widths = heights * width / (height * ORBIT_ASPECT);
        return (View){{widths, heights}, {(1 - widths) / 2, (1 - heights) / 2}};
    }
    double sides[3];
    scene_sides(scene, sides);
    double wider = width * sides[1] / (height * sides[0]); /* the picture's aspect ratio over the domain's */
    /* Rounding to whole cells must not leave a sliver of a border. */
    const double sliver = fmax(0.008, scene_takes_screen_shape(scene) ? 0.6 / scene->domain.cells : 0);
    if (scene->view.fit == FIT_STRETCH || fabs(wider - 1) < sliver) wider = 1;
    const bool same_height = (wider > 1) == (scene->view.fit == FIT_CONTAIN);
    View view = {.scale = {same_height ? wider : 1, same_height ? 1 : 1 / wider}};
    for (int axis = 0; axis < 2; axis++) view.shift[axis] = (1 - view.scale[axis]) / 2;
    return view;
}
