#include "io/neural/flatbuffer.h"

#include <limits.h>

enum { OFFSET_SIZE = 4, VTABLE_HEADER = 4, VTABLE_ENTRY = 2 };

uint32_t flat_decode(const uint8_t *bytes, int size)
{
    uint32_t value = 0;
    for (int i = 0; i < size; i++) value |= (uint32_t)bytes[i] << 8 * i;
    return value;
}

static bool holds(FlatBuffer *buffer, uint64_t position, uint64_t size)
{
    if (position <= buffer->size && size <= buffer->size - position) return true;
    buffer->is_damaged = true;
    return false;
}

static uint32_t read_at(FlatBuffer *buffer, uint64_t position, int size)
{
    return holds(buffer, position, size) ? flat_decode(buffer->bytes + position, size) : 0;
}

/* An offset counts forward from its own position. */
static size_t follow(FlatBuffer *buffer, size_t position)
{
    const uint64_t target = (uint64_t)position + read_at(buffer, position, OFFSET_SIZE);
    return holds(buffer, target, OFFSET_SIZE) ? target : 0;
}

/* A table begins with the signed distance back to its vtable, which holds its own size and then each field's offset. */
static size_t field_position(FlatTable table, int field)
{
    if (!table.position) return 0;
    const uint64_t vtable = (int64_t)table.position - (int32_t)read_at(table.buffer, table.position, OFFSET_SIZE);
    const uint32_t entry = VTABLE_HEADER + VTABLE_ENTRY * field;
    if (entry + VTABLE_ENTRY > read_at(table.buffer, vtable, VTABLE_ENTRY)) return 0;
    const uint32_t offset = read_at(table.buffer, vtable + entry, VTABLE_ENTRY);
    return offset ? table.position + offset : 0;
}

FlatTable flat_root(FlatBuffer *buffer)
{
    return (FlatTable){buffer, follow(buffer, 0)};
}

bool flat_has(FlatTable table, int field)
{
    return field_position(table, field) != 0;
}

int32_t flat_integer(FlatTable table, int field, int size, int32_t otherwise)
{
    const size_t position = field_position(table, field);
    return position ? (int32_t)read_at(table.buffer, position, size) : otherwise;
}

FlatTable flat_table(FlatTable table, int field)
{
    const size_t position = field_position(table, field);
    return (FlatTable){table.buffer, position ? follow(table.buffer, position) : 0};
}

FlatVector flat_vector(FlatTable table, int field, int element_size)
{
    const size_t start = flat_table(table, field).position;
    const uint32_t count = start ? read_at(table.buffer, start, OFFSET_SIZE) : 0;
    if (!count || !holds(table.buffer, start + OFFSET_SIZE, (uint64_t)count * element_size) || count > INT_MAX)
        return (FlatVector){table.buffer, 0, 0};
    return (FlatVector){table.buffer, start + OFFSET_SIZE, (int)count};
}

static size_t element_position(FlatVector vector, int index)
{
    if (index >= 0 && index < vector.count) return vector.position + (size_t)index * OFFSET_SIZE;
    vector.buffer->is_damaged = true;
    return 0;
}

int32_t flat_integer_at(FlatVector vector, int index)
{
    const size_t position = element_position(vector, index);
    return position ? (int32_t)read_at(vector.buffer, position, OFFSET_SIZE) : 0;
}

FlatTable flat_table_at(FlatVector vector, int index)
{
    const size_t position = element_position(vector, index);
    return (FlatTable){vector.buffer, position ? follow(vector.buffer, position) : 0};
}
