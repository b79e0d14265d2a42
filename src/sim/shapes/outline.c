/* The visitors' outline, and the list of its connected parts that the host reads back. */
#include <stdlib.h>

#include "core/compute/work_group.h"
#include "sim/shapes/device_sdf.h"
#include "sim/shapes/shapes.h"

static Program *picture_program(Compute *compute)
{
    return program_get(compute, "kernels/sim/shapes/picture_sdf.cl", 2);
}

static void replace_picture(Sdf *sdf, Picture picture)
{
    free(sdf->picture.rgba);
    sdf->picture = picture;
    sdf->is_stale = true;
}

/* The host builds this one texel, so that a scene without a camera compiles none of the outline's kernels. */
static bool clear_outline(Shapes *shapes, Error *error)
{
    const Picture nobody = {1, 1, calloc(4, 1)};
    if (!nobody.rgba) return OUT_OF_MEMORY(error);
    device_sdf_destroy(&shapes->sdfs[SDF_OUTLINE], shapes->compute);
    replace_picture(&shapes->sdfs[SDF_OUTLINE], nobody);
    readback_discard(&shapes->outline.readback);
    shapes->outline.visitors.count = 0;
    shapes->outline.changes++;
    shapes->outline.lags = shapes->sees_visitor = false;
    return true;
}

bool shapes_set_device_outline(Shapes *shapes, cl_mem rgba, int width, int height, bool lags, Error *error)
{
    Compute *compute = shapes->compute;
    Sdf *sdf = &shapes->sdfs[SDF_OUTLINE];
    const double run_bytes = (double)width * height * sizeof(PixelRun);
    const bool is_new_size = !sdf->device || width != sdf->picture.width || height != sdf->picture.height;
    if ((is_new_size && !compute_fits(compute, 2 * run_bytes, run_bytes, "the visitors' outline", error)) ||
        !device_sdf_create(sdf, error))
        return false;
    replace_picture(sdf, (Picture){width, height, NULL});
    shapes->outline.lags = lags;
    LAUNCH(picture_program(compute), "copy_outline", ((Extent){width, height, 1}),
           scratch_buffer_reserve(&sdf->device->pixels, compute, picture_bytes(&sdf->picture)), rgba, width,
           shapes->scene->camera.flip);
    return compute_check(compute, error);
}

bool shapes_set_outline(Shapes *shapes, const Picture *picture, Error *error)
{
    if (!picture) return clear_outline(shapes, error);
    cl_mem rgba = compute_raw_buffer(shapes->compute, picture_bytes(picture));
    compute_write(shapes->compute, rgba, 0, picture_bytes(picture), picture->rgba);
    const bool good = shapes_set_device_outline(shapes, rgba, picture->width, picture->height, false, error);
    compute_release(shapes->compute, &rgba);
    return good;
}

void shapes_find_visitors(Shapes *shapes)
{
    Compute *compute = shapes->compute;
    Outline *outline = &shapes->outline;
    const Sdf *sdf = &shapes->sdfs[SDF_OUTLINE];
    const RegionLayout layout = {sdf->picture.width, sdf->picture.height, sdf->picture.width, (int)sdf->offset};
    if (!outline->listed) outline->listed = compute_buffer(compute, sizeof(Visitors));
    cl_mem runs =
        scratch_buffer_reserve(&sdf->device->runs, compute, picture_bytes(&sdf->picture) / 4 * sizeof(PixelRun));
    LAUNCH_GROUP(compute, picture_program(compute), "find_visitors", outline->listed, shapes->store, layout, runs);
    readback_start(&outline->readback, compute, outline->listed, sizeof(Visitors));
    if (!outline->lags) shapes_settle_outline(shapes);
}

void shapes_settle_outline(Shapes *shapes)
{
    Outline *outline = &shapes->outline;
    if (!readback_finish(&outline->readback, shapes->compute, &outline->visitors)) return;
    outline->changes++;
    shapes->sees_visitor = outline->visitors.count > 0;
}
