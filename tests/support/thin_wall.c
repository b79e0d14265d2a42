#include "support/thin_wall.h"

#include <stdio.h>
#include <stdlib.h>

#include "core/base/numbers.h"
#include "core/base/vector.h"

static const double bowl_radius = 0.7, vessel_half_side = 2, degrees = 180 / M_PI;

static void write_numbers(Text *text, const ThinWall *wall, const double numbers[3])
{
    for (int axis = 0; axis < min_int(wall->dimensions, 3); axis++) text_print(text, " %.9g", numbers[axis]);
}

static void write_box(Text *text, const ThinWall *wall, const double centre[3], double half_x, double half_y)
{
    write_numbers(text, wall, (const double[3]){centre[0] - half_x, centre[1] - half_y, -1});
    write_numbers(text, wall, (const double[3]){centre[0] + half_x, centre[1] + half_y, 2});
}

/* The wall's normal is the first of these axes. */
static void write_vertex(Text *mesh, const ThinWall *wall, double across, double along, double deep)
{
    const double *normal = wall->normal, flat = hypot(normal[0], normal[1]);
    const double second[3] = {-normal[1] / flat, normal[0] / flat, 0};
    const double third[3] = {-normal[2] * second[1], normal[2] * second[0], flat};
    text_print(mesh, "v");
    for (int k = 0; k < 3; k++)
        text_print(mesh, " %.9g", wall->point[k] + across * normal[k] + along * second[k] + deep * third[k]);
    text_print(mesh, "\n");
}

static void write_slab(Text *mesh, const ThinWall *wall, double half_thickness, double from, double to)
{
    for (int corner = 0; corner < 8; corner++)
        write_vertex(mesh, wall, corner & 1 ? half_thickness : -half_thickness, corner & 2 ? to : from,
                     corner & 4 ? 1 : -1);
    text_print(mesh, "f -8 -6 -5 -7\nf -4 -3 -1 -2\nf -8 -7 -3 -4\nf -6 -2 -1 -5\nf -8 -4 -2 -6\nf -7 -5 -1 -3\n");
}

static void write_mesh(Text *text, const ThinWall *wall, double thickness)
{
    Text mesh = {0};
    if (wall->kind == THIN_SHEET) {
        for (int corner = 0; corner < 4; corner++)
            write_vertex(&mesh, wall, 0, corner & 1 ? 1 : -1, corner & 2 ? 1 : -1);
        text_print(&mesh, "f 1 2 4 3\n");
    } else {
        write_slab(&mesh, wall, thickness / 2, -1, 0.4);
        write_slab(&mesh, wall, 0.45, 0.39, 1.2);
    }
    text_print(text, "mesh = %s\n", scratch_file("wall.obj", mesh.chars));
    free(mesh.chars);
}

static void write_obstacle(Text *text, const ThinWall *wall, double thickness)
{
    double centre[3] = {wall->point[0], wall->point[1], wall->point[2]};
    text_print(text, "[obstacle wall]\n");
    if (wall->kind == THIN_SHEET || wall->kind == THIN_FIN) {
        write_mesh(text, wall, thickness);
    } else if (wall->kind == THIN_BOWL) {
        vector_add(centre, bowl_radius, wall->normal);
        text_print(text, "hollow = %.9g\nsphere =", thickness);
        write_numbers(text, wall, centre);
        text_print(text, " %g\n", bowl_radius);
    } else if (wall->kind == THIN_CORNER) {
        vector_add(centre, M_SQRT2 * vessel_half_side, wall->normal);
        text_print(text, "hollow = %.9g\nangle = %.9g\nbox =", thickness, wall->angle * degrees - 45);
        write_box(text, wall, centre, vessel_half_side, vessel_half_side);
    } else {
        text_print(text, "angle = %.9g\nbox =", wall->angle * degrees);
        write_box(text, wall, centre, thickness / 2, 2);
    }
    if (wall->kind == THIN_SPINNING) text_print(text, "\nspin = %.9g", wall->rate * degrees);
    if (wall->kind == THIN_SEAM) {
        text_print(text, "\n[obstacle seam]\nbox =");
        write_box(text, wall, (const double[3]){wall->thickness / 2, 0.5}, thickness / 2, 2);
    }
    if (wall->kind == THIN_SLIDING) {
        text_print(text, "\n[keyframes]\nparameter = obstacle.wall.box\neasing = linear\nkeys = 0:");
        write_box(text, wall, centre, thickness / 2, 2);
        text_print(text, " | 2:");
        vector_add(centre, 2 * wall->rate, wall->normal);
        write_box(text, wall, centre, thickness / 2, 2);
    }
    text_print(text, "\n");
}

