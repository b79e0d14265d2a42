/* Imports mesh files through Assimp. Rigid and skinned animation are treated alike: each node that shows a mesh
 * becomes a bone, as does each bone of a skin. */
#include <assimp/cimport.h>
#include <assimp/postprocess.h>
#include <assimp/scene.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/encoding.h"
#include "core/base/file.h"
#include "core/base/numbers.h"
#include "sim/meshes/importers.h"
#include "sim/meshes/umesh.h"

enum { LARGEST_FILE = 400 << 20 };

typedef struct {
    const struct aiNode *node;
    const struct aiMatrix4x4 *offset; /* the inverse bind matrix, or NULL */
} Bone;

typedef struct {
    Model *model;
    const struct aiScene *scene;
    const struct aiAnimation *animation;
    Bone *bones; /* NULL in the first pass, which only counts */
    int bone_count;
    double triangles;
} Import;

static void to_matrix(const struct aiMatrix4x4 *from, mat4 to)
{
    memcpy(to, from, sizeof(mat4));
    glm_mat4_transpose(to);
}

static const struct aiNode *node_named(const struct aiNode *node, const char *name) // NOLINT(misc-no-recursion)
{
    const struct aiNode *found = strcmp(node->mName.data, name) == 0 ? node : NULL;
    for (unsigned i = 0; !found && i < node->mNumChildren; i++) found = node_named(node->mChildren[i], name);
    return found;
}

/* Inserts a skinning weight. A vertex keeps its BONES_FOR_VERTEX heaviest bones, in descending order; add_skin
 * normalises their weights. */
static void add_weight(ModelVertex *vertex, int bone, float weight)
{
    for (int k = 0; k < BONES_FOR_VERTEX; k++) {
        if (!(weight > vertex->weights[k])) continue;
        const int other = vertex->bones[k];
        const float lighter = vertex->weights[k];
        vertex->bones[k] = bone;
        vertex->weights[k] = weight;
        bone = other;
        weight = lighter;
    }
}

static void add_skin(Import *import, const struct aiNode *node, const struct aiMesh *mesh, ModelVertex *vertices)
{
    const int own = import->bone_count++;
    import->bones[own] = (Bone){node, NULL};
    for (unsigned i = 0; i < mesh->mNumBones; i++) {
        const struct aiBone *bone = mesh->mBones[i];
        const struct aiNode *joint = node_named(import->scene->mRootNode, bone->mName.data);
        for (unsigned k = 0; k < bone->mNumWeights; k++)
            if (bone->mWeights[k].mVertexId < mesh->mNumVertices)
                add_weight(&vertices[bone->mWeights[k].mVertexId], import->bone_count, bone->mWeights[k].mWeight);
        import->bones[import->bone_count++] = (Bone){joint ? joint : node, &bone->mOffsetMatrix};
    }
    for (ModelVertex *vertex = vertices; vertex < vertices + mesh->mNumVertices; vertex++) {
        if (vertex->weights[0] == 0) add_weight(vertex, own, 1);
        const float sum = vertex->weights[0] + vertex->weights[1] + vertex->weights[2] + vertex->weights[3];
        for (int k = 0; k < BONES_FOR_VERTEX; k++) vertex->weights[k] /= sum;
    }
}

static void add_mesh(Import *import, const struct aiNode *node, const struct aiMesh *mesh, int group)
{
    Model *model = import->model;
    const int first = model->vertex_count;
    for (const struct aiVector3D *at = mesh->mVertices; at && at < mesh->mVertices + mesh->mNumVertices; at++)
        model_add_vertex(model, (ModelVertex){{at->x, at->y, at->z}, .group = group});
    if (model->vertex_count - first != (int)mesh->mNumVertices) return;
    add_skin(import, node, mesh, model->vertices + first);
    for (unsigned i = 0; i < mesh->mNumFaces; i++) {
        const unsigned *at = mesh->mFaces[i].mIndices;
        if (mesh->mFaces[i].mNumIndices == 3)
            model_add_triangle(model,
                               (Triangle){.corners = {first + (int)at[0], first + (int)at[1], first + (int)at[2]}});
    }
}

