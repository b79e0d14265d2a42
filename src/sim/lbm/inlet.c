#include "sim/lbm/inlet.h"

#include "core/base/hash.h"
#include "core/base/numbers.h"
#include "sim/lbm/parameters.h"
#include "sim/shapes/probe.h"

/* Rays across a curved shape, at least. They find the area of a disc within 3%. */
static const double least_rays = 16;
static const double least_side = 1.0 / 1024; /* cells; floats no longer resolve a thinner shape */

/* Lists the obstacles that may cover a cell of the box, and adds them to the digest. Floating bodies are left out,
 * since the host does not know their exact poses; they stop the flow where they cover the inlet. */
static uint64_t list_obstacles(const LbmSolver *lbm, const InletBox *box, InletRays *rays, uint64_t digest)
{
    for (int i = 0; i < lbm->scene->obstacles.count; i++) {
        const Shape *shape = &lbm->shapes->obstacles[i];
        float reach[3];
        shape_half_extents(shape, reach);
        bool is_near = !part_floats(&lbm->scene->obstacles.at[i]);
        for (int axis = 0; axis < min_int(lbm->dimensions, 3); axis++)
            is_near &= fabs(shape->centre[axis] / lbm->cell_size - box->low[axis] - box->cells[axis] / 2.0) <=
                       reach[axis] / lbm->cell_size + box->cells[axis] / 2.0;
        if (!is_near) continue;
        rays->obstacles[i / 32] |= 1U << i % 32;
        digest = hash_bytes(digest, shape, sizeof *shape);
    }
    return digest;
}

/* Fits the box round the shape within the walls, and cuts it into patches. Returns the area of its largest face, or 0
 * if it is empty. */
static double lay_out_rays(const LbmSolver *lbm, const InletBox *box, InletRays *rays)
{
    const Shape *shape = &rays->shape;
    double volume = 1, thinnest = INFINITY;
    rays->counts[2] = 1;
    for (int axis = 0; axis < min_int(lbm->dimensions, 3); axis++) {
        const double centre = shape->centre[axis] / lbm->cell_size - box->low[axis],
                     reach = fmax((shape->half_sides[axis] + shape->radius) / lbm->cell_size, least_side / 2);
        const double low = fmax(centre - reach, 0), high = fmin(centre + reach, box->cells[axis]), side = high - low;
        if (!(side > least_side / 2)) return 0;
        const double spacing = exp2(floor(log2(fmin(side / least_rays, 0.5))));
        rays->low[axis] = (float)low;
        rays->high[axis] = (float)high;
        rays->spacing[axis] = (float)spacing;
        rays->first[axis] = (int)floor(low / spacing);
        rays->counts[axis] = (int)ceil(high / spacing) - rays->first[axis];
        volume *= side;
        thinnest = fmin(thinnest, side);
    }
    rays->least_step = (float)fmin(thinnest / least_rays, 0.25);
    return volume / thinnest;
}

bool inlet_update(Inlet *inlet, const LbmSolver *lbm, const LbmBrush *brush)
{
    InletBox box;
    InletRays rays = {.shape = brush->shape, .cell_size = (float)lbm->cell_size};
    int high[3];
    if (!lbm_cells_of_shape(lbm->scene, &lbm->tiles.bounds, brush->shape, 1, box.low, high)) return false;
    for (int axis = 0; axis < 3; axis++) {
        box.low[axis] = max_int(box.low[axis], lbm->tiles.bounds.low[axis]);
        box.cells[axis] = min_int(high[axis], lbm->tiles.bounds.high[axis]) - box.low[axis];
    }
    glm_vec3_divs((float *)brush->velocity, glm_vec3_norm((float *)brush->velocity), rays.direction);
    const double largest_face = lay_out_rays(lbm, &box, &rays);
    if (largest_face == 0) return false;
    box.area_unit = (float)ldexp(fmin(largest_face, 1), -24);
    const uint64_t digest = list_obstacles(lbm, &box, &rays, hash_bytes(HASH_START, &box, sizeof box));
    if (hash_bytes(digest, &rays, sizeof rays) == inlet->digest) return true;
    inlet->digest = hash_bytes(digest, &rays, sizeof rays);
    inlet->box = box;

    const size_t bytes = sizeof(int) * (size_t)box.cells[0] * (size_t)box.cells[1] * (size_t)box.cells[2];
    cl_mem areas = scratch_buffer_reserve(&inlet->areas, lbm->compute, bytes);
    compute_clear(lbm->compute, areas);
    for (int face = 0; face < min_int(lbm->dimensions, 3); face++) {
        if (rays.direction[face] == 0) continue;
        InletRays from_face = rays;
        from_face.face = face;
        from_face.counts[face] = 1;
        const Extent patches = {from_face.counts[0], from_face.counts[1], from_face.counts[2]};
        LAUNCH(lbm_program(lbm, "kernels/sim/lbm/emitter.cl"), "cast_inlet_rays", patches, areas, box, from_face,
               lbm->shapes->store);
    }
    return true;
}
