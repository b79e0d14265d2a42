#include "render/points/spray_tiles.h"

#include <string.h>

#include "core/base/numbers.h"
#include "core/compute/launch_each.h"
#include "core/compute/prefix_sum.h"
#include "core/scene/capabilities.h"
#include "core/scene/spray_rules.h"
#include "kernels/sim/spray/pool.h"
#include "render/gl/device_buffer.h"
#include "render/optics.h"
#include "render/points/point_view.h"

enum { LEAST_TILE_ROOM = 2 * ATLAS_TILES, LEAST_LIST_ROOM = 1 << 15 };

static Program *program_of(const RenderFrame *frame)
{
    return program_get(frame->view.compute, "kernels/render/points/spray.cl", frame->view.scene->dimensions);
}

static SprayView view_of_spray(const RenderFrame *frame)
{
    const Scene *scene = frame->view.scene;
    const Scene3d *scene3d = scene->dimensions == 3 ? &frame->scene3d : NULL;
    SprayView view = {.view = point_view_of(scene, scene3d, frame->width, frame->height),
                      .width = frame->width,
                      .height = frame->height,
                      .columns = divide_up(frame->width, SPRAY_TILE),
                      .pixels_per_metre = (float)pixels_per_metre(scene, scene3d, frame->height),
                      .age = (float)frame->view.fluid.spray.age,
                      .shutter = (float)spray_shutter(scene),
                      .cell_size = (float)scene_cell_size(scene),
                      .longest_side = (float)scene_longest_side(scene),
                      .distance = scene3d ? (float)scene3d->camera.distance : 1,
                      .has_dye = frame->view.fluid.spray.has_dye};
    view.tiles = view.columns * divide_up(frame->height, SPRAY_TILE);
    double sides[3];
    scene_sides(scene, sides);
    for (int axis = 0; axis < 3; axis++) view.sides[axis] = (float)sides[axis];
    for (int wall = 0; wall < scene->wall_count && !scene_has(scene, FLUID_HEIGHT_MAP); wall++)
        view.panes |= (scene->walls[wall].type != WALL_NONE) << wall;
    return view;
}

/* Lists the splats by tile, adds them up, and sends the atlas. It reads nothing of the world. */
static bool fill_atlas(SprayTiles *spray, RenderFrame *frame, Error *error)
{
    Compute *compute = frame->view.compute;
    const int tiles = SPRAY_LAYERS * spray->view.tiles;
    const size_t box_bytes = (size_t)spray->tile_room * sizeof(cl_float4);
    if (!device_buffer_reserve(&spray->cursors, compute, (size_t)tiles * sizeof(cl_int), error) ||
        !device_buffer_reserve(&spray->lists, compute, (size_t)spray->list_room * sizeof(cl_int), error) ||
        !shared_buffer_acquire(&spray->texels, frame->interop,
                               spray->tile_room * sizeof(GLushort[SPRAY_TILE][SPRAY_TILE][4]), error) ||
        !shared_buffer_acquire(&spray->boxes, frame->interop, box_bytes, error) ||
        !texture_shape_exact(&spray->atlas, ATLAS_TILES * SPRAY_TILE, spray->tile_room / ATLAS_TILES * SPRAY_TILE,
                             GL_RGBA16, error))
        return false;
    compute_clear(compute, spray->cursors.buffer);
    LAUNCH(program_of(frame), "list_splats", ((Extent){EACH_GROUP, max_int(spray->slots / SPRAY_BATCH, 1), 1}),
           spray->lists.buffer, spray->list_room, spray->cursors.buffer, spray->counts.buffer, spray->splats.buffer,
           spray->splat_count.buffer, spray->view);
    LAUNCH(program_of(frame), "splat_tiles", ((Extent){EACH_GROUP, tiles, 1}), spray->texels.buffer,
           spray->boxes.buffer, spray->tile_room, spray->counts.buffer, spray->lists.buffer, spray->list_room,
           spray->splats.buffer, spray->view);
    interop_to_texture(&spray->texels, (TexelLayout){GL_RGBA, GL_UNSIGNED_SHORT, .pitch = spray->atlas.width},
                       &spray->atlas);
    interop_to_buffer(&spray->boxes, box_bytes);
    return true;
}

/* Room for half as much again as the last frame had. It shrinks only when it is twice that. */
static int room_for(int room, int used, int least)
{
    const int wanted = round_up(used + used / 2 + least, ATLAS_TILES);
    return room < used + used / 4 + least / 2 || room > 2 * wanted ? wanted : room;
}

static void adapt_room(SprayTiles *spray)
{
    spray->tile_room = min_int(room_for(spray->tile_room, spray->ends[SPRAY_LAYERS - 1].tiles, LEAST_TILE_ROOM),
                               round_up(SPRAY_LAYERS * spray->view.tiles, ATLAS_TILES));
    spray->list_room = room_for(spray->list_room, spray->ends[SPRAY_LAYERS - 1].splats, LEAST_LIST_ROOM);
}

