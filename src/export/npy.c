#include "export/npy.h"

#include <stdio.h>
#include <string.h>

#include "base/file.h"

enum { HEADER_BYTES = 128, PREAMBLE_BYTES = 10 };

bool npy_write(const char *path, const Field *field, Error *error)
{
    char header[HEADER_BYTES] = {'\x93', 'N', 'U', 'M', 'P', 'Y', 1, 0, HEADER_BYTES - PREAMBLE_BYTES, 0};
    char depth[16] = "", channels[16] = "";
    if (field->dimensions == 3) snprintf(depth, sizeof depth, "%d, ", field->cells[2]);
    if (field->channels > 1) snprintf(channels, sizeof channels, ", %d", field->channels);
    const int length = PREAMBLE_BYTES + snprintf(header + PREAMBLE_BYTES, HEADER_BYTES - PREAMBLE_BYTES,
                                                 "{'descr': '%cf4', 'fortran_order': False, 'shape': (%s%d, %d%s), }",
                                                 __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? '<' : '>', depth,
                                                 field->cells[1], field->cells[0], channels);
    memset(header + length, ' ', (size_t)(HEADER_BYTES - length));
    header[HEADER_BYTES - 1] = '\n';
    return file_write(path, header, sizeof header, field->values,
                      field_cell_count(field) * (size_t)field->channels * sizeof(float), error);
}
