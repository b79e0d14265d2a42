#include "sim/meshes/umesh.h"

#include <stdlib.h>
#include <string.h>

#include "core/base/hash.h"
#include "core/base/numbers.h"

enum { VERSION = 1, MOST_FRAMES = 1000000 };

typedef struct {
    char magic[12];
    uint32_t version;
    UmeshCounts counts;
} UmeshHeader;

static const char magic[12] = "UNDINE MESH";

static bool check_counts(UmeshCounts counts, size_t *size, Error *error)
{
    if (counts.triangles < 1 || counts.triangles > MOST_TRIANGLES || counts.vertices < 3 ||
        counts.vertices > 3 * MOST_TRIANGLES)
        return REFUSE(error, "it has %d triangles and %d vertices; a mesh has 1 to %d, and 3 to %d", counts.triangles,
                      counts.vertices, MOST_TRIANGLES, 3 * MOST_TRIANGLES);
    if (counts.shapes < 1 || counts.shapes > MOST_FRAMES || counts.poses < 0 || counts.poses > MOST_FRAMES ||
        (counts.shapes > 1 && counts.poses > 1 && counts.shapes != counts.poses))
        return REFUSE(error, "a mesh has 1 to %d frames, as many for its shape as for its place", MOST_FRAMES);
    if (max_int(counts.shapes, counts.poses) > 1 && !(counts.fps >= 1e-3 && counts.fps <= 1e6))
        return REFUSE(error, "a mesh's frames in a second run from 0.001 to 1e6");
    *size = sizeof(UmeshHeader) + sizeof(vec3) * ((size_t)counts.triangles + (size_t)counts.shapes * counts.vertices) +
            sizeof(float[12]) * counts.poses;
    return *size <= LARGEST_PACKED || REFUSE(error, "a mesh's frames take at most %zu MB", LARGEST_PACKED >> 20);
}

static bool check_corners(UmeshCounts counts, const void *triangles, Error *error)
{
    for (int i = 0; i < 3 * counts.triangles; i++) {
        const uint32_t corner = ((const uint32_t *)triangles)[i];
        if (corner >= (uint32_t)counts.vertices)
            return REFUSE(error, "triangle %d has vertex %u, and there are %d", i / 3, corner, counts.vertices);
    }
    return true;
}

char *umesh_encode(UmeshCounts counts, const uint32_t *triangles, const float *positions, size_t *size, Error *error)
{
    if (!check_counts(counts, size, error) || !check_corners(counts, triangles, error)) return NULL;
    char *bytes = malloc(*size);
    if (!bytes) {
        OUT_OF_MEMORY(error);
        return NULL;
    }
    UmeshHeader header = {.version = VERSION, counts};
    memcpy(header.magic, magic, sizeof magic);
    const size_t corners = sizeof(uint32_t[3]) * counts.triangles;
    memcpy(mempcpy(mempcpy(bytes, &header, sizeof header), triangles, corners), positions,
           *size - corners - sizeof header);
    return bytes;
}

static bool read_vertices(Model *model, const float *positions, int vertices, int frames, Error *error)
{
    for (int i = 0; i < vertices; i++) {
        /* Coincident vertices may be welded only if they stay together, so the group is a hash of the path. */
        uint64_t path = HASH_START;
        for (int frame = 1; frame < frames; frame++)
            path = hash_bytes(path, positions + 3 * ((size_t)frame * vertices + i), sizeof(vec3));
        const float *at = positions + 3 * i;
        model_add_vertex(model,
                         (ModelVertex){{at[0], at[1], at[2]}, (int)(path >> 33), .frame_index = i, .weights = {1}});
    }
    if (frames == 1) return true;
    model->frame_vertices = vertices;
    if (!(model->vertex_frames = malloc(sizeof(vec3) * vertices * frames))) return OUT_OF_MEMORY(error);
    memcpy(model->vertex_frames, positions, sizeof(vec3) * vertices * frames);
    return true;
}

bool umesh_decode(Model *model, const char *bytes, size_t size, const char *animation, Error *error)
{
    UmeshHeader header = {0};
    memcpy(&header, bytes, size < sizeof header ? 0 : sizeof header);
    if (size < sizeof header) return REFUSE(error, size ? "it is cut off within its header" : "it is empty");
    if (memcmp(header.magic, magic, sizeof magic) != 0) return REFUSE(error, "it is no mesh of Undine's");
    if (header.version != VERSION)
        return REFUSE(error, "it has version %u, and this Undine reads %d; update Undine", header.version, VERSION);
    const UmeshCounts counts = header.counts;
    size_t wanted;
    int chosen;
    const int *corners = (const int *)(bytes + sizeof header);
    if (!check_counts(counts, &wanted, error) ||
        (size != wanted &&
         !REFUSE(error, "it is %s", size < wanted ? "cut off" : "damaged: it is longer than its header says")) ||
        !check_corners(counts, corners, error) ||
        !model_choose_animation(animation, true, (const char *const[]){""}, 1, &chosen, error))
        return false;
    for (int i = 0; i < counts.triangles; i++, corners += 3)
        model_add_triangle(model, (Triangle){.corners = {corners[0], corners[1], corners[2]}});
    const float *positions = (const float *)corners,
                *matrices = positions + 3 * (size_t)counts.vertices * counts.shapes;
    const int frames = chosen < 0 ? 1 : max_int(counts.shapes, counts.poses);
    if (!read_vertices(model, positions, counts.vertices, min_int(counts.shapes, frames), error)) return false;
    model->bone_count = 1;
    model->pose_count = frames;
    model->seconds = frames > 1 ? (frames - 1) / counts.fps : 0;
    model->plays_once = true;
    if (!(model->poses = aligned_alloc(sizeof(mat4), sizeof(mat4) * frames))) return OUT_OF_MEMORY(error);
    for (int frame = 0; frame < frames; frame++) {
        glm_mat4_identity(model->poses[frame]);
        for (int i = 0; i < 12 && counts.poses; i++)
            model->poses[frame][i % 4][i / 4] = matrices[12 * min_int(frame, counts.poses - 1) + i];
    }
    return true;
}
