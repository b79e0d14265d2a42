/* Reads mesh files through Assimp, in metres and with y up wherever a format states its unit and axes. */
#include <assimp/cimport.h>
#include <assimp/config.h>
#include <assimp/postprocess.h>
#include <assimp/scene.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/encoding.h"
#include "core/base/file.h"
#include "core/base/numbers.h"
#include "core/base/text.h"
#include "sim/meshes/importers.h"
#include "sim/meshes/umesh.h"

static const char *const suffixes[] = {"obj", "stl", "ply", "dae", "gltf", "glb", "fbx", "3mf", "umesh"};
_Static_assert(COUNT_OF(suffixes) == FORMAT_UNKNOWN, "a suffix for each format");

static MeshFormat format_of(const char *path)
{
    const char *suffix = strrchr(path, '.');
    for (int i = 0; suffix && i < COUNT_OF(suffixes); i++)
        if (strcasecmp(suffix + 1, suffixes[i]) == 0) return (MeshFormat)i;
    return FORMAT_UNKNOWN;
}

bool model_is_file(const char *path)
{
    return format_of(path) != FORMAT_UNKNOWN;
}

static bool is_text(MeshFormat format, const char *bytes, size_t size)
{
    const bool has_byte_order_mark = size > 3 && (!strncmp(bytes, "\xff\xfe", 2) || !strncmp(bytes, "\xfe\xff", 2) ||
                                                  !strncmp(bytes, "\xef\xbb\xbf", 3));
    if (size == 0 || format > FORMAT_COLLADA) return false;
    return format == FORMAT_OBJ || format == FORMAT_COLLADA || has_byte_order_mark ||
           (strlen(bytes) == size && strstr(bytes, format == FORMAT_STL ? "facet" : "format ascii"));
}

/* Reads the file. A text format is converted to UTF-8 with LF line ends, however it was saved. */
static char *read_normalised(const char *path, MeshFormat format, size_t *size, Error *error)
{
    char *bytes = file_read(path, LARGEST_MESH_FILE, size, error);
    if (!bytes || !is_text(format, bytes, *size)) return bytes;
    char *text = encoding_normalise(bytes, *size, error);
    free(bytes);
    *size = text ? strlen(text) : 0;
    return text;
}

/* Assimp takes a first byte of binary data that looks like a line end for part of the header. So one zero byte is put
 * before it, as an element that Assimp skips. The header has been checked. */
static bool guard_ply_data(char **bytes, size_t *size, Error *error)
{
    const char *text = *bytes, *element = strstr(text, "\nelement"),
               *data = strchr(strstr(text, "end_header"), '\n') + 1;
    if (!element || element > data || !strstr(text, "format binary") || (*data != '\n' && *data != '\r')) return true;
    Text guarded = {0};
    text_add(&guarded, text, (size_t)(element - text));
    text_print(&guarded, "\nelement edge 1\nproperty uchar padding");
    text_add(&guarded, element, (size_t)(data - element));
    text_add(&guarded, "", 1);
    text_add(&guarded, data, *size - (size_t)(data - text));
    free(*bytes);
    *size = guarded.length;
    return (*bytes = text_finish(&guarded, error)) != NULL;
}

/* Every accessor of a simplified glTF file has data, unless Assimp has lost it. */
static bool refuse_fault(const char *fault, Error *error)
{
    if (strstr(fault, "accessor without data"))
        return REFUSE(error, "this Assimp cannot unpack a Draco mesh of over 65536 vertices; export it without Draco");
    if (strstr(fault, "contains no faces") || strstr(fault, "contains no vertices"))
        return REFUSE(error, "one of its objects has no faces; delete that, and export it again");
    return strstr(fault, "mNumMeshes is 0") ? model_refuse_faceless(error)
                                            : REFUSE(error, "it is damaged (%.300s); export it again", fault);
}