static void visit(Import *import, const struct aiNode *node) // NOLINT(misc-no-recursion)
{
    const int group = import->animation ? import->bone_count : 0;
    for (unsigned i = 0; i < node->mNumMeshes; i++) {
        const struct aiMesh *mesh = import->scene->mMeshes[node->mMeshes[i]];
        import->triangles += mesh->mNumFaces;
        if (import->bones)
            add_mesh(import, node, mesh, group);
        else
            import->bone_count += 1 + (int)mesh->mNumBones;
    }
    for (unsigned i = 0; i < node->mNumChildren; i++) visit(import, node->mChildren[i]);
}

/* Finds the two keyframes on either side of `tick` by binary search, and returns the interpolation weight of the
 * second. Each of Assimp's key types starts with its time. */
static float find_keyframes(const void *keys, size_t size, unsigned count, double tick, unsigned ends[2])
{
    double times[2];
    for (ends[0] = 0, ends[1] = count - 1; ends[1] - ends[0] > 1;) {
        const unsigned middle = (ends[0] + ends[1]) / 2;
        memcpy(times, (const char *)keys + middle * size, sizeof *times);
        ends[times[0] > tick] = middle;
    }
    for (int i = 0; i < 2; i++) memcpy(&times[i], (const char *)keys + ends[i] * size, sizeof *times);
    return times[1] > times[0] ? (float)clamp((tick - times[0]) / (times[1] - times[0]), 0, 1) : 0;
}

static void sample_vector_keys(const struct aiVectorKey *keys, unsigned count, double tick, struct aiVector3D *value)
{
    if (!count) return;
    unsigned ends[2];
    const float fraction = find_keyframes(keys, sizeof *keys, count, tick, ends);
    const struct aiVector3D a = keys[ends[0]].mValue, b = keys[ends[1]].mValue;
    *value =
        (struct aiVector3D){glm_lerp(a.x, b.x, fraction), glm_lerp(a.y, b.y, fraction), glm_lerp(a.z, b.z, fraction)};
}

static void sample_channel(const struct aiNodeAnim *channel, double tick, struct aiMatrix4x4 *matrix)
{
    struct aiVector3D scale, position;
    struct aiQuaternion rotation;
    aiDecomposeMatrix(matrix, &scale, &rotation, &position);
    sample_vector_keys(channel->mScalingKeys, channel->mNumScalingKeys, tick, &scale);
    sample_vector_keys(channel->mPositionKeys, channel->mNumPositionKeys, tick, &position);
    if (channel->mNumRotationKeys) {
        const struct aiQuatKey *keys = channel->mRotationKeys;
        unsigned ends[2];
        const float fraction = find_keyframes(keys, sizeof *keys, channel->mNumRotationKeys, tick, ends);
        aiQuaternionInterpolate(&rotation, &keys[ends[0]].mValue, &keys[ends[1]].mValue, fraction);
        aiQuaternionNormalize(&rotation);
    }
    /* glTF scales before it rotates, whereas Assimp's own composition scales afterwards. */
    struct aiMatrix4x4 scaling;
    aiMatrix4FromScalingQuaternionPosition(matrix, &(struct aiVector3D){1, 1, 1}, &rotation, &position);
    aiMatrix4Scaling(&scaling, &scale);
    aiMultiplyMatrix4(matrix, &scaling);
}

static void pose_bone(const struct aiAnimation *animation, Bone bone, double tick, mat4 pose)
{
    glm_mat4_identity(pose);
    if (bone.offset) to_matrix(bone.offset, pose);
    for (const struct aiNode *node = bone.node; node; node = node->mParent) {
        struct aiMatrix4x4 local = node->mTransformation;
        for (unsigned i = 0; animation && i < animation->mNumChannels; i++)
            if (strcmp(animation->mChannels[i]->mNodeName.data, node->mName.data) == 0)
                sample_channel(animation->mChannels[i], tick, &local);
        mat4 matrix;
        to_matrix(&local, matrix);
        glm_mat4_mul(matrix, pose, pose);
    }
}

static bool pose_bones(const Import *import, Error *error)
{
    Model *model = import->model;
    const struct aiAnimation *animation = import->animation;
    const double ticks = animation ? animation->mDuration : 0;
    const double rate = animation && animation->mTicksPerSecond > 0 ? animation->mTicksPerSecond : 25;
    if (!model_make_poses(model, max_int(import->bone_count, 1), clamp(ticks / rate, 0, 1e6), error)) return false;
    for (int i = 0; i < model->pose_count * model->bone_count; i++) {
        const int pose = i / model->bone_count;
        pose_bone(animation, import->bones[i % model->bone_count], pose ? ticks * pose / (model->pose_count - 1) : 0,
                  model->poses[i]);
    }
    return true;
}

