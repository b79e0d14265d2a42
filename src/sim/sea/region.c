/* The 3D water as a region of the sea. Heights and speeds pass between them in physical units, and nothing is fitted.
 */
#include "core/compute/merge.h"
#include "core/scene/shape.h"
#include "sim/lbm/setting.h"
#include "sim/sea/sea.h"

enum { STEPS_FOR_SHIFT = 2 };

static const char source[] = "kernels/sim/sea/region.cl";

void region_way(const Sea *sea, double way[2])
{
    const int index = scene_followed(sea->scene);
    const Shape room = index < 0 ? (Shape){0} : shapes_room(sea->shapes, &sea->scene->obstacles.at[index]);
    for (int k = 0; k < 2; k++)
        way[k] = index < 0 ? 0
                           : room.centre[2 * k] + sea->shapes->movements[index].lag[2 * k] -
                                 sea->scene->domain.size.at[2 * k] / 2;
}

void region_box(const Sea *sea, double box[2][2])
{
    for (int i = 0; i < 4; i++)
        box[i / 2][i % 2] =
            (sea->corner[i % 2] + (i < 2 ? 0 : sea->columns.cells[i % 2])) * scene_cell_size(sea->scene);
}

/* A cell at a time, and never past the sea's edge. */
static void shift(Sea *sea, const Water *water)
{
    double way[2];
    region_way(sea, way);
    for (int k = 0; k < 2; k++) {
        const double first = sea->position.low[k] / water->cell_size;
        const double last =
            first + (double)sea->grid.cells[k] * sea->position.cell_size / water->cell_size - sea->columns.cells[k];
        const double gap = clamp(way[k] / water->cell_size, first, last) - sea->corner[k];
        sea->corner[k] += (gap > 1) - (gap < -1);
    }
}

static Region region_of(const Sea *sea, const Water *water)
{
    Region region = {.scale = (float)(water->cell_size / sea->position.cell_size),
                     .depth = (float)(sea->settings->depth / water->cell_size),
                     .speed_scale = (float)(sea->position.speed_unit / water_speed_unit(water))};
    for (int k = 0; k < 2; k++) {
        region.low[k] = sea->corner[k];
        region.high[k] = sea->corner[k] + sea->columns.cells[k];
        region.to_sea[k] = -sea->position.low[k] / sea->position.cell_size - 0.5F;
    }
    return region;
}

static void follow_water(Sea *sea, Water *water)
{
    Program *program = sea_program(sea, source);
    const Region region = region_of(sea, water);
    compute_stage(sea->compute, "columns");
    compute_clear(sea->compute, sea->sums);
    TILES_LAUNCH(&water->tiles, program, "sum_columns", sea->sums, sea->columns, region);
    merge_buffer(water->tiles.communicator, sea->compute, sea->sums, sizeof(int[COLUMN_PLANES]) * sea->columns.plane,
                 MERGE_SUMS);
    LAUNCH(program, "scale_columns", grid_extent(sea->columns, 0), sea->sums, sea->columns, region);
    int low[2], high[2];
    for (int k = 0; k < 2; k++) {
        low[k] = (int)clamp((double)region.low[k] * region.scale + region.to_sea[k], 0, sea->grid.cells[k]);
        high[k] = (int)clamp((double)region.high[k] * region.scale + region.to_sea[k] + 1, 0, sea->grid.cells[k]);
    }
    LAUNCH(program, "write_sea", ((Extent){high[0] - low[0], high[1] - low[1], 1}), sea->newer, sea->grid, low[0],
           low[1], high[0] - low[0], sea->sums, sea->columns, region);
}

static void hold_sides(void *context, Water *water)
{
    Sea *sea = context;
    Program *program = sea_program(sea, source);
    const Region region = region_of(sea, water);
    const double share = 1 - (sea_time(sea) - water->time - water->time_step) / sea->time_step;
    compute_stage(sea->compute, "sides");
    LAUNCH(program, "read_sea", grid_extent(sea->columns, 0), sea->targets, sea->columns, region, sea->older,
           sea->newer, sea->grid, (float)clamp(share, 0, 1));
    TILES_LAUNCH(&water->tiles, program, "hold_sides", sea->targets, sea->columns, region, setting_physics(water));
}

void region_lead(Sea *sea, Water *water)
{
    const double next = water->time + water->time_step / 2;
    if (sea_time(sea) < next) follow_water(sea, water);
    while (sea_time(sea) < next) sea_step(sea);
    if (water->steps % STEPS_FOR_SHIFT == 0) shift(sea, water);
    water->between_passes = (WaterHook){hold_sides, sea};
}
