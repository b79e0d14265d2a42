/* Morph targets, or blend shapes: position = base + Σ weight_k · displacement_k, before skinning. */
#pragma once

#include <assimp/scene.h>

#include "sim/meshes/model.h"

/* One node's use of a mesh that has morph targets. */
typedef struct {
    const struct aiMesh *mesh;
    const struct aiMeshMorphAnim *channel; /* NULL unless the weights are animated */
    int first_vertex;                      /* in the model */
    bool has_weights; /* the mesh's default weights hold; in FBX and Collada, Assimp gives 1 where they are 0 */
} Morph;

/* The channel of `animation`, which may be NULL, that morphs this node's meshes; or NULL. */
const struct aiMeshMorphAnim *morph_channel(const struct aiAnimation *animation, const struct aiNode *node);

/* Gives the vertices their default weights. If they are animated instead, it keeps those that part from being welded.
 */
void morph_prepare(Model *model, const Morph *morph);

/* Fills the model's `vertex_frames`, once it has its poses. `ticks` is the length of the animation. */
bool morphs_animate(Model *model, const Morph *morphs, int count, double ticks, Error *error);
