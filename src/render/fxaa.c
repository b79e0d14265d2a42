#include "render/fxaa.h"

#include "core/base/numbers.h"
#include "core/compute/program.h"
#include "kernels/render/fxaa.h"

bool fxaa_draw(Fxaa *fxaa, const Texture *picture, Error *error)
{
    if (!shader_variant_use(&fxaa->shader, "shaders/fxaa.glsl", NULL, error)) return false;
    uniform_texture("picture", 0, picture);
    draw_fullscreen();
    return true;
}

/* The pointer may be used after the next wait. */
static void map_aliased(Fxaa *fxaa)
{
    cl_int status;
    fxaa->mapped = clEnqueueMapBuffer(fxaa->compute->queue, fxaa->aliased.buffer, CL_FALSE,
                                      CL_MAP_WRITE_INVALIDATE_REGION, 0, fxaa->aliased.bytes, 0, NULL, NULL, &status);
    compute_note(fxaa->compute, status, "smoothing edges");
}

static void unmap_aliased(Fxaa *fxaa)
{
    if (fxaa->mapped) compute_unmap(fxaa->compute, fxaa->aliased.buffer, fxaa->mapped);
    fxaa->mapped = NULL;
}

static bool reserve(Fxaa *fxaa, Compute *compute, size_t bytes, Error *error)
{
    if (fxaa->mapped && fxaa->aliased.bytes >= bytes) return compute_check(compute, error);
    unmap_aliased(fxaa);
    fxaa->compute = compute;
    if (!device_buffer_reserve(&fxaa->aliased, compute, bytes, error) ||
        !device_buffer_reserve(&fxaa->smooth, compute, bytes, error))
        return false;
    map_aliased(fxaa);
    return compute_finish(compute, error);
}

bool fxaa_compute(Fxaa *fxaa, Compute *compute, const Texture *to, Error *error)
{
    const int width = to->width, height = to->height, pitch = round_up(width, ROW_ALIGNMENT);
    if (!reserve(fxaa, compute, sizeof(GLubyte[4]) * ((size_t)pitch * (size_t)height + 2 * FXAA_MARGIN), error))
        return false;
    glPixelStorei(GL_PACK_ROW_LENGTH, pitch);
    glReadPixels(0, 0, width, height, GL_RGBA, GL_UNSIGNED_BYTE, (GLuint *)fxaa->mapped + FXAA_MARGIN);
    glPixelStorei(GL_PACK_ROW_LENGTH, 0);
    unmap_aliased(fxaa);
    LAUNCH(program_get(compute, "kernels/render/fxaa.cl", 2), "smooth_edges", ((Extent){width, height, 1}),
           fxaa->smooth.buffer, fxaa->aliased.buffer, width, height, pitch);
    map_aliased(fxaa);
    const void *smooth = compute_map(compute, fxaa->smooth.buffer);
    if (smooth) texture_upload(to, GL_RGBA, GL_UNSIGNED_BYTE, pitch, smooth);
    compute_unmap(compute, fxaa->smooth.buffer, smooth);
    return compute_check(compute, error);
}

void fxaa_release(Fxaa *fxaa)
{
    shader_variant_release(&fxaa->shader);
    unmap_aliased(fxaa);
    if (fxaa->compute) scratch_buffer_release(&fxaa->aliased, fxaa->compute);
    if (fxaa->compute) scratch_buffer_release(&fxaa->smooth, fxaa->compute);
    *fxaa = (Fxaa){0};
}
