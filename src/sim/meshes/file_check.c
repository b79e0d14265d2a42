/* What Assimp would miss, or find only after reading a whole file. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/numbers.h"
#include "sim/meshes/making.h"

enum { STL_HEADER = 84, STL_TRIANGLE = 50, MOST_ELEMENTS = 16, MOST_PROPERTIES = 64 };

static bool check_count(double triangles, Error *error)
{
    return triangles <= MOST_TRIANGLES ||
           REFUSE(error, "it has %.0f triangles or more, and the limit is %d; simplify it", triangles, MOST_TRIANGLES);
}

static bool refuse_cut(const char *how, Error *error)
{
    return REFUSE(error, "it is cut off: %s; copy or export it again", how);
}

static double little_endian(const char *bytes, int count, bool reversed)
{
    double value = 0;
    for (int i = 0; i < count; i++) value = 256 * value + (unsigned char)bytes[reversed ? i : count - 1 - i];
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
        return check_count(count_of("endloop", bytes), error) &&
               (count_of("endsolid", bytes + size - min_int((int)size, 1024)) > 0 ||
                refuse_cut("it does not end with \"endsolid\"", error));
    if (size < STL_HEADER) return refuse_cut("it is shorter than a header", error);
    const double count = little_endian(bytes + STL_HEADER - 4, 4, false);
    if (count == 0) return REFUSE(error, "it is empty: it has no triangles");
    return ((double)size >= STL_HEADER + STL_TRIANGLE * count ||
            refuse_cut("it has fewer triangles than its header says", error)) &&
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
        return refuse_cut("its last line is not whole", error);
    double count = 0;
    for (const char *line = text; (line = strstr(line, "\nf")) && count <= MOST_TRIANGLES; line++)
        count += max_int(words_in(line + 1) - 3, 0);
    return check_count(count, error);
}

/* Sizes are in bytes, and `counter` is 0 unless the property is a list. */
typedef struct {
    double count;
    int property_count;
    struct {
        int counter, size;
    } properties[MOST_PROPERTIES];
} Element;

static int size_of_type(const char *type)
{
    return strstr(type, "char") || strchr(type, '8')      ? 1
           : strstr(type, "short") || strstr(type, "16")  ? 2
           : strstr(type, "double") || strstr(type, "64") ? 8
                                                          : 4;
}

static bool read_ply_header(const char *line, const char *end, Element *elements, int *count, Error *error)
{
    for (; line && line < end; line = strchr(line + 1, '\n')) {
        char words[3][32];
        Element *last = &elements[max_int(*count - 1, 0)];
        if (sscanf(line, " element %31s %31s", words[0], words[1]) == 2 && *count < MOST_ELEMENTS) {
            elements[(*count)++].count = strtod(words[1], NULL);
            if (strcmp(words[0], "face") == 0 && !check_count(elements[*count - 1].count, error)) return false;
        } else if (sscanf(line, " property %31s %31s %31s", words[0], words[1], words[2]) == 3 &&
                   last->property_count < MOST_PROPERTIES) {
            const bool is_list = strcmp(words[0], "list") == 0;
            last->properties[last->property_count].counter = is_list ? size_of_type(words[1]) : 0;
            last->properties[last->property_count++].size = size_of_type(words[is_list ? 2 : 0]);
        }
    }
    return true;
}

/* Passes over `count` values, and gives the first if it is a whole number. `*at` becomes NULL past the end. */
static double skip(const char **at, const char *end, double count, int size, int encoding)
{
    if (!*at || count * (encoding == 'a' ? 1 : size) > (double)(end - *at) || count < 0) return *at = NULL, 0;
    if (count == 0) return 0;
    const double first = encoding == 'a' ? strtod(*at, NULL) : little_endian(*at, size, encoding == 'b');
    if (encoding != 'a') *at += (size_t)count * (size_t)size;
    for (long i = 0; encoding == 'a' && i < (long)count; i++) {
        if (!*(*at += strspn(*at, " \t\r\n"))) return *at = NULL, 0;
        *at += strcspn(*at, " \t\r\n");
    }
    return isfinite(first) ? first : 0;
}

static bool check_ply(const char *bytes, size_t size, Error *error)
{
    if (strncasecmp(bytes, "ply", 3) != 0)
        return REFUSE(error, "it is not a PLY file, as it does not start with \"ply\"");
    const char *header_end = strstr(bytes, "end_header"), *at = header_end ? strchr(header_end, '\n') : NULL;
    if (!at++) return refuse_cut("its header has no end", error);
    Element elements[MOST_ELEMENTS] = {0};
    int count = 0;
    if (!read_ply_header(bytes, header_end, elements, &count, error)) return false;
    const int encoding = strstr(bytes, "format ascii") ? 'a' : strstr(bytes, "binary_big") ? 'b' : 'l';
    for (const Element *element = elements; element < elements + count; element++)
        for (size_t item = 0; at && element->property_count && (double)item < element->count; item++)
            for (int i = 0; i < element->property_count; i++) {
                const int counter = element->properties[i].counter;
                const double values = counter ? skip(&at, bytes + size, 1, counter, encoding) : 1;
                skip(&at, bytes + size, values, element->properties[i].size, encoding);
            }
    return at || refuse_cut("it has fewer vertices or faces than its header says", error);
}

bool model_check_file(const char *format, const char *bytes, size_t size, Error *error)
{
    if (size == 0) return REFUSE(error, "it is empty");
    if (strcmp(format, "stl") == 0) return check_stl(bytes, size, error);
    if (strcmp(format, "obj") == 0) return check_obj(bytes, error);
    if (strcmp(format, "ply") == 0) return check_ply(bytes, size, error);
    return strcmp(format, "glb") != 0 || (size >= 12 && little_endian(bytes + 8, 4, false) <= (double)size) ||
           refuse_cut("it is shorter than its header says", error);
}
