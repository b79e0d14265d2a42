#include "sim/smoke/healing.h"

#include <stdlib.h>

#include "core/base/hash.h"
#include "core/base/numbers.h"
#include "core/base/srgb.h"
#include "kernels/sim/smoke/healing.h"
#include "sim/grid/boundary.h"

static const char source[] = "kernels/sim/smoke/healing.cl";
static const float at_once = 1e3F; /* an amount that leaves nothing of the old value */

enum { MOST_SAMPLES = 8 };

static bool heals_now(const MacGrid *mac, const Part *part)
{
    return part->heals && part_acts(part, mac_grid_time(mac));
}

/* The last emitter that heals sets the pace. NULL if there is none. */
static const Part *last_healer(const MacGrid *mac)
{
    const Parts *emitters = &mac->scene->emitters;
    for (int i = emitters->count - 1; i >= 0; i--)
        if (heals_now(mac, &emitters->at[i])) return &emitters->at[i];
    return NULL;
}

/* `speed_unit` is in m/s. */
static HealingStep step_of(const MacGrid *mac, const Part *healer, double speed_unit)
{
    return (HealingStep){isnan(healer->rate) ? at_once : (float)(healer->rate * mac_grid_time_step(mac)),
                         isnan(healer->calm) ? 0 : (float)(speed_unit / healer->calm)};
}

static bool takes_palette(const Part *part)
{
    return !part->dye.count && !part->own_colours && (part->text[0] || part->image[0]);
}

/* The picture as draw_pattern takes it: premultiplied, and in its own colours, the palette's or white. */
static cl_mem upload_picture(const MacGrid *mac, const Part *part, const Picture *picture)
{
    uint8_t *pixels = malloc(picture_bytes(picture)), (*inks)[3] = calloc((size_t)picture->width, sizeof *inks);
    cl_mem buffer = NULL;
    if ((pixels && inks) || OUT_OF_MEMORY(&mac->compute->failure)) {
        for (int x = 0; x < picture->width; x++) {
            float ink[3] = {1, 1, 1};
            if (takes_palette(part)) gradient_colour(&mac->scene->stir.palette, (x + 0.5) / picture->width, ink);
            for (int k = 0; k < 3; k++) inks[x][k] = (uint8_t)lround(255 * linear_to_srgb(fminf(ink[k], 1)));
        }
        for (size_t at = 0; at < picture_bytes(picture); at += 4) {
            const uint8_t *from = picture->rgba + at, *ink = part->own_colours ? from : inks[at / 4 % picture->width];
            for (int k = 0; k < 3; k++) pixels[at + k] = (uint8_t)((ink[k] * from[3] + 127) / 255);
            pixels[at + 3] = from[3];
        }
        buffer = compute_raw_buffer(mac->compute, picture_bytes(picture));
        compute_write(mac->compute, buffer, 0, picture_bytes(picture), pixels);
    }
    free(pixels);
    free(inks);
    return buffer;
}

static PatternLayer layer_of(const Smoke *smoke, const Part *part, Shape shape)
{
    const MacGrid *mac = &smoke->mac;
    PatternLayer layer = {.cell_size = mac_grid_cell_size(mac, mac->dye_grid),
                          .thickness = (float)part->thickness,
                          .is_pigment = smoke->coat != NULL};
    for (int k = 0; k < 3; k++) {
        layer.colour[k] = part->dye.count ? (float)part->dye.at[k] : 1;
        layer.ground[k] = layer.is_pigment ? (float)mac->scene->view.background.at[k] : 0;
    }
    layer.edge = fmaxf((float)part->feather, layer.cell_size.at[0]);
    const double texels_in_cell =
        shape.sdf ? layer.cell_size.at[0] * (double)shape.texels[0] / 2 / shape.half_sides[0] : 1;
    layer.samples = (int)clamp(ceil(texels_in_cell), 1, MOST_SAMPLES);
    return layer;
}

/* A hash of all that the pattern depends on. */
static uint64_t pattern_digest(const Smoke *smoke)
{
    const MacGrid *mac = &smoke->mac;
    const Parts *emitters = &mac->scene->emitters;
    const Gradient *palette = &mac->scene->stir.palette;
    uint64_t digest = HASH_START;
    for (const Part *part = emitters->at; part < emitters->at + emitters->count; part++) {
        if (!heals_now(mac, part)) continue;
        const Shape shape = shapes_find(mac->shapes, part);
        const PatternLayer layer = layer_of(smoke, part, shape);
        digest = hash_bytes(hash_bytes(digest, &shape, sizeof shape), &layer, sizeof layer);
        if (takes_palette(part))
            digest = hash_bytes(digest, palette->stops, (size_t)palette->count * sizeof *palette->stops);
    }
    return digest;
}

static void draw_pattern(Smoke *smoke)
{
    MacGrid *mac = &smoke->mac;
    Program *program = mac_grid_program(mac, source);
    const Extent cells = grid_extent(mac->dye_grid, 0);
    if (!smoke->pattern) smoke->pattern = grid_buffer(mac->compute, mac->dye_grid, PATTERN_PLANES);
    compute_clear(mac->compute, smoke->pattern);
    const Parts *emitters = &mac->scene->emitters;
    for (const Part *part = emitters->at; part < emitters->at + emitters->count; part++) {
        if (!heals_now(mac, part)) continue;
        const Shape shape = shapes_find(mac->shapes, part);
        const bool is_picture = part->image[0] || part->text[0];
        cl_mem pixels = is_picture ? upload_picture(mac, part, &shapes_sdf(mac->shapes, part)->picture) : NULL;
        LAUNCH(program, "draw_pattern", cells, smoke->pattern, mac->dye_grid, layer_of(smoke, part, shape),
               mac->shapes->store, shape, pixels);
        compute_release(mac->compute, &pixels);
    }
    const double *ground = mac->scene->view.background.at;
    if (smoke->coat)
        LAUNCH(program, "pattern_to_pigment", cells, smoke->pattern, mac->dye_grid,
               ((Triple){{(float)ground[0], (float)ground[1], (float)ground[2]}}));
}

void healing_restore_dye(Smoke *smoke)
{
    MacGrid *mac = &smoke->mac;
    const Part *healer = last_healer(mac);
    if (!healer) return;
    const uint64_t digest = pattern_digest(smoke);
    if (!smoke->pattern || digest != smoke->pattern_digest) draw_pattern(smoke);
    smoke->pattern_digest = digest;

    HealingStep step = step_of(mac, healer, 1 / mac_grid_cells_per_speed(mac));
    if (mac->steps == 0) step = (HealingStep){at_once, 0};
    if (!mac->has_dye) step.per_calm = 0; /* no displacements have been traced */
    mac->has_dye = true;
    mac->dye_is_grey = false;
    LAUNCH(mac_grid_program(mac, source), "heal_dye", grid_extent(mac->dye_grid, 0), mac->dye, smoke->coat,
           smoke->pattern, mac->dye_grid, step, (float)mac->scene->paint.water, mac->poisson.levels, mac->grid,
           grid_ratio(mac->grid, mac->dye_grid));
}

void healing_settle_flow(Smoke *smoke)
{
    MacGrid *mac = &smoke->mac;
    const Part *healer = last_healer(mac);
    if (!healer || isnan(healer->calm)) return;
    boundary_apply(mac, QUANTITY_VELOCITY, mac->velocity);
    LAUNCH(mac_grid_program(mac, source), "settle_flow", grid_extent(mac->grid, 1), mac->scratch, mac->velocity,
           mac->grid, step_of(mac, healer, 1));
    swap_buffers(&mac->velocity, &mac->scratch);
}
