#include "render/surface/ripples.h"

#include "core/base/numbers.h"
#include "kernels/render/texels.h"
#include "kernels/sim/ripples/ripples.h"
#include "render/gl/device_buffer.h"

static const double golden_angle = 2.399963;

static RippleWave wave_of(int wave, double beat)
{
    const double crests = 3 * pow(2.7, wave / (RIPPLE_WAVES - 1.0)); /* across the pattern */
    const double counts[2] = {round(crests * cos(wave * golden_angle)), round(crests * sin(wave * golden_angle))};
    const double turns = (beat * sqrt(crests) + wave * wave) / (2 * M_PI), height = 0.3 / (crests * sqrt(crests));
    return (RippleWave){{(float)counts[0], (float)counts[1]},
                        (float)fmod(turns, 1),
                        {(float)(height * counts[0]), (float)(height * counts[1])}};
}

bool ripples_show_pattern(Ripples *ripples, const RenderFrame *frame, Program *program, Error *error)
{
    if (!shared_buffer_acquire(&ripples->texels, frame->interop, sizeof(GLubyte[RIPPLE_TEXELS][RIPPLE_TEXELS][4]),
                               error) ||
        !texture_shape(&ripples->texture, RIPPLE_TEXELS, RIPPLE_TEXELS, GL_RGBA8, error))
        return false;
    ripples->layout = (RippleLayout){
        {RIPPLE_TEXELS, RIPPLE_TEXELS}, RIPPLE_TEXELS, true, RIPPLE_REPEATS * RIPPLE_TEXELS, RIPPLE_SHEAR};
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_REPEAT);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_REPEAT);

    /* Deep-water waves have omega = sqrt(g k). These run at a quarter of that, or they would flicker at 30 frames a
     * second. */
    const WorldView *view = &frame->view;
    const double beat = 0.25 * view->time * sqrt(9.81 * 2 * M_PI * RIPPLE_REPEATS / scene_longest_side(view->scene));
    RippleWaves waves;
    for (int wave = 0; wave < RIPPLE_WAVES; wave++) waves.at[wave] = wave_of(wave, beat);
    LAUNCH(program, "pack_ripples", ((Extent){RIPPLE_TEXELS, RIPPLE_TEXELS, 1}), ripples->texels.buffer, waves);
    interop_to_texture(&ripples->texels, (TexelLayout){GL_RGBA, GL_UNSIGNED_BYTE, .pitch = RIPPLE_TEXELS},
                       &ripples->texture);
    return true;
}

/* Calm water has one flat texel, which is sent once. */
bool ripples_show_field(Ripples *ripples, const RenderFrame *frame, Program *program, Error *error)
{
    const RippleMap *map = &frame->view.ripples;
    const Grid grid = map->planes.buffer ? map->planes.grid : grid_make((const int[3]){1, 1, 1}, NULL, 2);
    const bool was_flat = ripples->layout.size[0] == 1;
    const RippleLayout layout = ripples->layout =
        (RippleLayout){{grid.cells[0], grid.cells[1]},
                       round_up(grid.cells[0], ROW_ALIGNMENT),
                       .texels = map->planes.buffer ? (float)(scene_longest_side(frame->view.scene) / map->texel) : 0};
    if (!shared_buffer_acquire(&ripples->texels, frame->interop, sizeof(GLubyte[4]) * layout.pitch * layout.size[1],
                               error) ||
        !texture_shape(&ripples->texture, layout.size[0], layout.size[1], GL_RGBA8, error))
        return false;
    if (!map->planes.buffer && was_flat) return true;
    cl_mem planes = map->planes.buffer ? map->planes.buffer : grid_buffer(frame->view.compute, grid, RIPPLE_PLANES);
    LAUNCH(program, "pack_ripple_field", grid_extent(grid, 0), ripples->texels.buffer, layout.pitch, planes, grid,
           (float)map->age);
    if (!map->planes.buffer) compute_release(frame->view.compute, &planes);
    interop_to_texture(&ripples->texels, (TexelLayout){GL_RGBA, GL_UNSIGNED_BYTE, .pitch = layout.pitch},
                       &ripples->texture);
    return true;
}

void ripples_release(Ripples *ripples)
{
    shared_buffer_release(&ripples->texels);
    texture_release(&ripples->texture);
}
