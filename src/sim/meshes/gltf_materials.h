/* The base colours and their textures in a glTF file. Nothing here refuses a file: what cannot be read is left plain.
 */
#pragma once

#include "sim/meshes/gltf_file.h"
#include "sim/meshes/model.h"

/* Gives the model a material for each of the file's, in their order. */
void gltf_read_materials(GltfFile *file, Model *model);

/* The number of the set of texture coordinates that a primitive's base colour uses. */
int gltf_texture_set(const GltfFile *file, const json_t *primitive);
