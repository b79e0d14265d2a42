#include "sim/smoke/wet_paint.h"

#include <stdlib.h>

#include "core/scene/pigment.h"
#include "kernels/sim/grid/planes.h"
#include "kernels/sim/smoke/wet_paint.h"
#include "sim/grid/fields.h"
#include "sim/smoke/detail.h"

static const char source[] = "kernels/sim/smoke/wet_paint.cl";
static const double grain_rows = 720;       /* units of the paper's grain along the domain's shortest side */
static const double most_conductance = 0.2; /* the limit of an explicit step, with the mixing on top */
static const double flake_length = 0.02;    /* shortest sides that paint moves while its flakes turn */

_Static_assert(MAX_PALETTE == MAX_STOPS + 1, "a palette holds a gradient's stops and the ground");

void wet_paint_release(Smoke *smoke)
{
    Compute *compute = smoke->mac.compute;
    compute_release(compute, &smoke->coat);
    compute_release(compute, &smoke->paper);
    compute_release(compute, &smoke->palette);
    detail_carrier_release(&smoke->coat_carrier, compute);
}

static int shortest_cells(Grid grid)
{
    return min_int(grid.cells[0], grid.cells[1]);
}

void wet_paint_follow_scene(Smoke *smoke)
{
    MacGrid *mac = &smoke->mac;
    const bool is_paint = scene_has_pigment(mac->scene), converts = is_paint != (smoke->coat != NULL);
    const Extent cells = grid_extent(mac->dye_grid, 0);
    if (is_paint && !smoke->coat) smoke->coat = grid_buffer(mac->compute, mac->dye_grid, 3);
    if (converts && mac->has_dye)
        LAUNCH(mac_grid_program(mac, source), "convert_dye", cells, mac->dye, smoke->coat, mac->dye_grid,
               (int)is_paint);
    if (!is_paint) wet_paint_release(smoke);
    if (is_paint && (!smoke->paper || smoke->paper_weave != mac->scene->paint.ground)) wet_paint_make_paper(smoke);
}

void wet_paint_make_paper(Smoke *smoke)
{
    MacGrid *mac = &smoke->mac;
    if (!smoke->paper) smoke->paper = grid_buffer(mac->compute, mac->dye_grid, 1);
    smoke->paper_weave = mac->scene->paint.ground;
    LAUNCH(mac_grid_program(mac, source), "make_paper", grid_extent(mac->dye_grid, 0), smoke->paper, mac->dye_grid,
           (float)(grain_rows / shortest_cells(mac->dye_grid)), (int)(smoke->paper_weave == GROUND_CANVAS));
}

/* The brush's colours as pure paints. Returns their number. */
static int send_palette(Smoke *smoke)
{
    const StirSettings *stir = &smoke->mac.scene->stir;
    Palette palette = {0};
    int count = 1;
    for (int i = 0; i < stir->palette.count; i++) {
        const double *stop = stir->palette.stops[i];
        float *paint = palette.paints[count];
        pigment_of((const float[3]){(float)stop[1], (float)stop[2], (float)stop[3]}, paint);
        paint[3] = 1;
        for (int k = 0; k < 4; k++) paint[k] *= (float)stir->dye;
        bool is_new = true;
        for (int other = 1; other < count; other++)
            is_new &= paint[0] != palette.paints[other][0] || paint[1] != palette.paints[other][1] ||
                      paint[2] != palette.paints[other][2];
        count += is_new;
    }
    if (!smoke->palette) smoke->palette = compute_buffer(smoke->mac.compute, sizeof palette);
    compute_write(smoke->mac.compute, smoke->palette, 0, sizeof palette, &palette);
    return count;
}

static PaintStep step_of(const MacGrid *mac)
{
    /* Neighbours lie up to a knight's move away, in turn: water then spreads alike all round, and four times as fast.
     */
    static const int moves[][2] = {{2, 1}, {1, 0}, {1, 2}, {2, 2}, {2, 0}};
    static const double mean_square_move = 4.6;
    const PaintSettings *paint = &mac->scene->paint;
    const double time_step = mac_grid_time_step(mac), cells = paint->bleed * shortest_cells(mac->dye_grid);
    const int *move = moves[mac->steps % COUNT_OF(moves)];
    /* Diffusion spreads by sqrt(4 D t), which is to be `bleed` after a second. */
    return (PaintStep){{{move[0], move[1]}, {-move[1], move[0]}},
                       (float)fmin(cells * cells / 4 * time_step / mean_square_move, most_conductance),
                       (float)(paint->drying * time_step),
                       (float)paint->edges,
                       (float)-expm1(-paint->separation * time_step),
                       paint->shimmer > 0 ? (float)(1 / (flake_length * shortest_cells(mac->grid))) : 0,
                       0};
}

void wet_paint_step(Smoke *smoke)
{
    MacGrid *mac = &smoke->mac;
    const float fade = (float)mac->scene->smoke.fade;
    cl_mem holds = mac->scene->paint.drying > 0 ? smoke->coat : NULL;
    const DetailOptions pigment = {{fade, fade, fade}, {1e-9F, 1e-9F, 1e-9F}, .coat = holds};
    detail_advect(smoke, &mac->dye, &smoke->dye_carrier, pigment);
    detail_advect(smoke, &smoke->coat, &smoke->coat_carrier,
                  (DetailOptions){{[COAT_THICKNESS] = fade}, {1e-9F, 1e-9F, 1e-9F}, .coat = holds});

    PaintStep step = step_of(mac);
    if (step.conductance + step.evaporation + step.separation + step.flake_turning == 0) return;
    compute_stage(mac->compute, "paint");
    if (step.separation > 0) step.palette_size = send_palette(smoke);
    LAUNCH(mac_grid_program(mac, source), "step_paint", grid_extent(mac->dye_grid, 0), smoke->dye_carrier.spare,
           smoke->coat_carrier.spare, mac->dye, smoke->coat, smoke->paper, mac->dye_grid, step, smoke->palette,
           mac->poisson.levels, mac->grid, grid_ratio(mac->grid, mac->dye_grid));
    swap_buffers(&mac->dye, &smoke->dye_carrier.spare);
    swap_buffers(&smoke->coat, &smoke->coat_carrier.spare);
}

bool wet_paint_decode(Smoke *smoke, Field *dye, Error *error)
{
    Field coat = {0};
    if (!mac_grid_read_fluid(&smoke->mac, QUANTITY_DYE, smoke->coat, &coat, error)) {
        free(dye->values);
        dye->values = NULL;
        return false;
    }
    for (size_t at = 0; at < 3 * field_cell_count(dye); at += 3) {
        const float thickness = coat.values[at + COAT_THICKNESS];
        float absorption[3], *colour = dye->values + at;
        for (int k = 0; k < 3; k++) absorption[k] = colour[k] / (thickness + 1e-9F);
        pigment_colour(absorption, colour);
        for (int k = 0; k < 3; k++) colour[k] *= thickness;
    }
    free(coat.values);
    return true;
}
