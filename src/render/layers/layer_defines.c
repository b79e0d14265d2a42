#include "render/layers/layer_defines.h"

#include <math.h>
#include <stdio.h>

#include "render/texture_units.h"

static const char *kind_of(const Layers *layers, const Layer *layer)
{
    if (layer->show == SHOW_DYE && layers->dye_is_paint) return "PAINT";
    return layer->show == SHOW_PARTICLES && layer->blend == BLEND_COVER ? "COVERING_SPRITES"
                                                                        : layer_kind(layer)->shader_kind;
}

/* Writes a gradient as a sum of ramps. Each stop's vec4 is the colour that it adds, and the place where that has
 * been added in full. */
static void write_gradient(ShaderVariant *shader, const Gradient *gradient)
{
    static const double before_all[4] = {-9};
    text_print(&shader->defines, "vec3(0)");
    for (int stop = 0; stop < gradient->count; stop++) {
        const double *high = gradient->stops[stop], *low = stop ? gradient->stops[stop - 1] : before_all;
        if (stop == 0)
            text_print(&shader->defines, " + ");
        else
            text_print(&shader->defines, " + ramp(along, VALUE_%d.w, ", shader->count - 1);
        shader_variant_vec4(shader, high[1] - low[1], high[2] - low[2], high[3] - low[3], high[0]);
        text_print(&shader->defines, stop ? ")" : ".rgb");
    }
}

static void write_layer(ShaderVariant *shader, const Layers *layers, const Scene *scene, int index,
                        const Texture *texture, double aspect)
{
    static const char *const blends[] = {"ADD", "SUBTRACT", "COVER", "ABSORB", "PIGMENT"};
    const Layer *layer = &scene->layers[index];
    const bool is_seen = layer->show == SHOW_CAMERA || layer->show == SHOW_OUTLINE;
    const bool is_picture = layer_is_picture(layer), is_paint = layer->show == SHOW_DYE && layers->dye_is_paint;
    const double *ground = scene->view.background.at;
    text_print(&shader->defines, " DO(%d, %s, %s, %s, ", index, kind_of(layers, layer), blends[layer->blend],
               layer->gradient.count && !is_picture && !is_paint && layer->show != SHOW_PARTICLES ? "true" : "false");
    shader_variant_vec4(shader, layer->tint.at[0], layer->tint.at[1], layer->tint.at[2], layer->strength);
    text_print(&shader->defines, ", ");
    const double span = layer->range.at[1] - layer->range.at[0];
    const double wider = aspect * texture->height / texture->width;
    const double across = is_seen && scene->camera.flip ? -1 : 1;
    const double up = layer->show == SHOW_PORTRAIT ? 1 : -1; /* the others come top row first */
    if (is_picture)
        shader_variant_vec4(shader, across * fmin(wider, 1), up * fmin(1 / wider, 1), 0, 0);
    else if (is_paint)
        shader_variant_vec4(shader, ground[0], ground[1], ground[2], 0);
    else
        shader_variant_vec4(shader, 1 / span, -layer->range.at[0] / span, layer->contours, layer->repeats);
    text_print(&shader->defines, ", ");
    write_gradient(shader, &layer->gradient);
    text_print(&shader->defines, ")");
}

void view_define(ShaderVariant *shader, const ViewSettings *view, bool transparent)
{
    const double *back = view->background.at, *solid = view->obstacles.at, shown = !transparent;
    shader_variant_option(shader, "SHADING", view->shading > 0);
    shader_variant_option(shader, "BLOOM", view->bloom > 0 || view->shafts > 0);
    shader_variant_option(shader, "TONE_MAP", view->tone_map);
    shader_variant_option(shader, "DITHER", view->dither);
    text_print(&shader->defines, "\n#define TRANSPARENT %d\n#define BACKGROUND ", transparent);
    shader_variant_vec4(shader, shown * back[0], shown * back[1], shown * back[2], 0);
    text_print(&shader->defines, "\n#define OBSTACLE_COLOUR ");
    shader_variant_vec4(shader, solid[0], solid[1], solid[2], 1);
    text_print(&shader->defines, "\n#define LOOK ");
    shader_variant_vec4(shader, view->exposure, view->shading, view->shafts > 0 ? 1 : view->bloom,
                        view->bloom_threshold);
    shader_variant_number(shader, "CONTRAST", view->contrast);
    shader_variant_number(shader, "VIVIDNESS", view->vividness);
    text_print(&shader->defines, "\n#define EXPOSURE LOOK.x");
}

/* NULL if the layer is not in the set, or has nothing to show. */
static const Texture *texture_in(LayerSet set, const Layers *layers, const Layer *layer, int index)
{
    if (set == LAYERS_NONE || (set == LAYERS_PICTURES && !layer_is_picture(layer))) return NULL;
    const Texture *texture = layers_texture(layers, layer, index, set == LAYERS_FOR_BLOOM);
    return texture->name ? texture : NULL;
}

int layers_define(const Layers *layers, ShaderVariant *shader, const Scene *scene, LayerSet set, double aspect)
{
    int count = 0;
    text_print(&shader->defines, "\n#define EACH_LAYER(DO)");
    for (int index = 0; index < scene->layer_count; index++) {
        const Texture *texture = texture_in(set, layers, &scene->layers[index], index);
        if (!texture) continue;
        write_layer(shader, layers, scene, index, texture, aspect);
        count++;
    }
    return count;
}

void layers_bind(const Layers *layers, const Scene *scene, LayerSet set)
{
    for (int index = 0; index < scene->layer_count; index++) {
        const Texture *texture = texture_in(set, layers, &scene->layers[index], index);
        if (!texture) continue;
        char name[24];
        snprintf(name, sizeof name, "texture%d", index);
        uniform_texture(name, UNIT_FIRST_LAYER + index, texture);
    }
}
