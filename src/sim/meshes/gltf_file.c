#include "sim/meshes/gltf_file.h"

#include <ctype.h>
#include <meshoptimizer.h>
#include <stdlib.h>

#include "core/base/encoding.h"
#include "core/base/file.h"
#include "core/base/numbers.h"
#include "sim/meshes/importers.h"

enum { GLB_HEADER = 12, CHUNK_HEADER = 8 }; /* bytes */

static bool refuse_damaged(const char *how, Error *error)
{
    return REFUSE(error, "it is damaged: %s; export it again", how);
}

/* A size or an offset, which is 0 if absent. It is clamped so that no sum or product of two overflows. */
static size_t size_in(const json_t *object, const char *key)
{
    const double value = json_number_value(json_object_get(object, key));
    return value >= 0 && value < INT32_MAX ? (size_t)value : INT32_MAX;
}

static uint32_t word_at(const void *bytes)
{
    uint32_t word;
    memcpy(&word, bytes, sizeof word);
    return word;
}

/* Takes the next chunk off the rest of a .glb file. */
static GltfBytes next_chunk(GltfBytes *rest)
{
    if (rest->size < CHUNK_HEADER || word_at(rest->at) > rest->size - CHUNK_HEADER) return (GltfBytes){0};
    const GltfBytes chunk = {rest->at + CHUNK_HEADER, word_at(rest->at), NULL};
    rest->at += CHUNK_HEADER + chunk.size;
    rest->size -= CHUNK_HEADER + chunk.size;
    return chunk;
}

/* Jansson refuses an integer beyond 64 bits, such as an exporter's hash. An exponent in place of its last two digits
 * makes it a real number of the same size. */
static void make_long_integers_real(char *text)
{
    enum { SAFE_DIGITS = 18 };
    bool in_string = false;
    for (char *at = text; *at; at++) {
        if (*at == '"') in_string = !in_string;
        if (in_string && *at == '\\' && at[1]) at++;
        const size_t length = in_string ? 0 : strspn(at, "0123456789+-.eE");
        if (length > SAFE_DIGITS && strspn(at, "0123456789-") == length) {
            at[length - 2] = 'e';
            at[length - 1] = '2';
        }
        if (length) at += length - 1;
    }
}

static json_t *parse_json(GltfBytes json, Error *error)
{
    while (json.size && !json.at[json.size - 1]) json.size--; /* some exporters pad with zeros */
    char *text = encoding_normalise((const char *)json.at, json.size, error);
    if (!text) return NULL;
    make_long_integers_real(text);
    json_error_t fault;
    const bool is_json = text[strspn(text, " \t\n")] == '{';
    json_t *root = is_json ? json_loads(text, JSON_ALLOW_NUL | JSON_DISABLE_EOF_CHECK, &fault) : NULL;
    if (!is_json)
        REFUSE(error, "it is not a glTF file, as it starts with neither \"glTF\" nor \"{\"");
    else if (!root && (size_t)fault.position >= strlen(text))
        REFUSE(error, "it is cut off: its JSON has no end; copy or export it again");
    else if (!root)
        REFUSE(error, "it is damaged: line %d of its JSON has a fault (%s)", fault.line, fault.text);
    free(text);
    return root;
}

bool gltf_open(GltfFile *file, const char *path, const char *bytes, size_t size, Error *error)
{
    *file = (GltfFile){.path = path};
    GltfBytes json = {(const uint8_t *)bytes, size, NULL};
    if (size >= GLB_HEADER && strncmp(bytes, "glTF", 4) == 0) {
        if (word_at(bytes + 4) == 1) return true;
        GltfBytes rest = {json.at + GLB_HEADER, size - GLB_HEADER, NULL};
        json = next_chunk(&rest);
        file->binary_chunk = next_chunk(&rest);
        if (!json.at) return refuse_damaged("its JSON is longer than the file", error);
    }
    if (!(file->root = parse_json(json, error))) return false;
    /* In glTF 1, lists are objects. */
    if (json_is_object(json_object_get(file->root, "meshes"))) {
        json_decref(file->root);
        file->root = NULL;
        return true;
    }
    file->buffer_count = json_array_size(json_object_get(file->root, "buffers"));
    file->view_count = json_array_size(json_object_get(file->root, "bufferViews"));
    if (!(file->buffers = calloc(file->buffer_count + file->view_count + 1, sizeof(GltfBytes))))
        return OUT_OF_MEMORY(error);
    file->views = file->buffers + file->buffer_count;
    return true;
}

