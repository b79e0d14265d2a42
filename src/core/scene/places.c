#include "core/scene/places.h"

#include <math.h>

#include "core/scene/sections.h"

static const double least_length = 1e-9; /* m */

/* False if there was nothing to do. */
static bool apply_shares(const Scene *scene, const Parameter *parameter, void *value, PlacementForm *form)
{
    if (parameter->type < TYPE_VECTOR || parameter->type > TYPE_CYLINDER || !placement_has_shares(value)) return false;
    *form = parameter_placement(parameter, ((const Numbers *)value)->count);
    placement_apply(value, *form, scene->domain.size.at);
    return true;
}

void scene_place(const Scene *scene, const Parameter *parameter, void *value)
{
    PlacementForm form;
    if (!apply_shares(scene, parameter, value, &form)) return;
    double *at = ((Numbers *)value)->at;
    for (int i = form.coordinates; i < form.count; i++) at[i] = fmax(at[i], least_length);
    for (int low = 0, high = form.dimensions; high < form.coordinates; low++, high++)
        if (at[low] > at[high]) at[low] = at[high] = (at[low] + at[high]) / 2;
}

/* With `entries`, it refuses what scene_place would mend. */
static bool place_each(Scene *scene, const Entries *entries, Error *error)
{
    for (const Section *section = sections; section->name; section++)
        for (int index = 0; index < section_count(section, scene); index++) {
            char *member = section_member(section, scene, index);
            for (const Parameter *key = section->parameters; key->name; key++) {
                PlacementForm form;
                void *value = member + key->offset;
                if (!entries)
                    scene_place(scene, key, value);
                else if (apply_shares(scene, key, value, &form) && !parameter_check_form(key, value, error))
                    return entries_blame_key(entries, section->name, section->capacity ? member : "", key->name, error);
            }
        }
    return true;
}

void scene_place_all(Scene *scene)
{
    place_each(scene, NULL, NULL);
}

bool scene_resolve_places(Scene *scene, const Entries *entries, Error *error)
{
    return place_each(scene, entries, error);
}
