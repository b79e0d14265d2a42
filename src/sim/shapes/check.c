/* Validates a scene's images, texts and meshes by loading each one, before any device is opened. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/scene/keyframes.h"
#include "sim/shapes/artwork.h"
#include "sim/shapes/part_uses.h"
#include "sim/shapes/shapes.h"

static void warn_of(PartUse use, const MeshSdf *mesh_sdf, const Scene *scene, Text *warnings)
{
    const char *warning = mesh_sdf_warning(mesh_sdf, scene, use.part);
    if (warning) text_print(warnings, "%s: %s\n", use.part->mesh, warning);
}

static bool check_mesh(PartUse use, const Scene *scene, Text *warnings, Error *error)
{
    MeshSdf *mesh_sdf = mesh_sdf_create(scene, use.part, use.role, error);
    if (!mesh_sdf) return part_use_blame(use, error);
    if (warnings) warn_of(use, mesh_sdf, scene, warnings);
    mesh_sdf_destroy(mesh_sdf);
    return true;
}

/* If `earlier` is not NULL, checks only the parts whose text differs from that in `earlier`. */
static bool check_parts(const Scene *scene, const Scene *earlier, PictureReader reader, Text *warnings, Error *error)
{
    PartUse use, before;
    for (int index = 0, count = 0; part_use_at(scene, index, &use); index++) {
        if (!part_has_sdf(use.part) || use.part->outline) continue;
        if (++count > MAX_SDFS) return shapes_refuse_sdf_count(error);
        if (earlier && part_use_at(earlier, index, &before) && strcmp(before.part->text, use.part->text) == 0) continue;
        Picture picture = {0};
        if (!(use.part->mesh[0] ? check_mesh(use, scene, warnings, error)
                                : part_use_cut_out(use, reader, &picture, error)))
            return false;
        if (warnings && use.part->heals && use.part->own_colours && use.part->image[0] &&
            artwork_vanishes_on(&picture, scene->view.background.at))
            text_print(warnings, "%s has the colour of its paper, and will not show; set another `view.background`\n",
                       use.part->image);
        free(picture.rgba);
    }
    return true;
}

bool shapes_check(const Scene *scene, PictureReader reader, Text *warnings, Error *error)
{
    if (!check_parts(scene, NULL, reader, warnings, error)) return false;
    if (!scene->track_count) return true;
    Scene *now = scene_clone(scene, error), *before = scene_clone(scene, error);
    bool good = now && before;
    for (double time = keyframes_next(scene, 0); good && isfinite(time); time = keyframes_next(scene, time)) {
        keyframes_apply(now, time);
        good = check_parts(now, before, reader, NULL, error);
        scene_copy(before, now);
    }
    free(now);
    free(before);
    return good;
}