/* Without `bytes`, Assimp opens the path. */
static const struct aiScene *import_scene(const char *path, const char *suffix, const char *bytes, size_t size,
                                          Error *error)
{
    /* Assimp has one error string for all threads. */
    static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
    const unsigned steps = aiProcess_Triangulate | aiProcess_ValidateDataStructure;
    struct aiPropertyStore *options = aiCreatePropertyStore();
    /* Else a file without meshes would get a made-up one that shows its nodes. */
    aiSetImportPropertyInteger(options, AI_CONFIG_IMPORT_NO_SKELETON_MESHES, 1);
    pthread_mutex_lock(&mutex);
    const struct aiScene *scene =
        bytes ? aiImportFileFromMemoryWithProperties(bytes, (unsigned)size, steps, suffix, options)
              : aiImportFileExWithProperties(path, steps, NULL, options);
    if (!scene) refuse_fault(aiGetErrorString(), error);
    pthread_mutex_unlock(&mutex);
    aiReleasePropertyStore(options);
    return scene;
}

static double setting_of(const struct aiScene *scene, const char *key, double usual)
{
    const struct aiMetadata *settings = scene->mMetaData;
    for (unsigned i = 0; settings && i < settings->mNumProperties; i++) {
        const struct aiMetadataEntry *entry = &settings->mValues[i];
        if (strcmp(settings->mKeys[i].data, key) != 0) continue;
        if (entry->mType == AI_INT32) return *(const int32_t *)entry->mData;
        if (entry->mType == AI_FLOAT) return *(const float *)entry->mData;
        if (entry->mType == AI_DOUBLE) return *(const double *)entry->mData;
    }
    return usual;
}

/* FBX states its unit in centimetres, and which of its axes point right, up and forward. Versions of Assimp differ in
 * what they apply of that, so the root's matrix, which holds nothing else, is replaced. */
static void place_fbx(const struct aiScene *scene)
{
    static const char *const keys[3][2] = {
        {"CoordAxis", "CoordAxisSign"}, {"UpAxis", "UpAxisSign"}, {"FrontAxis", "FrontAxisSign"}};
    float rows[4][4] = {[3][3] = 1};
    for (int row = 0; row < 3; row++)
        rows[row][(int)clamp(setting_of(scene, keys[row][0], row), 0, 2)] =
            (float)copysign(setting_of(scene, "UnitScaleFactor", 1) / 100, setting_of(scene, keys[row][1], 1));
    memcpy(&scene->mRootNode->mTransformation, rows, sizeof rows);
}

static bool import_umesh(Model *model, const char *path, const char *animation, Error *error)
{
    size_t size;
    char *packed = file_read(path, LARGEST_PACKED, &size, error);
    const bool good = packed && umesh_decode(model, packed, size, animation, error);
    free(packed);
    return good;
}

bool model_import(Model *model, const char *path, const char *animation, bool plays, Error *error)
{
    const MeshFormat format = format_of(path);
    if (format == FORMAT_UNKNOWN)
        return REFUSE(error, "a mesh's name must end in .obj, .stl, .ply, .gltf, .glb, .fbx, .dae, .3mf or .umesh");
    if (format == FORMAT_UMESH) return import_umesh(model, path, animation, error);
    const bool is_gltf = format == FORMAT_GLTF || format == FORMAT_GLB;
    size_t size;
    float unit = 1;
    char *bytes = read_normalised(path, format, &size, error);
    const bool is_ready = bytes && model_check_file(format, bytes, size, error) &&
                          (format != FORMAT_PLY || guard_ply_data(&bytes, &size, error)) &&
                          (format != FORMAT_3MF || three_mf_read_unit(path, &unit, error)) &&
                          (!is_gltf || gltf_simplify(path, &bytes, &size, model, error));
    const struct aiScene *scene =
        is_ready ? import_scene(path, is_gltf ? "glb" : suffixes[format], bytes, size, error) : NULL;
    free(bytes);
    if (!scene) return false;
    /* 3MF has z up. Assimp itself applies the unit and the axes of Collada. */
    if (scene->mRootNode && format == FORMAT_3MF)
        scene->mRootNode->mTransformation = (struct aiMatrix4x4){.a1 = unit, .b3 = unit, .c2 = -unit, .d4 = 1};
    if (scene->mRootNode && format == FORMAT_FBX) place_fbx(scene);
    const bool good = model_from_assimp(model, scene, is_gltf, animation, plays, error);
    aiReleaseImport(scene);
    return good;
}
