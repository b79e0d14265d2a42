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

static Extent texel_extent(const SunMap *map)
{
    return (Extent){map->size[0], map->size[1], 1};
}

/* The same part of the floor with twice the texels along each side. */
static SunMap doubled(const Environment *environment)
{
    Environment fine = *environment;
    fine.map_texel /= 2;
    for (int i = 0; i < 2; i++) fine.map_size[i] *= 2;
    return environment_sun_map(&fine);
}

/* `shown` is the texture's map. */
static bool reserve(Caustics *caustics, const RenderFrame *frame, const SunMap *map, const SunMap *shown, int vertices,
                    Error *error)
{
    Compute *compute = frame->view.compute;
    const bool is_fine = frame->scene3d.environment.is_pbr;
    const size_t plane = (size_t)map->plane * sizeof(float), shown_plane = (size_t)shown->plane * sizeof(float);
    return device_buffer_reserve(&caustics->ground, compute, plane, error) &&
           device_buffer_reserve(&caustics->rays, compute, RAY_PLANES * plane, error) &&
           device_buffer_reserve(&caustics->light, compute, (is_fine ? LANDING_PLANES : 3) * plane, error) &&
           (!is_fine || device_buffer_reserve(&caustics->fine_light, compute, FINE_PLANES * shown_plane, error)) &&
           device_buffer_reserve(&caustics->bounds, compute, sizeof(SunBounds), error) &&
           device_buffer_reserve(&caustics->projected, compute, roomy_size((size_t)vertices * sizeof(RasterVertex)),
                                 error) &&
           shared_buffer_acquire(&caustics->texels, frame->interop, roomy_size(shown_plane), error) &&
           texture_shape(&caustics->texture, shown->size[0], shown->size[1], GL_RGBA8, error);
}

/* It costs nothing while the sun and the obstacles hold still. */
static bool find_ground(Caustics *caustics, const RenderFrame *frame, const SunMap *map, Error *error)
{
    const Shapes *shapes = frame->view.shapes;
    // NOLINTNEXTLINE(bugprone-suspicious-memory-comparison): a false alarm costs one launch
    const bool same_sun = memcmp(&caustics->map, map, sizeof *map) == 0;
    if (same_sun && caustics->obstacle_changes == shapes->obstacle_changes && !any_obstacle_has_moved(shapes))
        return true;
    caustics->map = *map;
    caustics->obstacle_changes = shapes->obstacle_changes;
    int count;
    if (!obstacles_list_opaque(shapes, &frame->scene3d.environment, &caustics->casters, &count, error)) return false;
    Compute *compute = frame->view.compute;
    LAUNCH(program_of(compute), "find_ground", texel_extent(map), caustics->ground.buffer, *map, shapes->store,
           caustics->casters.buffer, count);
    return true;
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
    const SunMap map = environment_sun_map(&frame->scene3d.environment);
    const bool is_fine = frame->scene3d.environment.is_pbr;
    const SunMap shown = is_fine ? doubled(&frame->scene3d.environment) : map;
    if (!reserve(caustics, frame, &map, &shown, mesh->room.vertices, error) ||
        !find_ground(caustics, frame, &map, error))
        return false;

    Program *program = program_of(compute);
    cl_mem ground = caustics->ground.buffer, projected = caustics->projected.buffer, rays = caustics->rays.buffer;
    cl_mem light = caustics->light.buffer, bounds = caustics->bounds.buffer;
    compute_clear(compute, bounds);
    compute_clear(compute, light);
    LAUNCH(program, "project_vertices", ((Extent){divide_up(mesh->room.vertices, RUN), 1, 1}), projected, bounds, map,
           mesh->vertices, mesh->tally);
    LAUNCH(program, "raster_triangles", ((Extent){mesh->room.triangles, 1, 1}), rays, map, ground, projected, bounds,
           mesh->triangles, mesh->tally);
    const int bands = is_fine ? 32 : 1;
    LAUNCH(program, "trace_photons", ((Extent){divide_up(map.size[0] * map.size[1], bands), bands, 1}), light, rays,
           bounds, map, medium_of(&frame->view.scene->look, ripples->layout), ground, ripples->texels.buffer, projected,
           mesh->vertices, mesh->triangles, mesh->tally, (int)is_fine);
    if (is_fine) {
        cl_mem fine_light = caustics->fine_light.buffer;
        compute_clear(compute, fine_light);
        /* A CPU's one work item needs no atomics. */
        const Extent photons = {4 * map.size[0], compute->lanes > 1 ? 1 : 4 * map.size[1], 1};
        LAUNCH(program, "splat_photons", photons, fine_light, shown, light, map, bounds);
        LAUNCH(program, "pack_fine_caustics", texel_extent(&shown), caustics->texels.buffer, shown, fine_light, light,
               map);
    } else {
        LAUNCH(program, "pack_caustics", texel_extent(&map), caustics->texels.buffer, map, light, ground);
    }
    interop_to_texture(&caustics->texels, (TexelLayout){GL_RGBA, GL_UNSIGNED_BYTE, .pitch = shown.pitch},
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
    ScratchBuffer *const buffers[] = {&caustics->casters, &caustics->ground,     &caustics->projected, &caustics->rays,
                                      &caustics->light,   &caustics->fine_light, &caustics->bounds};
    for (int i = 0; i < COUNT_OF(buffers); i++) scratch_buffer_release(buffers[i], compute);
    shared_buffer_release(&caustics->texels);
    texture_release(&caustics->texture);
    memset(caustics, 0, sizeof *caustics);
}
