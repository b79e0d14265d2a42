/* The sources of a Model's triangles and poses, which model_load chooses among. */
#pragma once

#include "sim/meshes/model.h"

enum { LARGEST_MESH_FILE = 400 << 20 };

/* Those up to FORMAT_COLLADA may be plain text. */
typedef enum {
    FORMAT_OBJ,
    FORMAT_STL,
    FORMAT_PLY,
    FORMAT_COLLADA,
    FORMAT_GLTF,
    FORMAT_GLB,
    FORMAT_FBX,
    FORMAT_3MF,
    FORMAT_UMESH,
    FORMAT_UNKNOWN
} MeshFormat;

/* file_check.c. Refuses a file that is truncated, too large, of another format or without faces, before it is parsed.
 */
bool model_check_file(MeshFormat format, const char *bytes, size_t size, Error *error);
/* Returns false. */
bool model_refuse_faceless(Error *error);

/* gltf_simplify.c. Frees `*bytes`, and replaces them by a .glb file for Assimp, or by NULL for glTF 1. The model gets
 * the file's materials, and each of the new file's has the index of one as its name. */
bool gltf_simplify(const char *path, char **bytes, size_t *size, Model *model, Error *error);
/* three_mf.c. Finds the file's unit, and refuses the extensions that Assimp lacks. */
bool three_mf_read_unit(const char *path, float *metres, Error *error);

/* assimp_scene.c. Only of a glTF file does the scene have the default morph weights, and the colours. */
struct aiScene;
bool model_from_assimp(Model *model, const struct aiScene *scene, bool is_gltf, const char *animation, bool plays,
                       Error *error);

/* import.c. Reads a mesh file. `animation` and `plays` are as model_choose_animation takes them. */
bool model_import(Model *model, const char *path, const char *animation, bool plays, Error *error);
/* built_in.c. Makes the procedural model of this name. */
bool model_build(Model *model, const char *name, const char *animation, bool plays, Error *error);
