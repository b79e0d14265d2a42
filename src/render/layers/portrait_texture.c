#include "render/layers/portrait_texture.h"

#include "core/base/numbers.h"
#include "render/layers/layer_kind.h"

bool reflection_update(Reflection *reflection, const World *world, Error *error)
{
    const Portrait *portrait = &world->portrait;
    Compute *compute = world->compute;
    Texture *texture = &reflection->texture;
    const int width = portrait->grid.cells[0], height = portrait->grid.cells[1];
    const bool is_shown =
        portrait->planes && (world->scene->camera.reflection > 0 || scene_shows(world->scene, SHOW_PORTRAIT));
    if (!is_shown || texture->width != width || texture->height != height) reflection_release(reflection, compute);
    if (!is_shown || reflection->changes == portrait->changes) return true;
    reflection->changes = portrait->changes;

    const int pitch = round_up(width, ROW_ALIGNMENT);
    if (!reflection->texels) reflection->texels = compute_buffer(compute, sizeof(GLubyte[4]) * pitch * height);
    if (!texture_shape(texture, width, height, GL_RGBA8, error)) return false;
    LAUNCH(program_get(compute, "kernels/render/texels.cl", 2), "pack_portrait", grid_extent(portrait->grid, 0),
           reflection->texels, pitch, portrait->planes, portrait->grid);
    const void *texels = compute_map(compute, reflection->texels);
    if (texels) texture_upload(texture, GL_RGBA, GL_UNSIGNED_BYTE, pitch, texels);
    compute_unmap(compute, reflection->texels, texels);
    return compute_check(compute, error);
}

void define_reflection(ShaderVariant *shader, const Reflection *reflection, const Scene *scene, double aspect)
{
    const Texture *texture = &reflection->texture;
    if (!texture->name || scene->camera.reflection == 0) return;
    const double wider = aspect * texture->height / texture->width;
    if (reflection_wearer(scene) >= 0) text_print(&shader->defines, "\n#define IS_WORN");
    text_print(&shader->defines, "\n#define REFLECTION ");
    shader_variant_setting(shader, fmin(wider, 1), fmin(1 / wider, 1), scene->camera.reflection, aspect);
}

int reflection_wearer(const Scene *scene)
{
    for (int i = 0; i < scene->control_count && scene->dimensions == 3 && scene_has_liquid(scene) && !scene->sea_count;
         i++)
        if (scene->controls[i].target.outline) return i;
    return -1;
}

float reflection_worn_above(const Reflection *reflection, const Scene *scene)
{
    const int wearer = reflection_wearer(scene);
    if (!reflection->texture.name || scene->camera.reflection == 0 || wearer < 0) return INFINITY;
    return (float)(scene->controls[wearer].level + 0.1 * scene_longest_side(scene));
}

void reflection_bind(const Reflection *reflection, const World *world, float scale, int unit)
{
    uniform_texture("portrait", unit, &reflection->texture);
    const int wearer = reflection_wearer(world->scene);
    if (wearer < 0) return;
    const Shape *shape = &world->controls[wearer].target.shape;
    glUniform1f(uniform("pool_level"), scale * (float)world->scene->controls[wearer].level);
    glUniform4f(uniform("wearer"), scale * shape->centre[0], scale * shape->centre[1],
                0.5F / fmaxf(scale * shape->half_sides[0], 1e-6F), 0.5F / fmaxf(scale * shape->half_sides[1], 1e-6F));
}

void reflection_release(Reflection *reflection, Compute *compute)
{
    texture_release(&reflection->texture);
    compute_release(compute, &reflection->texels);
    *reflection = (Reflection){0};
}
