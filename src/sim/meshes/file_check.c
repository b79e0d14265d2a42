/* Finds truncated, oversized and faceless mesh files before they are parsed. Assimp would miss these faults, call them
 * damage, or find them only after reading the whole file. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/numbers.h"
#include "sim/meshes/importers.h"

enum { STL_HEADER = 84, STL_TRIANGLE = 50 }; /* bytes */

bool model_refuse_faceless(Error *error)
{
    return REFUSE(error, "it has no faces; export a surface, since points and lines give no shape");
}

static bool check_count(double triangles, Error *error)
{
    if (triangles == 0) return model_refuse_faceless(error);
    return triangles <= MOST_TRIANGLES ||
           REFUSE(error, "it has %.0f triangles or more, and the limit is %d; simplify it", triangles, MOST_TRIANGLES);
}

static bool refuse_truncated(const char *how, Error *error)
{
    return REFUSE(error, "it is cut off: %s; copy or export it again", how);
}

static double read_unsigned(const char *bytes, int count, bool is_big_endian)
{
    double value = 0;
    for (int i = 0; i < count; i++) value = 256 * value + (unsigned char)bytes[is_big_endian ? i : count - 1 - i];
    return value;
}

static double count_of(const char *word, const char *text)
{
    double count = 0;
    for (; (text = strstr(text, word)); text++) count++;
    return count;
}

static bool check_stl(const char *bytes, size_t size, Error *error)
{
    if (strlen(bytes) == size && strncmp(bytes + strspn(bytes, " \t\r\n"), "solid", 5) == 0)
        return (count_of("endsolid", bytes + size - min_int((int)size, 1024)) > 0 ||
                refuse_truncated("it does not end with \"endsolid\"", error)) &&
               check_count(count_of("vertex", bytes) / 3, error);
    if (size < STL_HEADER) return refuse_truncated("it is shorter than a header", error);
    const double count = read_unsigned(bytes + STL_HEADER - 4, 4, false);
    return ((double)size >= STL_HEADER + STL_TRIANGLE * count ||
            refuse_truncated("it has fewer triangles than its header says", error)) &&
           check_count(count, error);
}

static int words_in(const char *line)
{
    int count = 0;
    for (; *(line += strspn(line, " \t\r")) && *line != '\n'; count++) line += strcspn(line, " \t\r\n");
    return count;
}

static bool check_obj(const char *text, Error *error)
{
    const char *last = strrchr(text, '\n');
    last = last ? last + 1 : text;
    if (strchr("vf", *last) && strchr(" \t", last[!!*last]) && *last && words_in(last) < 4)
        return refuse_truncated("its last line is not whole", error);
    double count = 0;
    for (const char *line = text; line && count <= MOST_TRIANGLES; line = strchr(line, '\n')) {
        line += strspn(line, " \t\n");
        if (*line == 'f') count += max_int(words_in(line) - 3, 1);
    }
    return check_count(count, error);
}

/* Sizes are in bytes. `count_size` is that of a list's length, and 0 unless the property is a list. */
typedef struct {
    int count_size, size;
} PlyProperty;

typedef struct {
    double count;
    int property_count;
} PlyElement;

typedef struct {
    PlyElement *elements;
    PlyProperty *properties; /* those of each element in turn */
    int element_count, property_count;
} PlyHeader;

static int size_of_type(const char *type)
{
    return strstr(type, "char") || strchr(type, '8')      ? 1
           : strstr(type, "short") || strstr(type, "16")  ? 2
           : strstr(type, "double") || strstr(type, "64") ? 8
                                                          : 4;
}

/* The caller frees the header's two arrays, also after a failure. */
static bool read_ply_header(const char *text, const char *end, PlyHeader *header, Error *error)
{
    size_t lines = 1;
    for (const char *at = text; at < end; at++) lines += *at == '\n';
    header->elements = calloc(lines, sizeof *header->elements);
    header->properties = calloc(lines, sizeof *header->properties);
    if (!header->elements || !header->properties) return OUT_OF_MEMORY(error);
    double faces = 0;
    for (const char *line = text; line && line < end; line = strchr(line + 1, '\n')) {
        char words[3][32];
        if (sscanf(line, " element %31s %31s", words[0], words[1]) == 2) {
            const double count = strtod(words[1], NULL);
            if (strcasecmp(words[0], "face") == 0 || strcasecmp(words[0], "tristrips") == 0) faces += count;
            header->elements[header->element_count++].count = count;
        } else if (sscanf(line, " property %31s %31s %31s", words[0], words[1], words[2]) == 3) {
            const bool is_list = strcmp(words[0], "list") == 0;
            header->properties[header->property_count++] =
                (PlyProperty){is_list ? size_of_type(words[1]) : 0, size_of_type(words[is_list ? 2 : 0])};
            header->elements[max_int(header->element_count - 1, 0)].property_count++;
        }
    }
    return check_count(faces, error);
}

/* Skips `count` values of `size` bytes, and returns the first, read as an integer. `encoding` is 'a' for ASCII, or
 * 'b' or 'l' for the byte order. `*at` becomes NULL at the end of the file. */
