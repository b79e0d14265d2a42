/* `domain.shape = screen`: a 2D domain that takes the proportions of the picture. */
#pragma once

#include "core/scene/scene.h"

#define WIDEST_SCREEN 100.0 /* as an aspect; the narrowest is its inverse */

static inline bool screen_aspect_is_valid(double aspect)
{
    return aspect == 0 || (aspect >= 1 / WIDEST_SCREEN && aspect <= WIDEST_SCREEN);
}

static inline bool scene_takes_screen_shape(const Scene *scene)
{
    return scene->domain.shape == SHAPE_SCREEN && scene->dimensions == 2;
}

/* The domain on a screen of this width over height. Its shortest side stays, so what is given in metres keeps its size
 * in the picture. It has as many cells as before, or fewer where they would be finer, so the time step still holds. */
DomainSettings domain_on_screen(const Scene *scene, double aspect);

/* Gives a copy of a scene that domain for its `screen_aspect`, with its dye's grid and its places to match. */
void scene_fit_screen(Scene *acting);

/* Whether the acting scene's domain has other proportions than a grid of these cells, beyond rounding. `stretch` gets
 * its sides over that grid's; if not, ones. */
bool scene_is_stretched(const Scene *acting, const int cells[3], double cell_size, double stretch[3]);