/* The first frame runs the kernels on an empty pool, so that the first splash does not wait for a compiler. */
bool spray_tiles_update(SprayTiles *spray, RenderFrame *frame, Error *error)
{
    Compute *compute = frame->view.compute;
    const SprayPoints *points = &frame->view.fluid.spray;
    if (!points->can_exist || (points->slots == 0 && spray->is_warm)) {
        memset(spray->ends, 0, sizeof spray->ends);
        return true;
    }
    drawing_stage(compute, "specks");
    spray->is_warm = true;
    spray->slots = points->slots;
    spray->view = view_of_spray(frame);
    adapt_room(spray);
    const int tiles = SPRAY_LAYERS * spray->view.tiles, slots = max_int(points->slots, SPRAY_BATCH);
    if (!device_buffer_reserve(&spray->splats, compute, (size_t)slots * sizeof(Splat), error) ||
        !device_buffer_reserve(&spray->splat_count, compute, sizeof(cl_int), error) ||
        !device_buffer_reserve(&spray->counts, compute, prefix_sum_bytes(tiles), error))
        return false;
    compute_clear(compute, spray->splat_count.buffer);
    compute_clear(compute, spray->counts.buffer);
    if (!points->slots) compute_clear(compute, spray->splats.buffer);
    LAUNCH(program_of(frame), "make_splats", ((Extent){SPRAY_BATCH, slots / SPRAY_BATCH, 1}), spray->splats.buffer,
           spray->splat_count.buffer, spray->counts.buffer, points->slots ? points->pool : spray->splats.buffer,
           spray->view, frame->view.shapes->store);
    prefix_sum(compute, spray->counts.buffer, tiles);
    for (int layer = 0; layer < SPRAY_LAYERS; layer++)
        interop_read(frame->interop, spray->counts.buffer, (size_t)(layer + 1) * spray->view.tiles * sizeof(cl_int2),
                     sizeof spray->ends[layer], &spray->ends[layer]);
    return fill_atlas(spray, frame, error);
}

bool spray_tiles_complete(SprayTiles *spray, RenderFrame *frame, Error *error)
{
    if (spray->ends[SPRAY_LAYERS - 1].tiles <= spray->tile_room &&
        spray->ends[SPRAY_LAYERS - 1].splats <= spray->list_room)
        return true;
    adapt_room(spray);
    if (fill_atlas(spray, frame, error)) return interop_finish(frame->interop, error);
    interop_cancel(frame->interop);
    return false;
}

ShaderVariant *spray_tiles_shader(SprayTiles *spray, const WorldView *view, int layer)
{
    const SprayPoints *points = &view->fluid.spray;
    if (!(layer == LAYER_DROPS ? points->can_exist : points->has_whitewater)) return NULL;
    const bool is_empty = spray->ends[layer].tiles == (layer ? spray->ends[layer - 1].tiles : 0);
    if (is_empty && spray->shaders[layer].is_exact) return NULL;
    drawing_stage(view->compute, "specks");
    const LookSettings *look = &view->scene->look;
    ShaderVariant *shader = &spray->shaders[layer];
    text_print(&shader->defines, "#define IS_DROPS %d\n#define IS_CLEAR %d", layer == LAYER_DROPS,
               look->material == MATERIAL_WATER);
    shader_variant_colour(shader, "SPRAY_COLOUR",
                          look->material == MATERIAL_WATER ? (const double[3]){0.88, 0.94, 1}
                                                           : opaque_material_of(look).colour);
    return shader;
}

void spray_tiles_draw(const SprayTiles *spray, int layer, const float to_clip[2], int texture_unit)
{
    const int first = layer ? spray->ends[layer - 1].tiles : 0, count = spray->ends[layer].tiles - first;
    if (!spray->boxes.name) return;
    uniform_texture("atlas", texture_unit, &spray->atlas);
    glUniform4f(uniform("frame"), 1 / (float)spray->view.width, 1 / (float)spray->view.height, to_clip[0], to_clip[1]);
    /* A driver may compile a shader only when it first draws, so one without tiles draws an empty one. */
    glUniform1i(uniform("first_tile"), count ? first : -1);
    glBindBuffer(GL_ARRAY_BUFFER, spray->boxes.name);
    vertex_attribute(0, 4, GL_FLOAT, sizeof(cl_float4), count ? (size_t)first * sizeof(cl_float4) : 0);
    glVertexAttribDivisor(0, 1);
    glDrawArraysInstanced(GL_TRIANGLE_STRIP, 0, 4, max_int(count, 1));
    glVertexAttribDivisor(0, 0);
    vertex_attributes_off(1);
}

void spray_tiles_release(SprayTiles *spray, Compute *compute)
{
    ScratchBuffer *const buffers[] = {&spray->splats, &spray->splat_count, &spray->counts, &spray->cursors,
                                      &spray->lists};
    for (int i = 0; i < COUNT_OF(buffers); i++) scratch_buffer_release(buffers[i], compute);
    for (int layer = 0; layer < SPRAY_LAYERS; layer++) shader_variant_release(&spray->shaders[layer]);
    shared_buffer_release(&spray->texels);
    shared_buffer_release(&spray->boxes);
    texture_release(&spray->atlas);
}
