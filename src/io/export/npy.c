#include "io/export/npy.h"

#include <stdio.h>
#include <string.h>

#include "core/base/assert.h"
#include "core/base/file.h"

enum { PREAMBLE_BYTES = 10 };

void npy_header(const Field *field, char header[NPY_HEADER_BYTES])
{
    static const char preamble[PREAMBLE_BYTES] = {
        '\x93', 'N', 'U', 'M', 'P', 'Y', 1, 0, NPY_HEADER_BYTES - PREAMBLE_BYTES, 0};
    memcpy(header, preamble, sizeof preamble);
    char depth[16] = "", channels[16] = "";
    if (field->dimensions == 3) snprintf(depth, sizeof depth, "%d, ", field->cells[2]);
    if (field->channels > 1) snprintf(channels, sizeof channels, ", %d", field->channels);
    const int length = PREAMBLE_BYTES + snprintf(header + PREAMBLE_BYTES, NPY_HEADER_BYTES - PREAMBLE_BYTES,
                                                 "{'descr': '%cf4', 'fortran_order': False, 'shape': (%s%d, %d%s), }",
                                                 __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? '<' : '>', depth,
                                                 field->cells[1], field->cells[0], channels);
    ASSERT(length < NPY_HEADER_BYTES);
    memset(header + length, ' ', (size_t)(NPY_HEADER_BYTES - length));
    header[NPY_HEADER_BYTES - 1] = '\n';
}

bool npy_write(const char *path, const Field *field, Error *error)
{
    char header[NPY_HEADER_BYTES];
    npy_header(field, header);
    return file_write(path, header, sizeof header, field->values,
                      field_cell_count(field) * (size_t)field->channels * sizeof(float), error);
}