ThinWall random_thin_wall(ThinKind kind, int dimensions, uint32_t *seed)
{
    ThinWall wall = {kind, dimensions,
                     (int)(dimensions == 2 ? random_between(seed, 24, 56) : random_between(seed, 16, 23))};
    for (int axis = 0; axis < 3; axis++) wall.point[axis] = random_between(seed, 0.46F, 0.54F);
    /* A vessel's rim must stay outside the domain. Every third wall has one of the worst angles. */
    wall.angle = kind == THIN_BOWL ? random_between(seed, 1.2F, 1.9F) : random_between(seed, -3.2F, 3.2F);
    if (kind != THIN_BOWL && random_between(seed, 0, 3) < 1) wall.angle = M_PI_4 * round(wall.angle / M_PI_4);
    if (kind == THIN_SEAM) wall.angle = 0;
    const double tilt =
        dimensions == 3 && (kind == THIN_SHEET || kind == THIN_FIN) ? random_between(seed, -0.8F, 0.8F) : 0;
    wall.normal[0] = cos(wall.angle) * cos(tilt);
    wall.normal[1] = sin(wall.angle) * cos(tilt);
    wall.normal[2] = sin(tilt);
    if (kind == THIN_SPINNING) wall.rate = random_between(seed, -4, 4);
    if (kind == THIN_SLIDING) wall.rate = random_between(seed, -0.5F, 0.5F);

    const double cell = 1.0 / wall.cells, thin = cell * pow(10, random_between(seed, -1.5F, 0.3F));
    /* Some walls are thick, since those are held in another way. */
    const bool is_thick = kind != THIN_SHEET && kind != THIN_FIN && random_between(seed, 0, 3) < 1;
    const double thickness = is_thick ? random_between(seed, 0.06F, 0.16F) : thin;
    wall.thickness = fmax(thickness, kind == THIN_BOWL ? 1.5 * cell : cell);
    Text text = {0};
    text_print(&text, "[domain]\nsize = 1 1%s\ncells = %d\n", dimensions == 3 ? " 1" : "", wall.cells);
    if (kind == THIN_SEAM) text_print(&text, "[wall left]\ntype = periodic\n[wall right]\ntype = periodic\n");
    if (kind == THIN_SLIDING) text_print(&text, "walls = open\n");
    write_obstacle(&text, &wall, thickness);
    snprintf(wall.text, sizeof wall.text, "%s", text.chars);
    free(text.chars);
    return wall;
}

double beyond_wall(const ThinWall *wall, const double position[3], double time)
{
    double away[3] = {0}, across = 0;
    for (int axis = 0; axis < min_int(wall->dimensions, 3); axis++) {
        away[axis] = position[axis] - wall->point[axis];
        across += away[axis] * wall->normal[axis];
    }
    const double along = away[1] * wall->normal[0] - away[0] * wall->normal[1];
    switch (wall->kind) {
    case THIN_CORNER: return (across - fabs(along)) * M_SQRT1_2 - wall->thickness / 2;
    case THIN_BOWL:
        vector_add(away, -bowl_radius, wall->normal);
        return bowl_radius - vector_length(away) - wall->thickness / 2;
    case THIN_SPINNING: return across * cos(wall->rate * time) + along * sin(wall->rate * time);
    case THIN_SLIDING: return across - wall->rate * time;
    default: return across;
    }
}

void write_sphere(Text *text, const ThinWall *wall, double distance, double radius)
{
    double centre[3] = {wall->point[0], wall->point[1], wall->point[2]};
    vector_add(centre, distance, wall->normal);
    text_print(text, "sphere =");
    write_numbers(text, wall, centre);
    text_print(text, " %g\n", radius);
}

void write_velocity(Text *text, const ThinWall *wall, double speed, uint32_t *seed)
{
    const double along = speed * random_between(seed, -0.6F, 0.6F), *normal = wall->normal;
    text_print(text, "velocity =");
    write_numbers(text, wall,
                  (const double[3]){speed * normal[0] - along * normal[1], speed * normal[1] + along * normal[0],
                                    speed * normal[2]});
    text_print(text, "\n");
}

double greatest_between(const ThinWall *wall, const Field *field, int channel, double time, double low, double high)
{
    double greatest = 0;
    for (int cell = 0; cell < (int)field_cell_count(field); cell++) {
        double position[3];
        for (int axis = 0, rest = cell; axis < 3; rest /= field->cells[axis++])
            position[axis] = (rest % field->cells[axis] + 0.5) / field->cells[axis];
        const double beyond = beyond_wall(wall, position, time),
                     value = field->values[cell * field->channels + channel];
        assert_true(isfinite(value));
        if (beyond >= low && beyond <= high) greatest = fmax(greatest, fabs(value));
    }
    return greatest;
}
