#include "core/scene/view.h"

#include <math.h>

#include "core/scene/orbit.h"

View view_of(const Scene *scene, double width, double height)
{
    if (scene->dimensions == 3) {
        const double frames = width / (height * ORBIT_ASPECT);
        return (View){{frames, 1}, {(1 - frames) / 2, 0}};
    }
    double sides[3];
    scene_sides(scene, sides);
    double wider = width * sides[1] / (height * sides[0]); /* the picture's aspect ratio over the domain's */
    /* Rounding to whole cells must not leave a sliver of a border. */
    if (scene->view.fit == FIT_STRETCH || fabs(wider - 1) < 0.008) wider = 1;
    const bool same_height = (wider > 1) == (scene->view.fit == FIT_CONTAIN);
    View view = {.scale = {same_height ? wider : 1, same_height ? 1 : 1 / wider}};
    for (int axis = 0; axis < 2; axis++) view.shift[axis] = (1 - view.scale[axis]) / 2;
    return view;
}