void gltf_close(GltfFile *file)
{
    for (size_t i = 0; file->buffers && i < file->buffer_count + file->view_count; i++) free(file->buffers[i].owned);
    free(file->buffers);
    json_decref(file->root);
}

json_t *gltf_item(const GltfFile *file, const char *list, const json_t *index, Error *error)
{
    json_t *item = json_array_get(json_object_get(file->root, list), (size_t)json_integer_value(index));
    if (json_is_integer(index) && json_is_object(item)) return item;
    REFUSE(error, "it is damaged: it refers to one of its %s that it does not have; export it again", list);
    return NULL;
}

static bool decode_data_uri(const char *uri, GltfBytes *buffer, Error *error)
{
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    const char *at = strstr(uri, ";base64,");
    if (!at) return refuse_damaged("a buffer's data is not in Base64", error);
    uint8_t *bytes = buffer->owned = malloc(strlen(at));
    if (!bytes) return OUT_OF_MEMORY(error);
    uint32_t bits = 0, held = 0;
    for (at += strlen(";base64,"); *at && *at != '='; at++) {
        const char *digit = strchr(digits, *at);
        if (!digit) return refuse_damaged("a buffer's data is not in Base64", error);
        bits = bits << 6 | (uint32_t)(digit - digits);
        if ((held += 6) >= 8) bytes[buffer->size++] = (uint8_t)(bits >> (held -= 8));
    }
    return true;
}

/* A URI is relative to the file's folder, and may hold escapes such as %20. Some exporters write the name as it is. */
static bool read_beside(const char *path, const char *uri, GltfBytes *buffer, Error *error)
{
    const char *slash = strrchr(path, '/');
    const int folder = slash && *uri != '/' ? (int)(slash + 1 - path) : 0;
    char name[PATH_MAX];
    snprintf(name, sizeof name, "%.*s%s", folder, path, uri);
    const bool is_literal = file_exists(name);
    char *to = name + folder;
    for (const char *from = to; !is_literal && (*to = *from); to++, from++) {
        if (*from != '%' || !isxdigit((unsigned char)from[1]) || !isxdigit((unsigned char)from[2])) continue;
        *to = (char)strtol((const char[]){from[1], from[2], 0}, NULL, 16);
        from += 2;
    }
    if (!file_exists(name)) return REFUSE(error, "its data is in %s, which is missing; copy that file too", name);
    return (buffer->owned = file_read(name, LARGEST_MESH_FILE, &buffer->size, error)) != NULL;
}

bool gltf_read_uri(const GltfFile *file, const char *uri, GltfBytes *bytes, Error *error)
{
    const bool good =
        strncmp(uri, "data:", 5) == 0 ? decode_data_uri(uri, bytes, error) : read_beside(file->path, uri, bytes, error);
    bytes->at = bytes->owned;
    return good;
}

