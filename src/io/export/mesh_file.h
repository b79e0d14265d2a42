/* Meshes for other programs. */
#pragma once

#include "core/base/error.h"
#include "io/export/usd.h"

typedef enum { MESH_OBJ, MESH_PLY, MESH_GEO, MESH_USD, MESH_FORMATS } MeshFormat;

/* The name is also the file's suffix. */
const char *mesh_format_name(MeshFormat format);
bool mesh_format_find(const char *text, MeshFormat *format, Error *error);

/* The file appears whole or not at all. */
bool mesh_write(const char *path, MeshFormat format, const Mesh *mesh, Error *error);
/* As mesh_write, for one frame of a sequence. Only USD stores the time. */
bool mesh_write_frame(const char *path, MeshFormat format, const Mesh *mesh, UsdTime time, Error *error);
