#include "sim/meshes/morphs.h"

#include <stdlib.h>
#include <string.h>

#include "core/base/hash.h"

const struct aiMeshMorphAnim *morph_channel(const struct aiAnimation *animation, const struct aiNode *node)
{
    const size_t length = strlen(node->mName.data);
    for (unsigned i = 0; animation && i < animation->mNumMorphMeshChannels; i++) {
        /* For FBX, a star and a number follow the node's name. */
        const char *name = animation->mMorphMeshChannels[i]->mName.data;
        if (strncmp(name, node->mName.data, length) == 0 && (!name[length] || name[length] == '*'))
            return animation->mMorphMeshChannels[i];
    }
    return NULL;
}

/* False if the target leaves this vertex alone. */
static bool find_displacement(const struct aiMesh *mesh, unsigned target, unsigned vertex, vec3 displacement)
{
    const struct aiAnimMesh *shape = mesh->mAnimMeshes[target];
    if (!shape || !shape->mVertices || vertex >= shape->mNumVertices) return false;
    const struct aiVector3D to = shape->mVertices[vertex], base = mesh->mVertices[vertex];
    glm_vec3_copy((vec3){to.x, to.y, to.z}, displacement);
    if (mesh->mMethod != aiMorphingMethod_MORPH_RELATIVE)
        glm_vec3_sub(displacement, (vec3){base.x, base.y, base.z}, displacement);
    return !glm_vec3_eq(displacement, 0);
}

void morph_prepare(Model *model, const Morph *morph)
{
    const struct aiMesh *mesh = morph->mesh;
    for (unsigned i = 0; i < mesh->mNumVertices; i++) {
        ModelVertex *vertex = &model->vertices[morph->first_vertex + (int)i];
        for (unsigned target = 0; target < mesh->mNumAnimMeshes; target++) {
            vec3 displacement;
            if (!find_displacement(mesh, target, i, displacement)) continue;
            if (morph->channel)
                vertex->group =
                    (int)(hash_bytes(hash_pair((uint32_t)vertex->group, target), displacement, sizeof(vec3)) >> 33);
            else if (morph->has_weights)
                glm_vec3_muladds(displacement, mesh->mAnimMeshes[target]->mWeight, vertex->position);
        }
    }
}

/* False if the keyframe does not set this target. Numbers past the targets are negative parts: see gltf_track.h. */
static bool weight_in(const struct aiMeshMorphKey *key, unsigned target, unsigned targets, double *weight)
{
    bool is_set = false;
    *weight = 0;
    for (unsigned i = 0; i < key->mNumValuesAndWeights; i++) {
        if (key->mValues[i] != target && key->mValues[i] != targets + target) continue;
        *weight += key->mValues[i] == target ? key->mWeights[i] : -key->mWeights[i];
        is_set = true;
    }
    return is_set;
}

/* Interpolates a target's weight for each of `count` poses, which lie `stride` ticks apart. */
static void sample_weights(const Morph *morph, unsigned target, int count, double stride, float *weights)
{
    const struct aiMeshMorphAnim *channel = morph->channel;
    double earlier = 0, earlier_time = -INFINITY;
    int pose = 0;
    for (const struct aiMeshMorphKey *key = channel->mKeys; key < channel->mKeys + channel->mNumKeys; key++) {
        double weight;
        if (!weight_in(key, target, morph->mesh->mNumAnimMeshes, &weight)) continue;
        for (; pose < count && pose * stride < key->mTime; pose++)
            weights[pose] =
                (float)(weight + (earlier - weight) * (key->mTime - pose * stride) / (key->mTime - earlier_time));
        earlier = weight;
        earlier_time = key->mTime;
    }
    for (; pose < count; pose++) weights[pose] = (float)earlier;
}

bool morphs_animate(Model *model, const Morph *morphs, int count, double ticks, Error *error)
{
    const size_t vertices = (size_t)model->vertex_count, poses = (size_t)model->pose_count;
    if (!(model->vertex_frames = calloc(vertices * poses, sizeof(vec3)))) return OUT_OF_MEMORY(error);
    float *weights = calloc(poses, sizeof(float));
    if (!weights) return OUT_OF_MEMORY(error);
    for (size_t i = 0; i < vertices * poses; i++)
        glm_vec3_copy(model->vertices[i % vertices].position, model->vertex_frames[i]);
    for (int i = 0; i < model->vertex_count; i++) model->vertices[i].frame_index = i;
    for (const Morph *morph = morphs; morph < morphs + count; morph++)
        for (unsigned target = 0; target < morph->mesh->mNumAnimMeshes; target++) {
            sample_weights(morph, target, model->pose_count, ticks / fmax(model->pose_count - 1, 1), weights);
            for (unsigned i = 0; i < morph->mesh->mNumVertices; i++) {
                vec3 displacement, *frames = model->vertex_frames + morph->first_vertex + i;
                if (!find_displacement(morph->mesh, target, i, displacement)) continue;
                for (size_t pose = 0; pose < poses; pose++)
                    glm_vec3_muladds(displacement, weights[pose], frames[pose * vertices]);
            }
        }
    free(weights);
    return true;
}
