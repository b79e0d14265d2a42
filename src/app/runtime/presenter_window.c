#include "app/runtime/presenter_window.h"

static bool project(Renderer *renderer, Projector *projector, const ProjectorLayout *layout, double opacity,
                    Error *error)
{
    const Texture *picture = renderer_texture(renderer, layout->picture[0], layout->picture[1], error);
    return picture && projector_show(projector, layout, picture, opacity, error);
}

bool presenter_show(Presenter *presenter, Projector *projector, int width, int height, Error *error)
{
    const ProjectorLayout layout = projector_layout(projector, width, height);
    if (projector->shows_pattern) return projector_show_pattern(projector, &layout, error);
    /* A step since the update may have brought another world. */
    const bool is_current = presenter->renderer && renderer_world(presenter->renderer) == presenter->show->world;
    if (!is_current && !presenter_update(presenter, layout.picture[0], layout.picture[1], error)) return false;
    /* An edge blend is a factor on the signal, so it is the same before a cross-fade as after it. */
    const double share = show_fade_share(presenter->show);
    if (projector_is_needed(projector))
        return project(presenter->renderer, projector, &layout, 1, error) &&
               (!presenter->fading || project(presenter->fading, projector, &layout, share, error));
    return renderer_show(presenter->renderer, width, height, error) &&
           (!presenter->fading || renderer_show_over(presenter->fading, width, height, share, error));
}
