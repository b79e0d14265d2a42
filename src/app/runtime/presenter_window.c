#include "app/runtime/presenter_window.h"

static bool project(Renderer *renderer, Projector *projector, int width, int height, double opacity, Error *error)
{
    const Texture *picture = renderer_texture(renderer, projector->is_sideways ? height : width,
                                              projector->is_sideways ? width : height, error);
    return picture && projector_show(projector, picture, width, height, opacity, error);
}

bool presenter_show(Presenter *presenter, Projector *projector, int width, int height, Error *error)
{
    /* A step since the update may have brought another world. */
    const bool is_current = presenter->renderer && renderer_world(presenter->renderer) == presenter->show->world;
    const bool is_sideways = projector->is_sideways;
    if (!is_current && !presenter_update(presenter, is_sideways ? height : width, is_sideways ? width : height, error))
        return false;
    const double share = show_fade_share(presenter->show);
    if (projector->is_active)
        return project(presenter->renderer, projector, width, height, 1, error) &&
               (!presenter->fading || project(presenter->fading, projector, width, height, share, error));
    return renderer_show(presenter->renderer, width, height, error) &&
           (!presenter->fading || renderer_show_over(presenter->fading, width, height, share, error));
}
