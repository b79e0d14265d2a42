#include "render/bloom.h"

#include "core/base/numbers.h"

static const double first_level_texels = 128 * 72;

bool bloom_begin(Bloom *bloom, double aspect, const ViewSettings *view, Error *error)
{
    int width = (int)clamp(round(sqrt(first_level_texels * aspect)), 1, 2048);
    int height = (int)clamp(round(sqrt(first_level_texels / aspect)), 1, 2048);
    const int finer = view->shafts > 0 ? 2 : 1; /* shafts are narrow */
    if (!texture_shape(&bloom->glow, finer * width, finer * height, GL_RGBA16, error) ||
        (finer > 1 && (!texture_shape(&bloom->halo, width, height, GL_RGBA16, error) ||
                       !texture_shape(&bloom->streaks, finer * width, finer * height, GL_RGBA16, error))))
        return false;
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

static bool add_shafts(Bloom *bloom, const ViewSettings *view, Error *error)
{
    for (int is_last = 0; is_last < 2; is_last++) {
        ShaderVariant *shader = &bloom->shaft_shaders[is_last];
        text_print(&shader->defines, "#define IS_LAST %d", is_last);
        if (!shader_variant_use(shader, "shaders/light_shafts.glsl", NULL, error)) return false;
        texture_draw_into(is_last ? &bloom->glow : &bloom->streaks);
        uniform_texture("source", 0, is_last ? &bloom->streaks : &bloom->levels[0]);
        uniform_texture("bloom", 1, &bloom->halo);
        glUniform4f(uniform("shafts"), (float)view->shafts_from.at[0], (float)view->shafts_from.at[1],
                    (float)view->shafts, (float)view->bloom);
        draw_fullscreen();
    }
    return true;
}

bool bloom_spread(Bloom *bloom, const ViewSettings *view, Error *error)
{
    if (!shader_variant_use(&bloom->shader, "shaders/bloom_blur.glsl", NULL, error)) return false;
    for (int level = 1; level < BLOOM_LEVELS; level++)
        blur(&bloom->levels[level], &bloom->levels[level - 1], 1, 1, false);
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE);
    for (int level = BLOOM_LEVELS - 1; level > 1; level--)
        blur(&bloom->levels[level - 1], &bloom->levels[level], 0.6F, 1, false);
    glDisable(GL_BLEND);
    blur(view->shafts > 0 ? &bloom->halo : &bloom->glow, &bloom->levels[1], 0.6F, 1.0F / (BLOOM_LEVELS - 1), true);
    return view->shafts == 0 || add_shafts(bloom, view, error);
}

void bloom_release(Bloom *bloom)
{
    for (int level = 0; level < BLOOM_LEVELS; level++) texture_release(&bloom->levels[level]);
    texture_release(&bloom->glow);
    texture_release(&bloom->halo);
    texture_release(&bloom->streaks);
    shader_variant_release(&bloom->shader);
    for (int i = 0; i < COUNT_OF(bloom->shaft_shaders); i++) shader_variant_release(&bloom->shaft_shaders[i]);
    *bloom = (Bloom){0};
}
