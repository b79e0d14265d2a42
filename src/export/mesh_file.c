#include "export/mesh_file.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/file.h"
#include "base/numbers.h"
#include "base/spelling.h"

enum {
    NORMAL_DECIMALS = 4,
    PLACE_DIGITS = 8,  /* of the largest coordinate: as many as a float has */
    LONGEST_LINE = 80, /* of an OBJ file, in bytes */
    PLY_VERTEX_BYTES = 6 * sizeof(float) + 3,
    PLY_FACE_BYTES = 1 + 3 * sizeof(uint32_t),
};

static const char *const format_names[MESH_FORMATS] = {[MESH_OBJ] = "obj", [MESH_PLY] = "ply"};

const char *mesh_format_name(MeshFormat format)
{
    return format_names[format];
}

bool mesh_format_find(const char *text, MeshFormat *format, Error *error)
{
    for (*format = 0; *format < MESH_FORMATS; ++*format)
        if (same_word(text, format_names[*format])) return true;
    return REFUSE(error, "there is no mesh format \"%s\"; use obj or ply", text);
}

/* These write at `to`, and give the place after what they wrote. */
static char *put_bytes(char *to, const void *bytes, size_t count)
{
    memcpy(to, bytes, count);
    return to + count;
}

/* As index//index, for a vertex and its normal. */
static char *put_index(char *to, uint32_t index)
{
    int count = 1;
    for (uint64_t power = 10; power <= index; power *= 10) count++;
    for (int i = count - 1; i >= 0; i--, index /= 10) to[i] = to[count + 2 + i] = (char)('0' + index % 10);
    to[count] = to[count + 1] = '/';
    return to + 2 * count + 2;
}

typedef struct {
    int decimals;
    double scale; /* 10 to that power */
} Precision;

static Precision precision_of(int decimals)
{
    return (Precision){decimals, pow(10, decimals)};
}

/* printf is slow, and obeys the locale. */
static char *put_number(char *to, float number, Precision precision)
{
    const double scaled = fabs((double)number) * precision.scale + 0.5;
    uint64_t units = (uint64_t)(int64_t)(scaled < 1e18 ? scaled : 1e18);
    if (number < 0 && units) *to++ = '-';
    int decimals = precision.decimals, digits = 1;
    for (; decimals > 0 && units % 10 == 0; decimals--) units /= 10;
    for (uint64_t power = 10; power <= units; power *= 10) digits++;
    digits = max_int(digits, decimals + 1);
    char *const end = to + digits + (decimals > 0), *at = end;
    for (int i = 0; i < decimals; i++, units /= 10) *--at = (char)('0' + units % 10);
    if (decimals > 0) *--at = '.';
    for (; at > to; units /= 10) *--at = (char)('0' + units % 10);
    return end;
}

static char *put_line(char *to, const char *word, const float numbers[3], Precision precision)
{
    while (*word) *to++ = *word++;
    for (int axis = 0; axis < 3; axis++) {
        *to++ = ' ';
        to = put_number(to, numbers[axis], precision);
    }
    *to++ = '\n';
    return to;
}

static Precision place_precision(const Mesh *mesh)
{
    float largest = 1e-9F;
    for (int i = 0; i < mesh->vertex_count; i++)
        for (int axis = 0; axis < 3; axis++) {
            const float size = fabsf(mesh->vertices[i].place[axis]);
            if (size > largest) largest = size;
        }
    return precision_of((int)clamp(PLACE_DIGITS - ceil(log10((double)largest)), 0, 17));
}

static char *put_obj(char *to, const Mesh *mesh)
{
    const Precision places = place_precision(mesh), normals = precision_of(NORMAL_DECIMALS);
    for (int i = 0; i < mesh->vertex_count; i++) to = put_line(to, "v", mesh->vertices[i].place, places);
    for (int i = 0; i < mesh->vertex_count; i++) to = put_line(to, "vn", mesh->vertices[i].normal, normals);
    for (int i = 0; i < mesh->triangle_count; i++) {
        *to++ = 'f';
        for (int corner = 0; corner < 3; corner++) {
            *to++ = ' ';
            to = put_index(to, mesh->triangles[i][corner] + 1);
        }
        *to++ = '\n';
    }
    return to;
}

/* Readers take a PLY's colour bytes as sRGB. */
static char srgb_byte(float linear)
{
    const float level = linear > 0 ? fminf(linear, 1) : 0;
    const float encoded = level <= 0.0031308F ? 12.92F * level : 1.055F * powf(level, 1 / 2.4F) - 0.055F;
    return (char)lrintf(255 * encoded);
}

static char *put_ply(char *to, const Mesh *mesh)
{
    for (int i = 0; i < mesh->vertex_count; i++) {
        const Vertex *vertex = &mesh->vertices[i];
        to = put_bytes(to, vertex->place, sizeof vertex->place);
        to = put_bytes(to, vertex->normal, sizeof vertex->normal);
        for (int channel = 0; channel < 3 && mesh->has_dye; channel++) *to++ = srgb_byte(vertex->dye[channel]);
    }
    for (int i = 0; i < mesh->triangle_count; i++) {
        *to++ = 3;
        to = put_bytes(to, mesh->triangles[i], sizeof mesh->triangles[i]);
    }
    return to;
}

static int print_header(char *to, size_t size, MeshFormat format, const Mesh *mesh)
{
    if (format == MESH_OBJ) return snprintf(to, size, "# Undine water surface: metres, y up\no water\n");
    return snprintf(to, size,
                    "ply\nformat binary_%s_endian 1.0\ncomment Undine water surface: metres, y up\n"
                    "element vertex %d\nproperty float x\nproperty float y\nproperty float z\n"
                    "property float nx\nproperty float ny\nproperty float nz\n%s"
                    "element face %d\nproperty list uchar int vertex_indices\nend_header\n",
                    __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? "little" : "big", mesh->vertex_count,
                    mesh->has_dye ? "property uchar red\nproperty uchar green\nproperty uchar blue\n" : "",
                    mesh->triangle_count);
}

bool mesh_write(const char *path, MeshFormat format, const Mesh *mesh, Error *error)
{
    const size_t vertices = (size_t)mesh->vertex_count, triangles = (size_t)mesh->triangle_count;
    const size_t most_bytes = format == MESH_OBJ ? (2 * vertices + triangles) * LONGEST_LINE
                                                 : vertices * PLY_VERTEX_BYTES + triangles * PLY_FACE_BYTES;
    char header[512], *body = malloc(most_bytes + 1);
    if (!body) return OUT_OF_MEMORY(error);
    const int header_bytes = print_header(header, sizeof header, format, mesh);
    const char *end = format == MESH_OBJ ? put_obj(body, mesh) : put_ply(body, mesh);
    const bool written = file_write(path, header, (size_t)header_bytes, body, (size_t)(end - body), error);
    free(body);
    return written;
}
