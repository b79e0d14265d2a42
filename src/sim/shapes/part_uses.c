#include "sim/shapes/part_uses.h"

#include "core/base/numbers.h"
#include "sim/shapes/artwork.h"

bool part_use_at(const Scene *scene, int index, PartUse *use)
{
    static const char *const names[] = {"fill", "emitter", "sink", "pump", "obstacle"};
    static const PartRole roles[] = {ROLE_FILL, ROLE_SOURCE, ROLE_SOURCE, ROLE_SOURCE, ROLE_OBSTACLE};
    const Parts *const lists[] = {&scene->fills, &scene->emitters, &scene->sinks, &scene->pumps, &scene->obstacles};
    for (int list = 0; list < COUNT_OF(lists); index -= lists[list++]->count)
        if (index < lists[list]->count) {
            *use = (PartUse){&lists[list]->at[index], names[list], list < 2 && lists[list]->at[index].own_colours,
                             roles[list]};
            return true;
        }
    if (index < scene->cloud_count) *use = (PartUse){&scene->clouds[index].home, "particles", true, ROLE_SOURCE};
    index -= scene->cloud_count;
    if (index >= 0 && index < scene->control_count)
        *use = (PartUse){&scene->controls[index].target, "control", false, ROLE_TARGET};
    return index < scene->control_count;
}

bool part_use_blame(PartUse use, Error *error)
{
    error_prefix(error, "[%s%s%s]: ", use.section, use.part->name[0] ? " " : "", use.part->name);
    return false;
}

bool part_use_cut_out(PartUse use, PictureReader reader, Picture *picture, Error *error)
{
    if (use.part->heals) return artwork_make(use.part, reader, picture, error) || part_use_blame(use, error);
    return cutout_make(use.part, use.wants_colours, reader, picture, error) || part_use_blame(use, error);
}
