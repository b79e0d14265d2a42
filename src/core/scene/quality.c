#include "core/scene/quality.h"

#include "core/base/assert.h"
#include "core/base/numbers.h"
#include "core/scene/capabilities.h"

/* No grid is made coarser than this, unless the scene is written so. */
enum { FEWEST_CELLS_2D = 128, FEWEST_CELLS_3D = 32, MOST_CELLS = 1000000 };

Quality quality_at(int rung)
{
    static const Quality ladder[RUNGS] = {
        {0.33, 0.3, 0.2, 0.5},        {0.4, 0.375, 0.3, 0.67}, [RUNG_LOW] = {0.5, 0.5, 0.4, 1},
        {0.625, 0.625, 0.5, 1},       {0.75, 0.75, 0.65, 1},   {0.75, 1, 0.8, 1},
        [RUNG_MEDIUM] = {1, 1, 1, 1}, {1.25, 1.25, 3, 1},      [RUNG_HIGH] = {1.5, 1.5, 10, 1},
    };
    ASSERT(rung >= 0 && rung < RUNGS);
    return ladder[rung];
}

bool quality_same(Quality a, Quality b)
{
    return a.cells == b.cells && a.dye_cells == b.dye_cells && a.particles == b.particles && a.pixels == b.pixels;
}

/* In 2D, a multiple of 16 cells keeps a 16:9 domain's height whole, and leaves no SIMD lanes idle. */
static int scaled_cells(int written, double share, int fewest, int multiple)
{
    const double cells = multiple * round(written * share / multiple);
    if (share == 1) return written;
    return (int)(share < 1 ? clamp(cells, min_int(written, fewest), written) : clamp(cells, written, MOST_CELLS));
}

void quality_apply(Scene *acting, const Scene *written, Quality quality)
{
    /* The cost of a 3D grid rises with the cube of its resolution, so the exponent 2/3 gives a rung the same ratio
     * of cells in 3D as in 2D. */
    const bool is_flat = written->dimensions == 2;
    const double power = is_flat ? 1 : 2.0 / 3;
    const int fewest = is_flat ? FEWEST_CELLS_2D : FEWEST_CELLS_3D, multiple = is_flat ? 16 : 4;
    acting->domain.cells = scaled_cells(written->domain.cells, pow(quality.cells, power), fewest, multiple);
    if (scene_has(written, FLUID_FIXED_GRID)) acting->domain.cells = written->domain.cells;
    const int dye_cells = scaled_cells(written->smoke.dye_cells, pow(quality.dye_cells, power), fewest, multiple);
    const bool is_finer = written->smoke.dye_cells > written->domain.cells;
    acting->smoke.dye_cells = is_finer ? max_int(dye_cells, acting->domain.cells) : acting->domain.cells;
    for (int i = 0; i < written->cloud_count; i++)
        acting->clouds[i].count = (int)clamp(round(written->clouds[i].count * quality.particles), 1, MAX_PARTICLES);
}
