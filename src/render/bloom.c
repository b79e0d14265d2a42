#include "render/bloom.h"

#include "core/base/numbers.h"

static const double first_level_texels = 128 * 72;

bool bloom_begin(Bloom *bloom, double aspect, Error *error)
{
    int width = (int)clamp(round(sqrt(first_level_texels * aspect)), 1, 2048);
    int height = (int)clamp(round(sqrt(first_level_texels / aspect)), 1, 2048);
    if (!texture_shape(&bloom->glow, width, height, GL_RGBA16, error)) return false;
    for (int level = 0; level < BLOOM_LEVELS; level++) {
        if (!texture_shape(&bloom->levels[level], width, height, GL_RGBA32F, error)) return false;
        width = divide_up(width, 2);
        height = divide_up(height, 2);
    }
    texture_draw_into(&bloom->levels[0]);
    return true;
}

/* `reach` is in texels of `from`. */
static void blur(Texture *to, const Texture *from, float reach, float weight, bool is_last)
{
    texture_draw_into(to);
    uniform_texture("source", 0, from);
    glUniform2f(uniform("reach"), reach / (float)from->width, reach / (float)from->height);
    glUniform1f(uniform("weight"), weight);
    glUniform1i(uniform("is_last"), is_last);
    draw_fullscreen();
}

bool bloom_spread(Bloom *bloom, Error *error)
{
    if (!shader_variant_use(&bloom->shader, "shaders/bloom_blur.glsl", NULL, error)) return false;
    for (int level = 1; level < BLOOM_LEVELS; level++)
        blur(&bloom->levels[level], &bloom->levels[level - 1], 1, 1, false);
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE);
    for (int level = BLOOM_LEVELS - 1; level > 1; level--)
        blur(&bloom->levels[level - 1], &bloom->levels[level], 0.6F, 1, false);
    glDisable(GL_BLEND);
    blur(&bloom->glow, &bloom->levels[1], 0.6F, 1.0F / (BLOOM_LEVELS - 1), true);
    return true;
}

void bloom_release(Bloom *bloom)
{
    for (int level = 0; level < BLOOM_LEVELS; level++) texture_release(&bloom->levels[level]);
    texture_release(&bloom->glow);
    shader_variant_release(&bloom->shader);
    *bloom = (Bloom){0};
}
