#include "core/base/field.h"

#include <stdlib.h>

#include "core/base/assert.h"
#include "core/base/spelling.h"

const char *field_name(FieldName name)
{
    static const char *const names[FIELD_NAMES] = {"velocity", "pressure", "temperature", "dye",    "fill",
                                                   "solid",    "fuel",     "height",      "current"};
    ASSERT(name < FIELD_NAMES);
    return names[name];
}

bool field_find(const char *text, FieldName *name, Error *error)
{
    for (*name = 0; *name < FIELD_NAMES; (*name)++)
        if (same_word(text, field_name(*name))) return true;
    Spelling spelling = {.typed = text};
    for (FieldName known = 0; known < FIELD_NAMES; known++) spelling_offer(&spelling, field_name(known));
    return REFUSE(error, "there is no field \"%s\"; did you mean \"%s\"?", text, spelling.nearest);
}

bool field_allocate(Field *field, Error *error)
{
    field->values = calloc(field_cell_count(field) * (size_t)field->channels, sizeof(float));
    return field->values || OUT_OF_MEMORY(error);
}
