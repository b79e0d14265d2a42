#include "sim/shapes/uses.h"

#include "core/base/numbers.h"

bool use_at(const Scene *scene, int index, Use *use)
{
    static const char *const names[] = {"fill", "emitter", "sink", "pump", "obstacle"};
    static const Role roles[] = {ROLE_FILL, ROLE_SOURCE, ROLE_SOURCE, ROLE_SOURCE, ROLE_OBSTACLE};
    const Parts *const lists[] = {&scene->fills, &scene->emitters, &scene->sinks, &scene->pumps, &scene->obstacles};
    for (int list = 0; list < COUNT_OF(lists); index -= lists[list++]->count)
        if (index < lists[list]->count) {
            *use = (Use){&lists[list]->at[index], names[list], list < 2 && lists[list]->at[index].own_colours,
                         roles[list]};
            return true;
        }
    if (index < scene->cloud_count) *use = (Use){&scene->clouds[index].home, "particles", true, ROLE_SOURCE};
    index -= scene->cloud_count;
    if (index >= 0 && index < scene->control_count)
        *use = (Use){&scene->controls[index].target, "control", false, ROLE_TARGET};
    return index < scene->control_count;
}

bool use_blame(Use use, Error *error)
{
    error_prefix(error, "[%s%s%s]: ", use.section, use.part->name[0] ? " " : "", use.part->name);
    return false;
}

bool refuse_sdf_count(Error *error)
{
    return REFUSE(error, "a scene has at most %d images, texts and meshes", MAX_SDFS);
}

bool use_cut_out(Use use, PictureReader reader, Picture *picture, Error *error)
{
    return cutout_make(use.part, use.wants_colours, reader, picture, error) || use_blame(use, error);
}
