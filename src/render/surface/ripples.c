#include "render/surface/ripples.h"

#include "core/base/numbers.h"
#include "kernels/render/surface/records.h"
#include "kernels/render/texels.h"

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

bool ripples_update(Ripples *ripples, const RenderFrame *frame, Program *program, Error *error)
{
    if (!shared_buffer_acquire(&ripples->texels, frame->interop, sizeof(GLubyte[RIPPLE_TEXELS][RIPPLE_TEXELS][4]),
                               error) ||
        !texture_shape(&ripples->texture, RIPPLE_TEXELS, RIPPLE_TEXELS, GL_RGBA8, error))
        return false;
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

void ripples_release(Ripples *ripples)
{
    shared_buffer_release(&ripples->texels);
    texture_release(&ripples->texture);
}
