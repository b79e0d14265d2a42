/* A made-up network as plain data, and the TensorFlow Lite file that holds it. Tests may spoil it before it is written.
 */
#pragma once

#include <stdlib.h>
#include <string.h>

#include "core/base/text.h"
#include "io/neural/tflite.h"

enum { MADE_UP_TENSORS = 160, MADE_UP_OPERATORS = 64, MADE_UP_OPTIONS = 7, ABSENT = INT32_MIN };

typedef struct {
    int type, rank, shape[5], count;
    bool is_constant;
    double *values; /* a constant's, or what the plain reference computes */
} MadeUpTensor;

typedef struct {
    int code, inputs[TFLITE_MAX_OPERANDS], input_count, output;
    int options[MADE_UP_OPTIONS]; /* by field, as in the schema */
    const char *custom_name;
} MadeUpOperator;

typedef struct {
    MadeUpTensor tensors[MADE_UP_TENSORS]; /* the first is the input */
    MadeUpOperator operators[MADE_UP_OPERATORS];
    int tensor_count, operator_count, outputs[MAX_NETWORK_OUTPUTS], output_count;
    uint32_t seed;
} MadeUp;

static inline size_t put_word(Text *file, int32_t word)
{
    text_add(file, (const char *)&word, sizeof word);
    return file->length - sizeof word;
}

/* Makes the offset at `slot` point to what is written next. */
static inline void point_here(Text *file, size_t slot)
{
    const uint32_t offset = (uint32_t)(file->length - slot);
    memcpy(file->chars + slot, &offset, sizeof offset);
}

/* Every field takes four bytes. Gives the position of field 0. */
static inline size_t put_table(Text *file, size_t slot, const int *fields, int count)
{
    uint16_t vtable[10] = {sizeof vtable, (uint16_t)(4 + 4 * count)};
    for (int i = 0; i < count; i++) vtable[2 + i] = (uint16_t)(fields[i] == ABSENT ? 0 : 4 + 4 * i);
    text_add(file, (const char *)vtable, sizeof vtable);
    point_here(file, slot);
    const size_t start = put_word(file, sizeof vtable);
    text_add(file, (const char *)fields, count * sizeof *fields);
    return start + 4;
}

/* With no words, it holds slots for offsets. Gives the position of the first element. */
static inline size_t put_vector(Text *file, size_t slot, const int *words, int count)
{
    point_here(file, slot);
    const size_t start = put_word(file, count);
    for (int i = 0; i < count; i++) put_word(file, words ? words[i] : 0);
    return start + 4;
}

static inline void put_bytes(Text *file, size_t slot, const void *bytes, size_t count)
{
    point_here(file, slot);
    put_word(file, (int32_t)count);
    text_add(file, bytes, count);
}

/* Exact for the multiples of 1/256 that made-up weights are. */
static inline uint16_t half_of(float value)
{
    uint32_t bits;
    value *= 0x1p-112F;
    memcpy(&bits, &value, sizeof bits);
    return (uint16_t)((bits >> 16 & 0x8000) | (bits >> 13 & 0x7fff));
}

static inline void put_constant(Text *file, size_t slot, const MadeUpTensor *tensor)
{
    const size_t size = tensor->type == TFLITE_FLOAT16 ? 2 : 4;
    put_bytes(file, slot, "", 0);
    const int32_t length = (int32_t)(size * tensor->count);
    memcpy(file->chars + file->length - sizeof length, &length, sizeof length);
    for (int i = 0; i < tensor->count; i++) {
        const float single = (float)tensor->values[i];
        const uint16_t half = half_of(single);
        if (tensor->type == TFLITE_INT32)
            put_word(file, (int32_t)tensor->values[i]);
        else
            text_add(file, size == 2 ? (const char *)&half : (const char *)&single, size);
    }
}

static inline void put_operator(Text *file, size_t slot, size_t code_slot, const MadeUpOperator *op, int index)
{
    const size_t code = put_table(file, code_slot, (int[]){ABSENT, op->custom_name ? 0 : ABSENT, 1, op->code}, 4);
    if (op->custom_name) put_bytes(file, code + 4, op->custom_name, strlen(op->custom_name));
    const size_t fields = put_table(file, slot, (int[]){index, 0, 0, ABSENT, 0, op->custom_name ? 0 : ABSENT}, 6);
    put_vector(file, fields + 4, op->inputs, op->input_count);
    put_vector(file, fields + 8, &op->output, 1);
    put_table(file, fields + 16, op->options, MADE_UP_OPTIONS);
    if (op->custom_name) put_bytes(file, fields + 20, op->options, 3 * sizeof(int));
}

/* The caller frees its chars. Each tensor has a buffer, and each operator a code, of its own. */
static inline Text made_up_file(const MadeUp *net)
{
    Text file = {0};
    const size_t root = put_word(&file, 0);
    text_add(&file, "TFL3", 4);
    const size_t model = put_table(&file, root, (int[]){3, 0, 0, ABSENT, 0}, 5);
    const size_t codes = put_vector(&file, model + 4, NULL, net->operator_count);
    const size_t buffers = put_vector(&file, model + 16, NULL, net->tensor_count);
    const size_t graph = put_table(&file, put_vector(&file, model + 8, NULL, 1), (int[]){0, 0, 0, 0}, 4);
    const size_t tensors = put_vector(&file, graph, NULL, net->tensor_count);
    put_vector(&file, graph + 4, (int[]){0}, 1);
    put_vector(&file, graph + 8, net->outputs, net->output_count);
    const size_t operators = put_vector(&file, graph + 12, NULL, net->operator_count);
    for (int i = 0; i < net->operator_count; i++)
        put_operator(&file, operators + 4 * i, codes + 4 * i, &net->operators[i], i);
    for (int i = 0; i < net->tensor_count; i++) {
        const MadeUpTensor *tensor = &net->tensors[i];
        put_vector(&file, put_table(&file, tensors + 4 * i, (int[]){0, tensor->type, i}, 3), tensor->shape,
                   tensor->rank);
        const size_t data = put_table(&file, buffers + 4 * i, (int[]){tensor->is_constant ? 0 : ABSENT}, 1);
        if (tensor->is_constant) put_constant(&file, data, tensor);
    }
    return file;
}

static inline void made_up_free(MadeUp *net)
{
    for (int i = 0; i < net->tensor_count; i++) free(net->tensors[i].values);
    free(net);
}
