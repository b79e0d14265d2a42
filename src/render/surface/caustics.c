#include "render/surface/caustics.h"

#include <string.h>

#include "kernels/render/texels.h"
#include "render/optics.h"
#include "render/surface/atomic_bounds.h"
#include "render/surface/buffer_sizes.h"

/* Ripples bend sunlight more than they bend the view, so that it comes to a focus in shallow water too. */
static const float pattern_focus = 2.3F, field_focus = 1.2F;

static Program *program_of(Compute *compute)
{
    return program_get(compute, "kernels/render/surface/caustics.cl", 3);
}

static SunMap map_of(const Environment *environment)
{
    SunMap map = {.scale = environment->scale,
                  .low = {environment->map_low[0], environment->map_low[1]},
                  .texel = environment->map_texel,
                  .size = {environment->map_size[0], environment->map_size[1]},
                  .pitch = round_up(environment->map_size[0], ROW_ALIGNMENT)};
    for (int axis = 0; axis < 3; axis++) {
        map.sides[axis] = environment->sides[axis];
        map.to_sun[axis] = environment->to_sun[axis];
        for (int side = 0; side < 2; side++) map.walled[axis][side] = environment->walled[axis][side];
    }
    map.origin = 2 * map.pitch + ROW_ALIGNMENT;
    map.plane = 2 * map.origin + map.pitch * map.size[1];
    return map;
}

static Extent texel_extent(const SunMap *map)
{
    return (Extent){map->size[0], map->size[1], 1};
}

static bool reserve(Caustics *caustics, const RenderFrame *frame, const SunMap *map, int vertices, Error *error)
{
    Compute *compute = frame->view.compute;
    const size_t plane = (size_t)map->plane * sizeof(float);
    return device_buffer_reserve(&caustics->casters, compute, sizeof(int[MAX_OBSTACLES]), error) &&
           device_buffer_reserve(&caustics->ground, compute, plane, error) &&
           device_buffer_reserve(&caustics->rays, compute, RAY_PLANES * plane, error) &&
           device_buffer_reserve(&caustics->light, compute, 3 * plane, error) &&
           device_buffer_reserve(&caustics->bounds, compute, sizeof(SunBounds), error) &&
           device_buffer_reserve(&caustics->projected, compute, roomy_size((size_t)vertices * sizeof(RasterVertex)),
                                 error) &&
           shared_buffer_acquire(&caustics->texels, frame->interop, roomy_size(plane), error) &&
           texture_shape(&caustics->texture, map->size[0], map->size[1], GL_RGBA8, error);
}

/* It costs nothing while the sun and the obstacles hold still. */
static void find_ground(Caustics *caustics, const RenderFrame *frame, const SunMap *map)
{
    const Shapes *shapes = frame->view.shapes;
    // NOLINTNEXTLINE(bugprone-suspicious-memory-comparison): a false alarm costs one launch
    const bool same_sun = memcmp(&caustics->map, map, sizeof *map) == 0;
    if (same_sun && caustics->obstacle_changes == shapes->obstacle_changes && !any_obstacle_has_moved(shapes)) return;
    caustics->map = *map;
    caustics->obstacle_changes = shapes->obstacle_changes;
    int casters[MAX_OBSTACLES], count = 0;
    for (int i = 0; i < shapes->obstacle_count; i++)
        if (obstacle_kind(shapes, &frame->scene3d.environment, i) != OBSTACLE_CLEAR) casters[count++] = i;
    Compute *compute = frame->view.compute;
    if (count > 0) compute_write(compute, caustics->casters.buffer, 0, (size_t)count * sizeof *casters, casters);
    LAUNCH(program_of(compute), "find_ground", texel_extent(map), caustics->ground.buffer, *map, shapes->store,
           caustics->casters.buffer, count);
}

