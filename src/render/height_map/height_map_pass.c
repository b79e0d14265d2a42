#include "render/height_map/height_map_pass.h"

#include "core/base/numbers.h"
#include "kernels/render/texels.h"
#include "render/height_map/sheet.h"
#include "render/surface/liquid_scene.h"

typedef struct {
    LiquidScene liquid;
    Texture slopes; /* see kernels/render/height_map/slopes.cl */
    SharedBuffer texels;
    SheetBuffers sheet;
    HeightMap map; /* of the last update, for its place and its region; its buffers may be gone */
    ShaderVariant sea_shader, sky_shader;
} HeightMapPass;

static bool accepts(const FluidOutputs *outputs, int dimensions)
{
    return dimensions == 3 && outputs->height_map.planes.buffer;
}

static bool update(ScenePass *base, RenderFrame *frame, Error *error)
{
    HeightMapPass *pass = (HeightMapPass *)base;
    Compute *compute = frame->view.compute;
    const HeightMap *map = &frame->view.fluid.height_map;
    pass->map = *map;
    const Grid grid = map->planes.grid;
    const int pitch = round_up(grid.cells[0], ROW_ALIGNMENT);
    drawing_stage(compute, "surface");
    if (!shared_buffer_acquire(&pass->texels, frame->interop, sizeof(GLushort[4]) * pitch * grid.cells[1], error) ||
        !texture_shape(&pass->slopes, grid.cells[0], grid.cells[1], GL_RGBA16, error))
        return false;
    /* By Snell's law for small angles, a ray that falls straight down is deflected by (1 - 1/n) times the slope. */
    const float depth = map->depth / map->cell_size, deflection = 1 - 1 / WATER_IOR;
    Program *program = program_get(compute, "kernels/render/height_map/unity.cl", 2);
    LAUNCH(program, "pack_slopes", grid_extent(grid, 0), pass->texels.buffer, pitch, map->planes.buffer, map->land,
           grid, depth, deflection * depth);
    interop_to_texture(&pass->texels, (TexelLayout){GL_RGBA, GL_UNSIGNED_SHORT, .pitch = pitch}, &pass->slopes);
    /* The sea's shader makes its own caustics from the curvature, and nothing casts a shadow. */
    LiquidScene *liquid = &pass->liquid;
    return ripples_show_pattern(&liquid->ripples, frame, program, error) && caustics_clear(&liquid->caustics, error) &&
           sheet_update(&pass->sheet, &liquid->mesh, frame, error) && spray_tiles_update(&liquid->spray, frame, error);
}

static bool is_whole(const LiquidScene *liquid)
{
    return mesh_buffers_are_whole(&liquid->mesh);
}

static bool complete(ScenePass *base, RenderFrame *frame, Error *error)
{
    return liquid_scene_make_whole((LiquidScene *)base, frame, is_whole, error);
}

static bool draw_sea(HeightMapPass *pass, const RenderFrame *frame, Error *error)
{
    LiquidScene *liquid = &pass->liquid;
    const HeightMap *map = &pass->map;
    drawing_stage(frame->view.compute, "water");
    text_print(&pass->sea_shader.defines, "#define COUPLED bool(%d)\n#define DEPTH %.7e", map->has_region,
               (double)map->depth * frame->scene3d.environment.scale);
    if (!liquid_scene_use(liquid, &pass->sea_shader, "shaders/height_map/sea.glsl", error)) return false;

    const int *cells = map->planes.grid.cells;
    const float sides[2] = {(float)cells[0] * map->cell_size, (float)cells[1] * map->cell_size};
    const double(*region)[2] = map->region;
    uniform_texture("slopes", UNIT_OF_LIQUID, &pass->slopes);
    glUniform4f(uniform("to_slopes"), 1 / sides[0], 1 / sides[1], -map->low[0] / sides[0], -map->low[1] / sides[1]);
    glUniform4f(uniform("region"), (float)region[0][0], (float)region[0][1], (float)region[1][0], (float)region[1][1]);
    glUniform1f(uniform("overlap"), (float)map->overlap);
    mesh_buffers_draw(&liquid->mesh, FACES_ALL);
    return true;
}

static bool draw_surroundings(HeightMapPass *pass, const RenderFrame *frame, Error *error)
{
    LiquidScene *liquid = &pass->liquid;
    drawing_stage(frame->view.compute, "scenery");
    if (!liquid->target.transparent) {
        if (!pass3d_use(&liquid->pass3d, &pass->sky_shader, "shaders/height_map/sky.glsl", LAYERS_PICTURES, error))
            return false;
        glDrawArrays(GL_TRIANGLE_STRIP, 0, 4);
    }
    liquid_scene_blend(true);
    const bool good = liquid_scene_draw_visitors(liquid, error) && liquid_scene_draw_spray(liquid, error) &&
                      pass3d_draw_clear_obstacles(&liquid->pass3d, error);
    liquid_scene_blend(false);
    return good;
}

static bool draw(HeightMapPass *pass, const RenderFrame *frame, RenderTarget target, bool is_hdr, Error *error)
{
    LiquidScene *liquid = &pass->liquid;
    if (!liquid_scene_begin(liquid, frame, target, is_hdr, frame->view.shapes->obstacle_count > 0, error)) return false;
    glEnable(GL_DEPTH_TEST);
    const bool good = pass3d_draw_opaque_obstacles(&liquid->pass3d, error) && draw_sea(pass, frame, error) &&
                      draw_surroundings(pass, frame, error);
    glDisable(GL_DEPTH_TEST);
    return good && liquid_scene_end(liquid, error);
}

static bool draw_hdr(ScenePass *base, const RenderFrame *frame, bool transparent, Error *error)
{
    return draw((HeightMapPass *)base, frame, (RenderTarget){NULL, frame->width, frame->height, transparent}, true,
                error);
}

static bool draw_fused(ScenePass *base, const RenderFrame *frame, RenderTarget target, Error *error)
{
    return draw((HeightMapPass *)base, frame, target, false, error);
}

static void release(ScenePass *base, Compute *compute)
{
    HeightMapPass *pass = (HeightMapPass *)base;
    texture_release(&pass->slopes);
    shared_buffer_release(&pass->texels);
    sheet_release(&pass->sheet, compute);
    shader_variant_release(&pass->sea_shader);
    shader_variant_release(&pass->sky_shader);
    liquid_scene_release(&pass->liquid, compute);
}

const ScenePassType height_map_pass = {
    .accepts = accepts,
    .size = sizeof(HeightMapPass),
    .release = release,
    .update = update,
    .describe = liquid_scene_describe,
    .complete = complete,
    .draw_hdr = draw_hdr,
    .draw_fused = draw_fused,
};