/* The range of a buffer that a view, or its meshopt extension, names. */
static bool buffer_range(GltfFile *file, const json_t *view, GltfBytes *range, Error *error)
{
    const json_t *index = json_object_get(view, "buffer"), *item = gltf_item(file, "buffers", index, error);
    if (!item) return false;
    GltfBytes *buffer = &file->buffers[json_integer_value(index)];
    const char *uri = json_string_value(json_object_get(item, "uri"));
    const bool is_beside = uri && strncmp(uri, "data:", 5) != 0;
    if (!uri) *buffer = file->binary_chunk;
    if (uri && !buffer->at) {
        if (!(is_beside ? read_beside(file->path, uri, buffer, error) : decode_data_uri(uri, buffer, error)))
            return false;
        buffer->at = buffer->owned;
    }
    const size_t offset = size_in(view, "byteOffset"), size = size_in(view, "byteLength");
    if (is_beside && buffer->size < size_in(item, "byteLength"))
        return REFUSE(error, "its data in %s is cut off; copy or export it again", uri);
    if (!buffer->at || offset + size > buffer->size) return refuse_damaged("a view lies outside its buffer", error);
    *range = (GltfBytes){buffer->at + offset, size, NULL};
    return true;
}

/* EXT_meshopt_compression. The decoders assert what their strides must be, so those are checked first. */
static bool decompress(const json_t *how, GltfBytes packed, GltfBytes *view, Error *error)
{
    const size_t count = size_in(how, "count"), stride = size_in(how, "byteStride");
    const bool is_index = stride == 2 || stride == 4, is_attribute = stride && stride % 4 == 0 && stride <= 256;
    if (count * stride > LARGEST_MESH_FILE)
        return REFUSE(error, "a compressed buffer of it unpacks to more than %d MB; simplify it",
                      LARGEST_MESH_FILE >> 20);
    void *to = view->owned = malloc(count * stride + 1);
    if (!to) return OUT_OF_MEMORY(error);
    int fault = -1;
    if (gltf_says(how, "mode", "ATTRIBUTES") && is_attribute)
        fault = meshopt_decodeVertexBuffer(to, count, stride, packed.at, packed.size);
    else if (gltf_says(how, "mode", "TRIANGLES") && is_index && count % 3 == 0)
        fault = meshopt_decodeIndexBuffer(to, count, stride, packed.at, packed.size);
    else if (gltf_says(how, "mode", "INDICES") && is_index)
        fault = meshopt_decodeIndexSequence(to, count, stride, packed.at, packed.size);
    if (fault) return refuse_damaged("its meshopt data does not decode", error);

    if (gltf_says(how, "filter", "QUATERNION") && stride == 8)
        meshopt_decodeFilterQuat(to, count, stride);
    else if (gltf_says(how, "filter", "EXPONENTIAL") && is_attribute)
        meshopt_decodeFilterExp(to, count, stride);
    else if (gltf_says(how, "filter", "OCTAHEDRAL") && (stride == 4 || stride == 8))
        meshopt_decodeFilterOct(to, count, stride);
    else if (json_object_get(how, "filter") && !gltf_says(how, "filter", "NONE"))
        return refuse_damaged("a meshopt filter does not suit its data", error);
    view->at = to;
    view->size = count * stride;
    return true;
}

const GltfBytes *gltf_view(GltfFile *file, const json_t *index, Error *error)
{
    const json_t *item = gltf_item(file, "bufferViews", index, error);
    if (!item) return NULL;
    GltfBytes *view = &file->views[json_integer_value(index)], packed;
    const json_t *how = gltf_extension(item, "EXT_meshopt_compression");
    if (view->at) return view;
    const bool good = how ? buffer_range(file, how, &packed, error) && decompress(how, packed, view, error)
                          : buffer_range(file, item, view, error);
    return good ? view : NULL;
}

/* A normalised integer is a fraction of its type's largest value. */
static float component_at(const uint8_t *at, size_t type, bool is_normalised)
{
    const size_t size = type >= GLTF_UINT ? 4 : type >= GLTF_SHORT ? 2 : 1;
    union {
        int8_t byte;
        int16_t half;
        uint32_t whole;
        float real;
    } value = {.whole = 0};
    memcpy(&value, at, size);
    if (type == GLTF_FLOAT) return value.real;
    const bool is_signed = type == GLTF_BYTE || type == GLTF_SHORT;
    const double number = type == GLTF_BYTE ? value.byte : type == GLTF_SHORT ? value.half : (double)value.whole;
    return (float)(is_normalised ? fmax(number / (ldexp(1, 8 * (int)size - is_signed) - 1), -1) : number);
}

