#include "io/export/mesh_file.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/assert.h"
#include "core/base/file.h"
#include "core/base/spelling.h"
#include "io/export/digits.h"

enum { NUMBERS_FOR_VERTEX = 15, BYTES_FOR_TRIANGLE = 80, LONGEST_FRAME = 2048 }; /* the most that any format takes */

static const char *const format_names[MESH_FORMATS] = {"obj", "ply", "geo", "usd"};

const char *mesh_format_name(MeshFormat format)
{
    ASSERT(format < MESH_FORMATS);
    return format_names[format];
}

bool mesh_format_find(const char *text, MeshFormat *format, Error *error)
{
    for (*format = 0; *format < MESH_FORMATS; ++*format)
        if (same_word(text, format_names[*format])) return true;
    return REFUSE(error, "there is no mesh format \"%s\"; use usd, ply, obj or geo", text);
}

/* Each put_ function writes at `to`, and returns the end of what it wrote. */
static char *put_bytes(char *to, const void *bytes, size_t count)
{
    memcpy(to, bytes, count);
    return to + count;
}

/* Writes OBJ's index//index, which names a vertex and its normal. */
static char *put_index(char *to, uint32_t index)
{
    int count = 1;
    for (uint64_t power = 10; power <= index; power *= 10) count++;
    for (int i = count - 1; i >= 0; i--, index /= 10) to[i] = to[count + 2 + i] = (char)('0' + index % 10);
    to[count] = to[count + 1] = '/';
    return to + 2 * count + 2;
}

static char *put_line(char *to, const char *word, const float numbers[3], Precision precision)
{
    to = put_triple(stpcpy(to, word), numbers, ' ', precision);
    *to++ = '\n';
    return to;
}

static char *put_obj(char *to, const Mesh *mesh)
{
    const Precisions digits = precisions_for(mesh);
    to = stpcpy(to, "# Undine water surface: metres, y up\no water\n");
    for (int i = 0; i < mesh->vertex_count; i++) to = put_line(to, "v ", mesh->vertices[i].position, digits.positions);
    for (int i = 0; i < mesh->vertex_count && !mesh->radii; i++)
        to = put_line(to, "vn ", mesh->vertices[i].normal, digits.normals);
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
    to += sprintf(to,
                  "ply\nformat binary_%s_endian 1.0\ncomment Undine water surface: metres, y up\n"
                  "element vertex %d\nproperty float x\nproperty float y\nproperty float z\n%s%s%s"
                  "element face %d\nproperty list uchar int vertex_indices\nend_header\n",
                  __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? "little" : "big", mesh->vertex_count,
                  mesh->radii ? "property float radius\n" : "property float nx\nproperty float ny\nproperty float nz\n",
                  mesh->has_dye ? "property uchar red\nproperty uchar green\nproperty uchar blue\n" : "",
                  mesh->velocities ? "property float vx\nproperty float vy\nproperty float vz\n" : "",
                  mesh->triangle_count);
    for (int i = 0; i < mesh->vertex_count; i++) {
        const Vertex *vertex = &mesh->vertices[i];
        to = put_bytes(to, vertex->position, sizeof vertex->position);
        to = mesh->radii ? put_bytes(to, mesh->radii + i, sizeof(float))
                         : put_bytes(to, vertex->normal, sizeof vertex->normal);
        for (int channel = 0; channel < 3 && mesh->has_dye; channel++) *to++ = srgb_byte(vertex->dye[channel]);
        if (mesh->velocities) to = put_bytes(to, mesh->velocities[i], sizeof mesh->velocities[i]);
    }
    for (int i = 0; i < mesh->triangle_count; i++) {
        *to++ = 3;
        to = put_bytes(to, mesh->triangles[i], sizeof mesh->triangles[i]);
    }
    return to;
}

/* Houdini's classic text format, whose faces run clockwise. */
static char *put_geo(char *to, const Mesh *mesh)
{
    const Precisions digits = precisions_for(mesh);
    to += sprintf(to,
                  "PGEOMETRY V2\nNPoints %d NPrims %d\nNPointGroups 0 NPrimGroups 0\n"
                  "NPointAttrib %d NVertexAttrib 0 NPrimAttrib 0 NAttrib 0\nPointAttrib\n%s%s%s",
                  mesh->vertex_count, mesh->triangle_count, 1 + !!mesh->velocities + mesh->has_dye,
                  mesh->radii ? "pscale 1 float 0\n" : "N 3 vector 0 0 0\n",
                  mesh->velocities ? "v 3 vector 0 0 0\n" : "", mesh->has_dye ? "Cd 3 float 0 0 0\n" : "");
    for (int i = 0; i < mesh->vertex_count; i++) {
        const Vertex *vertex = &mesh->vertices[i];
        to = stpcpy(put_triple(to, vertex->position, ' ', digits.positions), " 1 (");
        to = mesh->radii ? put_number(to, mesh->radii[i], digits.positions)
                         : put_triple(to, vertex->normal, ' ', digits.normals);
        if (mesh->velocities) to = put_triple(stpcpy(to, " "), mesh->velocities[i], ' ', digits.velocities);
        if (mesh->has_dye) to = put_triple(stpcpy(to, " "), vertex->dye, ' ', digits.normals);
        to = stpcpy(to, ")\n");
    }
    for (int i = 0; i < mesh->triangle_count; i++) {
        to = stpcpy(to, "Poly 3 <");
        for (int corner = 2; corner >= 0; corner--)
            to = put_number(stpcpy(to, " "), mesh->triangles[i][corner], digits.wholes);
        *to++ = '\n';
    }
    return stpcpy(to, "beginExtra\nendExtra\n");
}

bool mesh_write_frame(const char *path, MeshFormat format, const Mesh *mesh, UsdTime time, Error *error)
{
    char *body = malloc((size_t)mesh->vertex_count * NUMBERS_FOR_VERTEX * LONGEST_NUMBER +
                        (size_t)mesh->triangle_count * BYTES_FOR_TRIANGLE + LONGEST_FRAME);
    if (!body) return OUT_OF_MEMORY(error);
    static char *(*const writers[MESH_FORMATS])(char *, const Mesh *) = {
        [MESH_OBJ] = put_obj, [MESH_PLY] = put_ply, [MESH_GEO] = put_geo};
    const char *end = format == MESH_USD ? usd_put_frame(body, mesh, time) : writers[format](body, mesh);
    const bool written = file_write(path, NULL, 0, body, (size_t)(end - body), error);
    free(body);
    return written;
}

bool mesh_write(const char *path, MeshFormat format, const Mesh *mesh, Error *error)
{
    return mesh_write_frame(path, format, mesh, (UsdTime){0, 24}, error);
}
