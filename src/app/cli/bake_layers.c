/* Writes a 3D field a few z layers at a time, so that no MPI rank holds all of it. */
#include <errno.h>
#include <stdlib.h>

#include "app/cli/bake.h"
#include "core/base/file.h"
#include "core/base/numbers.h"
#include "io/export/npy.h"

static const double most_cells = 1 << 20;

bool bake_write_in_layers(Bake *bake, FieldName name, Error *error)
{
    const Scene *scene = world_scene(bake->show.world);
    Field whole = {3, .channels = name == FIELD_VELOCITY || name == FIELD_DYE ? 3 : 1};
    scene_cells(scene, scene->domain.cells, whole.cells);
    Field part = whole;
    part.cells[2] = (int)clamp(most_cells / whole.cells[0] / whole.cells[1], 1, whole.cells[2]);
    const bool writes = communicator_is_root(bake->show.options->communicator);
    char path[PATH_MAX], header[NPY_HEADER_BYTES];
    bake_field_path(bake->show.options->output, name, bake->stats.frame, path);
    WholeFile file = {0};
    bool good = field_allocate(&part, error) && (!writes || whole_file_open(&file, path, error));
    npy_header(&whole, header);
    if (file.stream) fwrite(header, 1, sizeof header, file.stream);
    for (int z = 0; good && z < whole.cells[2]; z += part.cells[2]) {
        part.cells[2] = min_int(part.cells[2], whole.cells[2] - z);
        const size_t count = field_cell_count(&part) * (size_t)part.channels;
        good = CALL(error, undine_world_read_layers, bake->show.handle, field_name(name), z, part.cells[2], part.values,
                    count) &&
               (!writes || fwrite(part.values, sizeof(float), count, file.stream) == count ||
                file_write_failed(path, errno, error));
    }
    free(part.values);
    return (!file.stream || whole_file_close(&file, good, error)) && good;
}
