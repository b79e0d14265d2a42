#include "core/scene/blend.h"

#include <math.h>
#include <string.h>

#include "core/base/assert.h"
#include "core/scene/places.h"

typedef union {
    double number;
    int whole;
    Numbers numbers;
    Gradient gradient;
    char text[PATH_SIZE];
} BlendValue;

static bool read_value(const Parameter *parameter, const char *text, int dimensions, BlendValue *value, Error *error)
{
    Parameter alone = *parameter;
    alone.offset = 0;
    alone.fallback = ""; /* refuses "auto" and "none", which cannot be interpolated */
    return parameter_parse(&alone, text, dimensions, value, error);
}

static void mix_gradients(Gradient *from, const Gradient *to, double share)
{
    Gradient mixed = {.count = MAX_STOPS};
    for (int stop = 0; stop < MAX_STOPS; stop++) {
        float first[3], second[3];
        mixed.stops[stop][0] = (double)stop / (MAX_STOPS - 1);
        gradient_colour(from, mixed.stops[stop][0], first);
        gradient_colour(to, mixed.stops[stop][0], second);
        for (int k = 0; k < 3; k++) mixed.stops[stop][1 + k] = first[k] + share * (second[k] - first[k]);
    }
    *from = mixed;
}

static void mix(ParameterType type, BlendValue *from, const BlendValue *to, double share)
{
    if (type == TYPE_NUMBER) from->number += share * (to->number - from->number);
    if (type == TYPE_INTEGER) from->whole = (int)lround(from->whole + share * (to->whole - from->whole));
    if (type == TYPE_GRADIENT && share > 0) mix_gradients(&from->gradient, &to->gradient, share);
    for (int i = 0; type >= TYPE_SIZE && type <= TYPE_RANGE && i < from->numbers.count; i++) {
        from->numbers.at[i] += share * (to->numbers.at[i] - from->numbers.at[i]);
        from->numbers.percents[i] += share * (to->numbers.percents[i] - from->numbers.percents[i]);
    }
    if (type == TYPE_RANGE && (float)from->numbers.at[0] == (float)from->numbers.at[1]) from->numbers = to->numbers;
}

bool blend_find(const Scene *scene, const char *name, const char *use, Address *address, Error *error)
{
    if (!name[0]) return REFUSE(error, "say which parameter changes, as in \"parameter = view.bloom\"");
    if (!scene_find(scene, name, address, error)) return false;
    return address_may_blend(*address) ||
           REFUSE(error, "%s cannot %s: it cannot change while the scene runs", name, use);
}

bool blend_fits(const Parameter *parameter, const char *text, int dimensions, Error *error)
{
    BlendValue value;
    return read_value(parameter, text, dimensions, &value, error);
}

void blend_set(Scene *scene, Address address, const char *from, const char *to, double share)
{
    ASSERT(address_may_blend(address));
    Error never;
    BlendValue value, next;
    const Parameter *parameter = address.parameter;
    if (!read_value(parameter, from, scene->dimensions, &value, &never)) return;
    if (share > 0 && read_value(parameter, to, scene->dimensions, &next, &never))
        mix(parameter->type, &value, &next, share);
    scene_place(scene, parameter, &value);
    memcpy((char *)scene + address.member_offset + parameter->offset, &value, parameter_size(parameter));
}

bool blend_names(const Scene *scene, const char *name, const void *value)
{
    Error never;
    Address address;
    return scene_find(scene, name, &address, &never) &&
           (const char *)scene + address.member_offset + address.parameter->offset == value;
}