static double skip(const char **at, const char *end, double count, int size, int encoding)
{
    if (!*at || count * (encoding == 'a' ? 1 : size) > (double)(end - *at) || count < 0) {
        *at = NULL;
        return 0;
    }
    if (count == 0) return 0;
    const double first = encoding == 'a' ? strtod(*at, NULL) : read_unsigned(*at, size, encoding == 'b');
    if (encoding != 'a') *at += (size_t)count * (size_t)size;
    for (long i = 0; encoding == 'a' && i < (long)count; i++) {
        if (!*(*at += strspn(*at, " \t\r\n"))) {
            *at = NULL;
            return 0;
        }
        *at += strcspn(*at, " \t\r\n");
    }
    return isfinite(first) ? first : 0;
}

static bool ply_body_is_whole(const PlyHeader *header, const char *at, const char *end, int encoding)
{
    const PlyProperty *properties = header->properties;
    for (const PlyElement *element = header->elements; element < header->elements + header->element_count; element++) {
        for (size_t item = 0; at && element->property_count && (double)item < element->count; item++)
            for (int i = 0; i < element->property_count; i++) {
                const int count_size = properties[i].count_size;
                const double values = count_size ? skip(&at, end, 1, count_size, encoding) : 1;
                skip(&at, end, values, properties[i].size, encoding);
            }
        properties += element->property_count;
    }
    return at != NULL;
}

static bool check_ply(const char *bytes, size_t size, Error *error)
{
    if (strncasecmp(bytes, "ply", 3) != 0)
        return REFUSE(error, "it is not a PLY file, as it does not start with \"ply\"");
    const char *header_end = strstr(bytes, "end_header"), *at = header_end ? strchr(header_end, '\n') : NULL;
    if (!at++) return refuse_truncated("its header has no end", error);
    const int encoding = strstr(bytes, "format ascii") ? 'a' : strstr(bytes, "binary_big") ? 'b' : 'l';
    PlyHeader header = {0};
    const bool good = read_ply_header(bytes, header_end, &header, error) &&
                      (ply_body_is_whole(&header, at, bytes + size, encoding) ||
                       refuse_truncated("it has fewer vertices or faces than its header says", error));
    free(header.elements);
    free(header.properties);
    return good;
}

/* In binary FBX, each record starts with the offset of its end, and one of 0 ends the list. */
static bool check_fbx(const char *bytes, size_t size, Error *error)
{
    enum { HEADER = 27, OLDEST = 7100, WIDE_OFFSETS = 7500 };
    static const char magic[] = "Kaydara FBX Binary", key[] = "FBXVersion:";
    const bool is_binary = strncmp(bytes, magic, size < strlen(magic) ? size : strlen(magic)) == 0;
    const char *stated = is_binary ? NULL : strstr(bytes, key);
    if (!is_binary && !stated) return REFUSE(error, "it is not an FBX file, as it states no version of FBX");
    if (size < HEADER) return refuse_truncated("it is shorter than a header", error);
    const double version = stated ? strtod(stated + strlen(key), NULL) : read_unsigned(bytes + HEADER - 4, 4, false);
    if (version < OLDEST)
        return REFUSE(error, "it is FBX %.1f, and the oldest that can be read is 7.1 (2011); export it again",
                      version / 1000);
    if (!is_binary)
        return count_of("{", bytes) <= count_of("}", bytes) || refuse_truncated("its last block has no end", error);
    const int width = version < WIDE_OFFSETS ? 4 : 8;
    for (double at = HEADER; at + width <= (double)size;) {
        const double end = read_unsigned(bytes + (size_t)at, width, false);
        if (end <= at) return true;
        at = end;
    }
    return refuse_truncated("its last record is not whole", error);
}

static bool check_collada(const char *text, Error *error)
{
    if (!strstr(text, "<COLLADA")) return REFUSE(error, "it is not a Collada file, as it has no <COLLADA> element");
    if (!strstr(text, "</COLLADA")) return refuse_truncated("it does not end with </COLLADA>", error);
    return strstr(text, "<mesh") || model_refuse_faceless(error);
}

static bool check_glb(const char *bytes, size_t size, Error *error)
{
    return (size >= 12 && (strncmp(bytes, "glTF", 4) != 0 || read_unsigned(bytes + 8, 4, false) <= (double)size)) ||
           refuse_truncated("it is shorter than its header says", error);
}

bool model_check_file(MeshFormat format, const char *bytes, size_t size, Error *error)
{
    static const char git_pointer[] = "version https://git-lfs";
    if (size == 0) return REFUSE(error, "it is empty");
    if (strncmp(bytes, git_pointer, strlen(git_pointer)) == 0)
        return REFUSE(error, "it is only Git LFS's pointer to the mesh; fetch that with `git lfs pull`");
    switch (format) {
    case FORMAT_STL: return check_stl(bytes, size, error);
    case FORMAT_OBJ: return check_obj(bytes, error);
    case FORMAT_PLY: return check_ply(bytes, size, error);
    case FORMAT_FBX: return check_fbx(bytes, size, error);
    case FORMAT_COLLADA: return check_collada(bytes, error);
    case FORMAT_3MF: return *bytes == 'P' || REFUSE(error, "it is not a 3MF file, as it is no ZIP archive");
    default: return check_glb(bytes, size, error);
    }
}
