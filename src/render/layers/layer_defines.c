#include "render/layers/layer_defines.h"

#include <math.h>
#include <stdio.h>

#include "core/scene/orbit.h"
#include "render/layers/layer_kind.h"

static const char *kind_of(const Layer *layer)
{
    return layer->show == SHOW_PARTICLES && layer->blend == BLEND_COVER ? "PAINT" : layer_kind(layer)->look_up;
}

/* A sum of ramps. Each setting is the colour that a stop adds, and the place where it has been added in full. */
static void write_gradient(ShaderVariant *shader, const Gradient *gradient)
{
    static const double before_all[4] = {-9};
    text_print(&shader->defines, "vec3(0)");
    for (int stop = 0; stop < gradient->count; stop++) {
        const double *high = gradient->stops[stop], *low = stop ? gradient->stops[stop - 1] : before_all;
        if (stop == 0)
            text_print(&shader->defines, " + ");
        else
            text_print(&shader->defines, " + ramp(along, SETTING_%d.w, ", shader->count - 1);
        shader_variant_setting(shader, high[1] - low[1], high[2] - low[2], high[3] - low[3], high[0]);
        text_print(&shader->defines, stop ? ")" : ".rgb");
    }
}

static void write_layer(ShaderVariant *shader, const Scene *scene, int index, const Texture *texture, double aspect)
{
    static const char *const blends[] = {"ADD", "SUBTRACT", "COVER", "ABSORB"};
    const Layer *layer = &scene->layers[index];
    const bool is_seen = layer->show == SHOW_CAMERA || layer->show == SHOW_OUTLINE;
    const bool is_picture = is_seen || layer->show == SHOW_PICTURE || layer->show == SHOW_PORTRAIT;
    text_print(&shader->defines, " DO(%d, %s, %s, %s, ", index, kind_of(layer), blends[layer->blend],
               layer->gradient.count && !is_picture && layer->show != SHOW_PARTICLES ? "true" : "false");
    shader_variant_setting(shader, layer->tint.at[0], layer->tint.at[1], layer->tint.at[2], layer->strength);
    text_print(&shader->defines, ", ");
    const double span = layer->range.at[1] - layer->range.at[0];
    const double wider = aspect * texture->height / texture->width;
    const double across = is_seen && scene->camera.flip ? -1 : 1;
    const double up = layer->show == SHOW_PORTRAIT ? 1 : -1; /* the others come top row first */
    if (is_picture)
        shader_variant_setting(shader, across * fmin(wider, 1), up * fmin(1 / wider, 1), 0, 0);
    else
        shader_variant_setting(shader, 1 / span, -layer->range.at[0] / span, layer->contours, layer->repeats);
    text_print(&shader->defines, ", ");
    write_gradient(shader, &layer->gradient);
    text_print(&shader->defines, ")");
}

void define_view(ShaderVariant *shader, const Scene *scene, bool transparent)
{
    const ViewSettings *view = &scene->view;
    const double *back = view->background.at, *solid = view->obstacles.at, shown = !transparent;
    text_print(&shader->defines, "#define SHADING %d\n#define BLOOM %d\n#define TONE_MAP %d\n#define DITHER %d\n",
               view->shading > 0, view->bloom > 0, view->tone_map, view->dither);
    text_print(&shader->defines, "#define TRANSPARENT %d\n#define BACKGROUND ", transparent);
    shader_variant_setting(shader, shown * back[0], shown * back[1], shown * back[2], 0);
    text_print(&shader->defines, "\n#define OBSTACLE_COLOUR ");
    shader_variant_setting(shader, solid[0], solid[1], solid[2], 1);
    text_print(&shader->defines, "\n#define LOOK ");
    shader_variant_setting(shader, view->exposure, view->shading, view->bloom, view->bloom_threshold);
    shader_variant_number(shader, "VIVIDNESS", view->vividness);
    text_print(&shader->defines, "\n#define EXPOSURE LOOK.x");
}

/* With colour maps and no dye layer, the maps are shown on black. */
static void write_pool(ShaderVariant *shader, const Scene *scene)
{
    const LookSettings *look = &scene->look;
    const bool shows_body = !shows_field(scene) || scene_shows(scene, SHOW_DYE);
    double tint[3];
    for (int i = 0; i < 3; i++) tint[i] = pow(look->water.at[i], 0.25);
    text_print(&shader->defines, "\n#define SHOWS_BODY %d", shows_body);
    shader_variant_colour(shader, "WATER_TINT", tint);
    shader_variant_colour(shader, "SKY", look->sky.at);
    shader_variant_colour(shader, "SUN", look->sun.at);
}

bool use_with_layers(ShaderVariant *shader, const char *path, const Scene *scene, const Layers *layers, bool for_glow,
                     Error *error)
{
    if (layers->slab.body.name) write_pool(shader, scene);
    if (layers->volume.name) text_print(&shader->defines, "\n#define HAS_SOLIDS %d", layers->solids != NULL);
    define_reflection(shader, &layers->reflection, scene, scene->dimensions == 2 ? layers->aspect : ORBIT_ASPECT);
    if (layers->volume.name) shader_variant_number(shader, "VIEW_IN_FRAMES", layers->aspect / ORBIT_ASPECT);
    text_print(&shader->defines, "\n#define OBSTACLES %d\n#define EACH_LAYER(DO)", layers->obstacles.texture.name != 0);
    for (int index = 0; index < scene->layer_count; index++) {
        const Texture *texture = layers_texture(layers, scene, index, for_glow);
        if (texture->name) write_layer(shader, scene, index, texture, layers->aspect);
    }
    if (!shader_variant_use(shader, path, error)) return false;

    uniform_texture("obstacles", MAX_LAYERS, layers->solids ? layers->solids : &layers->obstacles.texture);
    uniform_texture("outline", MAX_LAYERS + 1, &layers->slab.outline);
    uniform_texture(layers->volume.name ? "volume" : "water_body", MAX_LAYERS + 2,
                    layers->volume.name ? &layers->volume : &layers->slab.body);
    uniform_texture("portrait", MAX_LAYERS + 3, &layers->reflection.texture);
    for (int index = 0; index < scene->layer_count; index++) {
        char name[24];
        snprintf(name, sizeof name, "texture%d", index);
        uniform_texture(name, index, layers_texture(layers, scene, index, for_glow));
    }
    return true;
}
