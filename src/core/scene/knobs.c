#include "core/scene/knobs.h"

#include "core/scene/blend.h"

// clang-format off
const Parameter knob_keys[] = {
    {KEY("parameter", Knob, parameter), TYPE_TEXT, "", 0, ADDRESS_SIZE, "", LIVE,
     "A live parameter, named as after `--set`.", NULL},
    {KEY("range", Knob, range), TYPE_RANGE, "auto", -FAR, FAR, "", LIVE,
     "The ends of a number's slider. Auto takes the panel's own.", NULL},
    {0},
};
// clang-format on

bool knobs_resolve(Scene *scene, const Entries *entries, Error *error)
{
    for (const Knob *knob = scene->knobs; knob < scene->knobs + scene->knob_count; knob++) {
        Address address;
        if (!blend_find(scene, knob->parameter, "be a knob", &address, error))
            return entries_blame_key(entries, "knob", knob->name, "parameter", error);
    }
    return true;
}
