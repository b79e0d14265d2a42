#include "core/scene/quality.h"

#include "core/base/assert.h"
#include "core/base/numbers.h"
#include "core/scene/capabilities.h"
#include "core/scene/screen_shape.h"
#include "core/scene/view.h"

/* No grid is made coarser than this, unless the scene is written so. */
enum { FEWEST_CELLS_2D = 128, FEWEST_CELLS_3D = 32, MOST_CELLS = 1000000 };
enum { MOST_SPRAY = 16000000 }; /* as the key allows */

/* The top of the ladder. A smaller cloud than FEWEST_CROWD is a few things to be seen one by one, such as sparks. */
enum { TOP_CELLS_3D = 256, FEWEST_CROWD = 10000 };
static const double top_factor_2d = 3;
static const double largest_factor = 100; /* that saved input and undine_world_refine take */
/* From rung to rung above RUNG_HIGH. Either makes a frame about 1.45 times as dear. */
static const double cell_growth = 1.2, particle_growth = 1.45;

Quality quality_at(int rung)
{
    static const double ladder[RUNG_HIGH + 1][4] = {
        {0.33, 0.3, 0.2, 0.5},        {0.4, 0.375, 0.3, 0.67}, [RUNG_LOW] = {0.5, 0.5, 0.4, 1},
        {0.625, 0.625, 0.5, 1},       {0.75, 0.75, 0.65, 1},   {0.75, 1, 0.8, 1},
        [RUNG_MEDIUM] = {1, 1, 1, 1}, {1.25, 1.25, 3, 1},      [RUNG_HIGH] = {1.5, 1.5, 10, 1},
    };
    ASSERT(rung >= 0 && rung <= RUNG_HIGH);
    return (Quality){ladder[rung][0], ladder[rung][1], ladder[rung][2], ladder[rung][3], false};
}

/* The pixels that the longest side of a 2D domain covers. */
static double pixels_along(const Scene *scene, const int picture[2])
{
    if (scene_takes_screen_shape(scene)) {
        /* The dye's cells change with the domain's, so this is for the count that is written. */
        const double growth =
            (double)domain_on_screen(scene, (double)picture[0] / picture[1]).cells / scene->domain.cells;
        return fmin(max_int(picture[0], picture[1]), LARGEST_PICTURE_WIDTH) / growth;
    }
    const View view = view_of(scene, picture[0], picture[1]);
    const int axis = scene->domain.size.at[1] > scene->domain.size.at[0];
    return fmin(picture[axis] / view.scale[axis], LARGEST_PICTURE_WIDTH);
}

static Quality top_factors(const Scene *scene, const int picture[2])
{
    const bool is_flat = scene->dimensions == 2;
    Quality top = {0};
    if (!scene_has(scene, FLUID_FIXED_GRID))
        top.cells = is_flat ? top_factor_2d : pow((double)TOP_CELLS_3D / scene->domain.cells, 1.5);
    if (scene_has(scene, FLUID_FINE_DYE) && scene->smoke.dye_cells > scene->domain.cells)
        top.dye_cells = is_flat ? pixels_along(scene, picture) / scene->smoke.dye_cells
                                : pow((double)TOP_CELLS_3D / scene->smoke.dye_cells, 1.5);
    /* Particles shrink with the root of their number. Below a pixel they would blur into a plain wash. */
    const CloudSettings *largest = scene->clouds;
    for (int i = 1; i < scene->cloud_count; i++)
        if (scene->clouds[i].count > largest->count) largest = &scene->clouds[i];
    if (scene->cloud_count > 0 && largest->count >= FEWEST_CROWD)
        top.particles = fmin((double)MAX_PARTICLES / largest->count, pow(largest->size * picture[1], 2));
    return top;
}

static double grown(double high, double growth, int rungs, double top)
{
    return fmin(high * pow(growth, rungs), clamp(top, high, largest_factor));
}

Quality quality_for_scene(const Scene *written, int rung, const int picture[2])
{
    ASSERT(rung < RUNGS);
    if (rung <= RUNG_HIGH) return quality_at(rung);
    const Quality high = quality_at(RUNG_HIGH), top = top_factors(written, picture);
    const int above = rung - RUNG_HIGH;
    return (Quality){grown(high.cells, cell_growth, above, top.cells),
                     grown(high.dye_cells, cell_growth, above, top.dye_cells),
                     grown(high.particles, particle_growth, above, top.particles), high.pixels, true};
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

/* Adjusts what is counted in cells, on a grid that is `finer` times as fine as that of RUNG_HIGH. */
static void keep_look(Scene *acting, const Scene *written, double finer)
{
    /* Drops are as fine as the cells, so their limit grows with the cells of a surface. */
    acting->spray.count = (int)fmin(written->spray.count * pow(finer, written->dimensions - 1), MOST_SPRAY);
    /* A fine grid keeps its own swirls, and at full strength confinement would only fray their edges. The exponent is
     * chosen by eye. */
    acting->smoke.vorticity = written->smoke.vorticity / pow(finer, 1.5);
    acting->fire.vorticity = written->fire.vorticity / pow(finer, 1.5);
    /* Shorter ripples would focus the sun far above the floor, and leave speckle in place of sharp caustics. */
    if (written->look.environment[0]) acting->look.ripple_scale = finer;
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
    if (quality.keeps_look)
        keep_look(acting, written, fmax(pow(quality.cells / quality_at(RUNG_HIGH).cells, power), 1));
    for (int i = 0; i < written->cloud_count; i++)
        acting->clouds[i].count = (int)clamp(round(written->clouds[i].count * quality.particles), 1, MAX_PARTICLES);
}