static bool convert_scene(Model *model, const struct aiScene *scene, const char *animation, bool plays, Error *error)
{
    const int count = (int)scene->mNumAnimations;
    const char **names = (const char **)calloc((size_t)count + 1, sizeof *names);
    if (!names) return OUT_OF_MEMORY(error);
    for (int i = 0; i < count; i++) names[i] = scene->mAnimations[i]->mName.data;
    int chosen;
    const bool is_known = model_choose_animation(animation, plays, names, count, &chosen, error);
    free((void *)names);
    if (!is_known) return false;
    Import import = {model, scene, .animation = chosen < 0 ? NULL : scene->mAnimations[chosen]};
    if (scene->mRootNode) visit(&import, scene->mRootNode);
    if (import.triangles > MOST_TRIANGLES)
        return REFUSE(error, "it has %.0f triangles, and the limit is %d; simplify it", import.triangles,
                      MOST_TRIANGLES);
    if (!(import.bones = calloc((size_t)import.bone_count + 1, sizeof *import.bones))) return OUT_OF_MEMORY(error);
    import.bone_count = 0;
    if (scene->mRootNode) visit(&import, scene->mRootNode);
    const bool good = pose_bones(&import, error);
    free(import.bones);
    return good;
}

static const char *format_of(const char *path)
{
    static const char *const formats[] = {"obj", "stl", "ply", "gltf", "glb", "umesh"};
    const char *suffix = strrchr(path, '.');
    for (int i = 0; suffix && i < COUNT_OF(formats); i++)
        if (strcasecmp(suffix + 1, formats[i]) == 0) return formats[i];
    return NULL;
}

bool model_is_file(const char *path)
{
    return format_of(path) != NULL;
}

static bool is_text(const char *format, const char *bytes, size_t size)
{
    const bool has_byte_order_mark = size > 3 && (!strncmp(bytes, "\xff\xfe", 2) || !strncmp(bytes, "\xfe\xff", 2) ||
                                                  !strncmp(bytes, "\xef\xbb\xbf", 3));
    if (size == 0 || format[0] == 'g') return false;
    return strcmp(format, "obj") == 0 || has_byte_order_mark ||
           (strlen(bytes) == size && strstr(bytes, format[0] == 's' ? "facet" : "format ascii"));
}

/* Reads the file. A text format is converted to UTF-8 with LF line ends, however it was saved. */
static char *read_normalised(const char *path, const char *format, size_t *size, Error *error)
{
    char *bytes = file_read(path, LARGEST_FILE, size, error);
    if (!bytes || !is_text(format, bytes, *size)) return bytes;
    char *text = encoding_normalise(bytes, *size, error);
    free(bytes);
    *size = text ? strlen(text) : 0;
    return text;
}

static const struct aiScene *import_scene(const char *path, const char *format, const char *bytes, size_t size,
                                          Error *error)
{
    /* Assimp has one error string for all threads. */
    static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
    const unsigned steps = aiProcess_Triangulate | aiProcess_ValidateDataStructure;
    pthread_mutex_lock(&mutex);
    /* A glTF file may refer to buffers beside it, so Assimp must be given its path. */
    const struct aiScene *scene =
        format[0] == 'g' ? aiImportFile(path, steps) : aiImportFileFromMemory(bytes, (unsigned)size, steps, format);
    if (!scene) REFUSE(error, "it is empty, cut off or damaged (%.300s)", aiGetErrorString());
    pthread_mutex_unlock(&mutex);
    return scene;
}

bool model_import(Model *model, const char *path, const char *animation, bool plays, Error *error)
{
    const char *format = format_of(path);
    if (!format) return REFUSE(error, "a mesh's name must end in .obj, .stl, .ply, .gltf, .glb or .umesh");
    size_t size;
    if (format[0] == 'u') {
        char *packed = file_read(path, LARGEST_PACKED, &size, error);
        const bool good = packed && umesh_decode(model, packed, size, animation, error);
        free(packed);
        return good;
    }
    char *bytes = read_normalised(path, format, &size, error);
    if (!bytes || !model_check_file(format, bytes, size, error)) {
        free(bytes);
        return false;
    }
    const struct aiScene *scene = import_scene(path, format, bytes, size, error);
    free(bytes);
    if (!scene) return false;
    const bool good = convert_scene(model, scene, animation, plays, error);
    aiReleaseImport(scene);
    return good;
}
