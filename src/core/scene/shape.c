#include "core/scene/shape.h"

#include <math.h>

#include "core/scene/capabilities.h"

static const float text_share[3] = {0.8F, 0.7F, 0.15F}; /* of the domain's sides, where no `fit` is given */

Shape shape_of_domain(const Scene *scene)
{
    Shape shape = {0};
    double sides[3];
    scene_sides(scene, sides);
    for (int axis = 0; axis < scene->dimensions; axis++)
        shape.centre[axis] = shape.half_sides[axis] = (float)sides[axis] / 2;
    return shape;
}

/* In 2D a cylinder is its section through the middle. If it is solid, that is a plain box or a disc. */
static Shape shape_of_cylinder(const Part *part, int dimensions)
{
    const double *at = part->cylinder.at, radius = at[dimensions], length = at[dimensions + 1];
    const bool is_plain = dimensions == 2 && part->hollow == 0, is_disc = is_plain && part->along == 2;
    Shape shape = {.radius = is_disc ? (float)radius : 0, .cylinder = is_plain ? 0 : 1 + part->along};
    for (int axis = 0; axis < dimensions; axis++) {
        shape.centre[axis] = (float)at[axis];
        shape.half_sides[axis] = (float)(is_disc ? 0 : axis == part->along ? length / 2 : radius);
    }
    return shape;
}

Shape shape_of_part(const Scene *scene, const Part *part)
{
    const int dimensions = scene->dimensions;
    if (part->cylinder.count) return shape_of_cylinder(part, dimensions);
    const Numbers *box = part_has_sdf(part) ? &part->fit : &part->box;
    if (!box->count && !part->sphere.count) {
        Shape shape = shape_of_domain(scene);
        for (int axis = 0; axis < 3 && part->text[0]; axis++) shape.half_sides[axis] *= text_share[axis];
        return shape;
    }
    Shape shape = {.radius = (float)part->sphere.at[dimensions]};
    for (int axis = 0; axis < dimensions; axis++) {
        const double low = box->at[axis], high = box->at[dimensions + axis];
        shape.centre[axis] = (float)(box->count ? (low + high) / 2 : part->sphere.at[axis]);
        shape.half_sides[axis] = (float)((high - low) / 2);
    }
    return shape;
}

/* On the LBM's lattice a cell is either solid or fluid. A box is snapped to its cells, so that it is drawn with no
 * gap between it and the water. */
static void snap_to_cells(Shape *shape, int axis, double cell)
{
    const double low = round((shape->centre[axis] - shape->half_sides[axis]) / cell);
    const double high = fmax(round((shape->centre[axis] + shape->half_sides[axis]) / cell), low + 1);
    shape->centre[axis] = (float)(cell * (low + high) / 2);
    shape->half_sides[axis] = (float)(cell * (high - low) / 2);
}

Shape shape_of_obstacle(const Scene *scene, const Part *part, bool has_moved)
{
    Shape shape = shape_of_part(scene, part);
    const float cell = (float)scene_cell_size(scene);
    const bool fills_cells = scene_has(scene, FLUID_CELL_OBSTACLES),
               is_oblique = fills_cells && (has_moved || part->angle != 0);
    /* The least thickness in cells. A curved or rotated wall must be thicker than a cell's diagonal, or lattice
     * links would cross it. A moving wall also needs the distance that it moves in a step. */
    const bool is_box = !part_has_sdf(part) && SHAPE_IS_BOX(shape);
    const float thinnest = is_oblique ? 1.7F : is_box ? 1 : 1.5F;
    for (int axis = 0; axis < scene->dimensions && (is_box || shape.cylinder); axis++) {
        shape.half_sides[axis] = fmaxf(shape.half_sides[axis], thinnest * cell / 2);
        if (fills_cells && !is_oblique && (is_box || axis + 1 == shape.cylinder))
            snap_to_cells(&shape, axis, scene_cell_size(scene));
    }
    if (part->hollow > 0) shape.hollow = fmaxf((float)part->hollow, thinnest * cell);
    shape.has_moved = has_moved;
    shape.slip = (float)part->slip;
    shape.holds_heat = isnan(part->temperature) ? 0.0F : 1.0F;
    shape.heat = isnan(part->temperature) ? 0 : (float)(part->temperature - scene->smoke.ambient);
    return shape;
}