static PhotonMedium medium_of(const LookSettings *look, RippleLayout ripples)
{
    PhotonMedium medium = {.dye = look->material == MATERIAL_WATER ? 0.5F * (float)look->dye : 0,
                           .ripple_strength = (ripples.is_pattern ? pattern_focus : field_focus) * (float)look->ripples,
                           .ripples = ripples};
    for (int i = 0; i < 3; i++) medium.clear[i] = (float)(absorption_of(look, i) + 0.5 * look->haze);
    return medium;
}

bool caustics_update(Caustics *caustics, const RenderFrame *frame, const DeviceMesh *mesh, const Ripples *ripples,
                     Error *error)
{
    Compute *compute = frame->view.compute;
    const SunMap map = map_of(&frame->scene3d.environment);
    if (!reserve(caustics, frame, &map, mesh->room.vertices, error)) return false;
    find_ground(caustics, frame, &map);

    Program *program = program_of(compute);
    cl_mem ground = caustics->ground.buffer, projected = caustics->projected.buffer, rays = caustics->rays.buffer;
    cl_mem light = caustics->light.buffer, bounds = caustics->bounds.buffer;
    compute_clear(compute, bounds);
    compute_clear(compute, light);
    LAUNCH(program, "project_vertices", ((Extent){divide_up(mesh->room.vertices, RUN), 1, 1}), projected, bounds, map,
           mesh->vertices, mesh->tally);
    LAUNCH(program, "raster_triangles", ((Extent){mesh->room.triangles, 1, 1}), rays, map, ground, projected, bounds,
           mesh->triangles, mesh->tally);
    LAUNCH(program, "trace_photons", ((Extent){map.size[0] * map.size[1], 1, 1}), light, rays, bounds, map,
           medium_of(&frame->view.scene->look, ripples->layout), ground, ripples->texels.buffer, projected,
           mesh->vertices, mesh->triangles, mesh->tally);
    LAUNCH(program, "pack_caustics", texel_extent(&map), caustics->texels.buffer, map, light, ground);
    interop_to_texture(&caustics->texels, (TexelLayout){GL_RGBA, GL_UNSIGNED_BYTE, .pitch = map.pitch},
                       &caustics->texture);
    interop_read(frame->interop, bounds, 0, sizeof caustics->found, &caustics->found);
    return true;
}

void caustics_shaded_floor(const Caustics *caustics, float shaded[4])
{
    const int spread = 2; /* texels, by depositing and blurring */
    const SunMap *map = &caustics->map;
    const AtomicBounds *mesh = &caustics->found.mesh, *strays = &caustics->found.strays;
    for (int i = 0; i < 2; i++) {
        const int last = map->size[i] - 1;
        const double low = clamp(min_int(bounds_low(mesh, 2 * i), bounds_low(strays, 2 * i)) - spread, 1, last);
        const double high = clamp(max_int(bounds_high(mesh, 2 * i), bounds_high(strays, 2 * i)) + spread, low, last);
        shaded[i] = map->low[i] + (float)low * map->texel;
        shaded[2 + i] = map->low[i] + (float)high * map->texel;
    }
}

bool caustics_clear(Caustics *caustics, Error *error)
{
    if (caustics->texture.width == 1 && caustics->texture.height == 1) return true;
    const GLubyte full = (GLubyte)(255 / sqrtf(MAX_CAUSTIC));
    if (!texture_shape(&caustics->texture, 1, 1, GL_RGBA8, error)) return false;
    texture_upload(&caustics->texture, GL_RGBA, GL_UNSIGNED_BYTE, 1, (const GLubyte[4]){full, full, full, 255});
    return true;
}

void caustics_release(Caustics *caustics, Compute *compute)
{
    ScratchBuffer *const buffers[] = {&caustics->casters, &caustics->ground, &caustics->projected,
                                      &caustics->rays,    &caustics->light,  &caustics->bounds};
    for (int i = 0; i < COUNT_OF(buffers); i++) scratch_buffer_release(buffers[i], compute);
    shared_buffer_release(&caustics->texels);
    texture_release(&caustics->texture);
    memset(caustics, 0, sizeof *caustics);
}
