/* A field in host memory. */
#pragma once

#include <stddef.h>

#include "core/base/error.h"

typedef enum {
    FIELD_VELOCITY,
    FIELD_PRESSURE,
    FIELD_TEMPERATURE,
    FIELD_DYE,
    FIELD_FILL,
    FIELD_SOLID,
    FIELD_FUEL,
    FIELD_HEIGHT, /* the height and the current belong to a sea */
    FIELD_CURRENT,
    FIELD_NAMES
} FieldName;

typedef struct {
    int dimensions, cells[3], channels;
    float *values; /* [z][y][x][channel], y up; the owner frees it */
} Field;

const char *field_name(FieldName name);
bool field_find(const char *text, FieldName *name, Error *error);

/* Allocates the values as zeros. The other members must be set first. */
bool field_allocate(Field *field, Error *error);

static inline size_t field_cell_count(const Field *field)
{
    return (size_t)field->cells[0] * (size_t)field->cells[1] * (size_t)field->cells[2];
}
