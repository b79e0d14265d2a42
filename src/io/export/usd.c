#include "io/export/usd.h"

#include <stdio.h>
#include <string.h>

#include "io/export/digits.h"

typedef enum { EXTENT, POINTS, VELOCITIES, NORMALS, COUNTS, INDICES, COLOURS, WIDTHS, ATTRIBUTES } UsdAttribute;

static const char *const declarations[ATTRIBUTES] = {
    "float3[] extent",        "point3f[] points",        "vector3f[] velocities",           "normal3f[] normals",
    "int[] faceVertexCounts", "int[] faceVertexIndices", "color3f[] primvars:displayColor", "float[] widths"};

static bool has(const Mesh *mesh, UsdAttribute attribute)
{
    if (attribute == VELOCITIES) return mesh->velocities != NULL;
    if (attribute == COLOURS) return mesh->has_dye;
    return attribute <= POINTS || (attribute == WIDTHS) == (mesh->radii != NULL);
}

static char *put_header(char *to, int64_t first, UsdTime time)
{
    char rate[LONGEST_NUMBER];
    *put_number(rate, time.fps, (Precision){9, 1e9}) = '\0';
    return to + sprintf(to,
                        "#usda 1.0\n(\n    defaultPrim = \"Undine\"\n    upAxis = \"Y\"\n    metersPerUnit = 1\n    "
                        "startTimeCode = %lld\n"
                        "    endTimeCode = %lld\n    timeCodesPerSecond = %s\n    framesPerSecond = %s\n)\n\ndef Xform "
                        "\"Undine\"",
                        (long long)first, (long long)time.frame, rate, rate);
}

/* Declares the prim and its attributes, and leaves its braces open. */
static char *put_prim(char *to, const Mesh *mesh)
{
    to = stpcpy(to, mesh->radii
                        ? "\n{\n    def Points \"water\"\n    {\n"
                        : "\n{\n    def Mesh \"water\"\n    {\n        uniform token subdivisionScheme = \"none\"\n");
    for (UsdAttribute attribute = 0; attribute < ATTRIBUTES; attribute++)
        if (has(mesh, attribute))
            to += sprintf(to, "        %s%s\n", declarations[attribute],
                          attribute == NORMALS || attribute >= COLOURS ? " (interpolation = \"vertex\")" : "");
    return to;
}

static char *put_item(char *to, const Mesh *mesh, UsdAttribute attribute, int index, const Precisions *digits)
{
    if (attribute == COUNTS) return stpcpy(to, "3");
    if (attribute == INDICES) return put_number(to, ((const uint32_t *)mesh->triangles)[index], digits->wholes);
    if (attribute == WIDTHS) return put_number(to, 2 * mesh->radii[index], digits->positions);
    *to++ = '(';
    if (attribute == POINTS) to = put_triple(to, mesh->vertices[index].position, ',', digits->positions);
    if (attribute == VELOCITIES) to = put_triple(to, mesh->velocities[index], ',', digits->velocities);
    if (attribute == NORMALS) to = put_triple(to, mesh->vertices[index].normal, ',', digits->normals);
    if (attribute == COLOURS) to = put_triple(to, mesh->vertices[index].dye, ',', digits->normals);
    if (attribute == EXTENT) {
        const float side = index ? 1 : -1;
        float corner[3] = {0};
        for (int i = 0; i < 3 * mesh->vertex_count; i++) {
            const float reach = side * mesh->vertices[i / 3].position[i % 3] + (mesh->radii ? mesh->radii[i / 3] : 0);
            if (i < 3 || reach > side * corner[i % 3]) corner[i % 3] = side * reach;
        }
        to = put_triple(to, corner, ',', digits->positions);
    }
    return stpcpy(to, ")");
}

char *usd_put_frame(char *to, const Mesh *mesh, UsdTime time)
{
    const Precisions digits = precisions_for(mesh);
    to = put_prim(put_header(to, time.frame, time), mesh);
    for (UsdAttribute attribute = 0; attribute < ATTRIBUTES; attribute++) {
        if (!has(mesh, attribute)) continue;
        const int count = attribute == EXTENT    ? 2
                          : attribute == COUNTS  ? mesh->triangle_count
                          : attribute == INDICES ? 3 * mesh->triangle_count
                                                 : mesh->vertex_count;
        to += sprintf(to, "        %s.timeSamples = {%lld: [", declarations[attribute], (long long)time.frame);
        for (int i = 0; i < count; i++) to = put_item(i ? stpcpy(to, ",") : to, mesh, attribute, i, &digits);
        to = stpcpy(to, "]}\n");
    }
    return stpcpy(to, "    }\n}\n");
}

void usd_print_clips(Text *text, const char *stem, const Mesh *last, UsdTime time)
{
    char part[1024];
    put_header(part, 0, time);
    text_print(text,
               "%s (\n    clips = {\n        dictionary default = {\n            string primPath = \"/Undine\"\n"
               "            asset manifestAssetPath = @./%s_0000.usd@\n            asset[] assetPaths = [",
               part, stem);
    for (long long frame = 0; frame <= time.frame; frame++)
        text_print(text, "%s@./%s_%04lld.usd@", frame ? ", " : "", stem, frame);
    for (int list = 0; list < 2; list++) {
        text_print(text, "]\n            double2[] %s = [", list ? "times" : "active");
        for (long long frame = 0; frame <= time.frame; frame++)
            text_print(text, "%s(%lld, %lld)", frame ? ", " : "", frame, frame);
    }
    put_prim(part, last);
    text_print(text, "]\n        }\n    }\n)%s    }\n}\n", part);
}
