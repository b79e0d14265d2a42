/* A glTF 2 file's JSON and the numbers in its buffers, however they are stored: in the file, beside it or in a data
 * URI; interleaved, quantised, sparse or compressed by meshopt. */
#pragma once

#include <jansson.h>
#include <stdint.h>
#include <string.h>

#include "core/base/error.h"

typedef struct {
    const uint8_t *at;
    size_t size;
    void *owned; /* NULL if `at` points into something else */
} GltfBytes;

typedef struct {
    const char *path;
    json_t *root;               /* NULL for a file of glTF 1 */
    GltfBytes binary_chunk;     /* of a .glb file */
    GltfBytes *buffers, *views; /* each is loaded when it is first needed */
    size_t buffer_count, view_count;
} GltfFile;

enum { GLTF_BYTE = 5120, GLTF_UBYTE, GLTF_SHORT, GLTF_USHORT, GLTF_UINT = 5125, GLTF_FLOAT };

/* Borrows `path`, and `bytes`, which are the file's. Call gltf_close even if this fails. */
bool gltf_open(GltfFile *file, const char *path, const char *bytes, size_t size, Error *error);
void gltf_close(GltfFile *file);

/* The item that `index` numbers in one of the root's lists, such as "nodes". If there is none, the file is refused. */
json_t *gltf_item(const GltfFile *file, const char *list, const json_t *index, Error *error);

/* Reads a data URI, or a file beside this one. The caller frees `owned`, after a failure too. */
bool gltf_read_uri(const GltfFile *file, const char *uri, GltfBytes *bytes, Error *error);

/* The bytes of a buffer view, decompressed. They last as long as the file. */
const GltfBytes *gltf_view(GltfFile *file, const json_t *index, Error *error);

/* Reads an accessor of `*count` elements, each of `width` numbers. The caller frees them. */
float *gltf_read(GltfFile *file, const json_t *index, size_t width, size_t *count, Error *error);

/* The name of the accessor type that has `width` numbers. */
const char *gltf_type_name(size_t width);

static inline bool gltf_says(const json_t *object, const char *key, const char *word)
{
    const char *value = json_string_value(json_object_get(object, key));
    return value && strcmp(value, word) == 0;
}

static inline json_t *gltf_extension(const json_t *object, const char *name)
{
    return json_object_get(json_object_get(object, "extensions"), name);
}