/* `place` names a view and an offset in it, and `form` a component type. An accessor serves as both. */
static bool read_elements(GltfFile *file, const json_t *place, const json_t *form, size_t width, size_t count,
                          float *values, Error *error)
{
    const json_t *index = json_object_get(place, "bufferView");
    const GltfBytes *view = gltf_view(file, index, error);
    if (!view) return false;
    const size_t type = size_in(form, "componentType"), size = type >= GLTF_UINT ? 4 : type >= GLTF_SHORT ? 2 : 1;
    if (type < GLTF_BYTE || type > GLTF_FLOAT) return refuse_damaged("an accessor has no known type of number", error);
    const size_t offset = size_in(place, "byteOffset");
    size_t stride = size_in(gltf_item(file, "bufferViews", index, error), "byteStride");
    if (!stride) stride = width * size;
    if (count && offset + (count - 1) * stride + width * size > view->size)
        return refuse_damaged("an accessor lies outside its view", error);
    const bool is_normalised = json_is_true(json_object_get(form, "normalized"));
    for (size_t i = 0; i < count; i++)
        for (size_t k = 0; k < width; k++)
            *values++ = component_at(view->at + offset + i * stride + k * size, type, is_normalised);
    return true;
}

/* A sparse accessor replaces the elements at some indices. */
static bool apply_sparse(GltfFile *file, const json_t *accessor, size_t width, size_t count, float *values,
                         Error *error)
{
    const json_t *sparse = json_object_get(accessor, "sparse"), *listed = json_object_get(sparse, "indices");
    const size_t changes = size_in(sparse, "count");
    if (!changes) return true;
    if (changes > count) return refuse_damaged("a sparse accessor has too many values", error);
    float *indices = calloc(changes * (1 + width), sizeof(float));
    if (!indices) return OUT_OF_MEMORY(error);
    float *changed = indices + changes;
    bool good = read_elements(file, listed, listed, 1, changes, indices, error) &&
                read_elements(file, json_object_get(sparse, "values"), accessor, width, changes, changed, error);
    for (size_t i = 0; good && i < changes; i++) {
        good = (indices[i] >= 0 && indices[i] < (double)count) ||
               refuse_damaged("a sparse accessor has an index past its end", error);
        if (good) memcpy(values + (size_t)indices[i] * width, changed + i * width, width * sizeof(float));
    }
    free(indices);
    return good;
}

const char *gltf_type_name(size_t width)
{
    return width == 1 ? "SCALAR" : width == 2 ? "VEC2" : width == 3 ? "VEC3" : width == 4 ? "VEC4" : "MAT4";
}

float *gltf_read(GltfFile *file, const json_t *index, size_t width, size_t *count, Error *error)
{
    const json_t *accessor = gltf_item(file, "accessors", index, error);
    if (!accessor) return NULL;
    *count = size_in(accessor, "count");
    float *values = NULL;
    if (!gltf_says(accessor, "type", gltf_type_name(width)) || !*count)
        refuse_damaged("an accessor is empty or of the wrong type for its use", error);
    else if (*count * width * sizeof(float) > LARGEST_MESH_FILE)
        REFUSE(error, "an array of it unpacks to more than %d MB; simplify it", LARGEST_MESH_FILE >> 20);
    else if (!(values = calloc(*count * width, sizeof(float))))
        OUT_OF_MEMORY(error);
    if (values &&
        (!json_object_get(accessor, "bufferView") ||
         read_elements(file, accessor, accessor, width, *count, values, error)) &&
        apply_sparse(file, accessor, width, *count, values, error))
        return values;
    free(values);
    return NULL;
}
