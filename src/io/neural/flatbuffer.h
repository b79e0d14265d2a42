/* Reads a FlatBuffer that may be damaged. A read outside the buffer gives zero and marks the buffer, so a series of
 * reads is checked once. Fields are numbered as in the schema, from 0. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    const uint8_t *bytes;
    size_t size;
    bool is_damaged;
} FlatBuffer;

/* A position of 0 is an absent table, all of whose fields are absent. */
typedef struct {
    FlatBuffer *buffer;
    size_t position;
} FlatTable;

/* All its elements lie inside the buffer. An absent vector is empty. */
typedef struct {
    FlatBuffer *buffer;
    size_t position;
    int count;
} FlatVector;

FlatTable flat_root(FlatBuffer *buffer);
bool flat_has(FlatTable table, int field);
/* A field of 1 or 4 bytes, or `otherwise` if it is absent. */
int32_t flat_integer(FlatTable table, int field, int size, int32_t otherwise);
FlatTable flat_table(FlatTable table, int field);
FlatVector flat_vector(FlatTable table, int field, int element_size);

/* For vectors with elements of 4 bytes. An index outside the vector counts as damage. */
int32_t flat_integer_at(FlatVector vector, int index);
FlatTable flat_table_at(FlatVector vector, int index);

/* Little-endian, at any alignment. */
uint32_t flat_decode(const uint8_t *bytes, int size);

static inline const uint8_t *flat_bytes(FlatVector vector)
{
    return vector.buffer->bytes + vector.position;
}
