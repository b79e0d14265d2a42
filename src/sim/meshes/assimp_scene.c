/* Converts Assimp's scene to a Model. Rigid and skinned animation are treated alike: each node that shows a mesh
 * becomes a bone, as does each bone of a skin. */
#include <assimp/cimport.h>
#include <assimp/material.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/numbers.h"
#include "sim/meshes/importers.h"
#include "sim/meshes/morphs.h"

typedef struct {
    const struct aiNode *node;
    const struct aiMatrix4x4 *offset; /* the inverse bind matrix, or NULL */
} Bone;

typedef struct {
    Model *model;
    const struct aiScene *scene;
    const struct aiAnimation *animation;
    Bone *bones;   /* NULL in the first pass, which only counts */
    Morph *morphs; /* those that are animated */
    int bone_count, morph_count;
    double triangles;
    bool has_weights;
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

/* A mirrored copy is inside out, and would take its volume from that of the others. */
static bool is_mirrored(const struct aiNode *node)
{
    bool mirrors = false;
    for (; node; node = node->mParent) mirrors ^= aiMatrix4Determinant(&node->mTransformation) < 0;
    return mirrors;
}

/* The index in the model's materials, or -1. */
static int material_of(const Import *import, const struct aiMesh *mesh)
{
    struct aiString name = {0};
    if (import->model->materials)
        aiGetMaterialString(import->scene->mMaterials[mesh->mMaterialIndex], AI_MATKEY_NAME, &name);
    char *end;
    const long index = strtol(name.data, &end, 10);
    return end > name.data && index >= 0 && index < import->model->material_count ? (int)index : -1;
}

/* Gives Triangle.appearance. Assimp has turned glTF's texture coordinates upside down. */
static int add_appearance(Model *model, const struct aiMesh *mesh, int material, const unsigned corners[3])
{
    static const ModelMaterial white = {.colour = {1, 1, 1}};
    if (!model->appearances || (material < 0 && !mesh->mColors[0])) return 0;
    const ModelMaterial *own = material < 0 ? &white : &model->materials[material];
    Appearance *appearance = &model->appearances[model->appearance_count++];
    appearance->material = material;
    for (int k = 0; k < 3; k++) {
        const struct aiColor4D tint = mesh->mColors[0] ? mesh->mColors[0][corners[k]] : (struct aiColor4D){1, 1, 1, 1};
        const float tints[3] = {tint.r, tint.g, tint.b};
        for (int i = 0; i < 3; i++)
            appearance->colours[k][i] = (uint8_t)lround(255 * fmin(fmax(tints[i] * own->colour[i], 0), 1));
        const struct aiVector3D at =
            mesh->mTextureCoords[0] ? mesh->mTextureCoords[0][corners[k]] : (struct aiVector3D){0};
        const float u = own->scale[0] * at.x, v = own->scale[1] * (1 - at.y);
        const float uv[2] = {own->offset[0] + cosf(own->rotation) * u + sinf(own->rotation) * v,
                             own->offset[1] + cosf(own->rotation) * v - sinf(own->rotation) * u};
        for (int i = 0; i < 2; i++) appearance->uvs[k][i] = isfinite(uv[i]) ? uv[i] : 0;
    }
    return model->appearance_count;
}

static void add_mesh(Import *import, const struct aiNode *node, const struct aiMesh *mesh, int group)
{
    Model *model = import->model;
    const int first = model->vertex_count;
    for (const struct aiVector3D *at = mesh->mVertices; at && at < mesh->mVertices + mesh->mNumVertices; at++)
        model_add_vertex(model, (ModelVertex){{at->x, at->y, at->z}, .group = group});
    if (model->vertex_count - first != (int)mesh->mNumVertices) return;
    add_skin(import, node, mesh, model->vertices + first);
    if (mesh->mNumAnimMeshes) {
        const Morph morph = {mesh, morph_channel(import->animation, node), first, import->has_weights};
        morph_prepare(model, &morph);
        if (morph.channel) import->morphs[import->morph_count++] = morph;
    }
    const int material = material_of(import, mesh);
    const bool flips = !mesh->mNumBones && is_mirrored(node);
    for (unsigned i = 0; i < mesh->mNumFaces; i++) {
        const unsigned *at = mesh->mFaces[i].mIndices;
        if (mesh->mFaces[i].mNumIndices != 3) continue;
        const unsigned corners[3] = {at[0], at[1 + flips], at[2 - flips]};
        model_add_triangle(
            model, (Triangle){.corners = {first + (int)corners[0], first + (int)corners[1], first + (int)corners[2]},
                              .appearance = (unsigned)add_appearance(model, mesh, material, corners) & 0x7fffffU});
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
    if (import->morph_count) model->frame_vertices = model->vertex_count;
    if (!model_make_poses(model, max_int(import->bone_count, 1), clamp(ticks / rate, 0, 1e6), error)) return false;
    for (int i = 0; i < model->pose_count * model->bone_count; i++) {
        const int pose = i / model->bone_count;
        pose_bone(animation, import->bones[i % model->bone_count], pose ? ticks * pose / (model->pose_count - 1) : 0,
                  model->poses[i]);
    }
    return !import->morph_count || morphs_animate(model, import->morphs, import->morph_count, ticks, error);
}

bool model_from_assimp(Model *model, const struct aiScene *scene, bool is_gltf, const char *animation, bool plays,
                       Error *error)
{
    const int count = (int)scene->mNumAnimations;
    const char **names = (const char **)calloc((size_t)count + 1, sizeof *names);
    if (!names) return OUT_OF_MEMORY(error);
    for (int i = 0; i < count; i++) names[i] = scene->mAnimations[i]->mName.data;
    int chosen;
    const bool is_known = model_choose_animation(animation, plays, names, count, &chosen, error);
    free((void *)names);
    if (!is_known) return false;
    Import import = {model, scene, .animation = chosen < 0 ? NULL : scene->mAnimations[chosen], .has_weights = is_gltf};
    if (scene->mRootNode) visit(&import, scene->mRootNode);
    if (import.triangles > MOST_TRIANGLES)
        return REFUSE(error, "it has %.0f triangles, and the limit is %d; simplify it", import.triangles,
                      MOST_TRIANGLES);
    if (!import.bone_count) return model_refuse_faceless(error);
    import.bones = calloc((size_t)import.bone_count, sizeof *import.bones);
    import.morphs = calloc((size_t)import.bone_count, sizeof *import.morphs);
    import.bone_count = 0;
    if (is_gltf) model->appearances = calloc((size_t)import.triangles + 1, sizeof *model->appearances);
    bool good = (import.bones && import.morphs) || OUT_OF_MEMORY(error);
    if (good) visit(&import, scene->mRootNode);
    good = good && pose_bones(&import, error);
    free(import.morphs);
    free(import.bones);
    return good;
}
