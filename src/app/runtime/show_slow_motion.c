#include "app/runtime/show_slow_motion.h"

#include "app/runtime/show_world.h"
#include "core/base/numbers.h"

void show_prepare_for_drawing(Show *show)
{
    if (show->is_drawn) world_prepare_for_drawing(show->world);
    if (show->is_drawn && show->options->shutter > 0) world_force_inbetweens(show->world);
}

bool show_has_inbetweens(const Show *show)
{
    return world_has_inbetweens(show->world);
}

bool show_is_slow(const Show *show)
{
    return world_is_slow(show->world);
}

void show_set_lead(Show *show, double seconds)
{
    show->lead = world_has_inbetweens(show->world) ? clamp(seconds, 0, show->last_step_seconds) : 0;
    if (show->fade.world && world_has_inbetweens(show->world)) show_step_fade(show);
}
