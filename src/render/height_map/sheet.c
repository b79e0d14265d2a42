#include "render/height_map/sheet.h"

#include <stdlib.h>

#include "core/compute/launch_each.h"
#include "kernels/render/height_map/sheet.h"
#include "kernels/sim/surface/region_cut.h"
#include "render/surface/buffer_sizes.h"

enum {
    LINES_ALONE = 24, /* about how many grid lines a height map without a region has */
    WIDENING = 6,     /* round a region, the lines' spacing grows by one cell in this many */
    HORIZON = 200,    /* in widths of the height map */
};

static Sheet sheet_of(const HeightMap *map, double liquid_cell)
{
    Sheet sheet = {.low = {map->low[0], map->low[1]},
                   .cell_size = map->cell_size,
                   .depth = map->depth,
                   .floor_height = (float)(REGION_FLOOR * liquid_cell)};
    for (int k = 0; k < 2; k++) {
        sheet.cut[0][k] = (float)(map->region[0][k] + REGION_CUT * liquid_cell);
        sheet.cut[1][k] = (float)(map->region[1][k] - REGION_CUT * liquid_cell);
    }
    return sheet;
}

/* Lists the cells that get a line along x or z, which are at most two more than there are cells. */
static void choose_lines(Sheet *sheet, const HeightMap *map, int k, int *cells)
{
    const int last = map->planes.grid.cells[k] - 1;
    int hole[2], count = 0;
    for (int side = 0; side < 2; side++)
        hole[side] = (int)clamp(floor((sheet->cut[side][k] - map->low[k]) / map->cell_size - 0.5 + side), 0, last);
    if (map->is_endless) cells[count++] = -HORIZON * last;
    for (int cell = 0;;) {
        for (int side = 0; side < 2 && map->has_region; side++)
            if (cell == hole[side]) sheet->hole[side][k] = count;
        cells[count++] = cell;
        if (cell == last) break;
        const int away = max_int(max_int(hole[0] - cell, cell - hole[1]), 0);
        cell = min_int(cell + 1 + (map->has_region ? away / WIDENING : last / LINES_ALONE), last);
    }
    if (map->is_endless) cells[count++] = HORIZON * last;
    sheet->lines[k] = count;
}

static bool send_lines(SheetBuffers *buffers, Sheet *sheet, const WorldView *view, Error *error)
{
    const HeightMap *map = &view->fluid.height_map;
    const size_t most_bytes = (size_t)(map->planes.grid.cells[0] + map->planes.grid.cells[1] + 4) * sizeof(int);
    if (!device_buffer_reserve(&buffers->lines, view->compute, most_bytes, error)) return false;
    int *cells = malloc(most_bytes);
    if (!cells) return OUT_OF_MEMORY(error);
    choose_lines(sheet, map, 0, cells);
    choose_lines(sheet, map, 1, cells + sheet->lines[0]);
    compute_write(view->compute, buffers->lines.buffer, 0, (size_t)(sheet->lines[0] + sheet->lines[1]) * sizeof(int),
                  cells);
    free(cells);
    return true;
}

bool sheet_update(SheetBuffers *buffers, MeshBuffers *mesh, const RenderFrame *frame, Error *error)
{
    Compute *compute = frame->view.compute;
    const HeightMap *map = &frame->view.fluid.height_map;
    Sheet sheet = sheet_of(map, scene_cell_size(frame->view.scene));
    if (!send_lines(buffers, &sheet, &frame->view, error) ||
        !mesh_buffers_queue_liquid(mesh, frame, sheet.lines[0] * sheet.lines[1], error))
        return false;
    const DeviceMesh *liquid = &mesh->liquid;
    const size_t edge_bytes = (1 + 2 * (size_t)liquid->room.triangles) * sizeof(cl_uint);
    if (!device_buffer_reserve(&buffers->edges, compute, roomy_size(edge_bytes), error)) return false;

    Program *program = program_get(compute, "kernels/render/height_map/sheet.cl", 2);
    sheet.first_vertex = liquid->room.vertices;
    LAUNCH(program, "place_crossings", ((Extent){sheet.lines[0], sheet.lines[1], 1}), liquid->vertices, sheet,
           buffers->lines.buffer, map->planes.buffer, map->planes.grid);
    if (liquid->room.triangles > 0) {
        compute_write(compute, buffers->edges.buffer, 0, sizeof(cl_uint), &(cl_uint){0});
        LAUNCH_EACH(program, "list_cut_edges", liquid->room.triangles, buffers->edges.buffer, sheet, liquid->vertices,
                    liquid->triangles, liquid->tally);
    }
    const int triangle_count = 2 * (sheet.lines[0] - 1) * (sheet.lines[1] - 1) + liquid->room.triangles;
    const FaceKernel faces = {
        program, "list_sheet_faces", triangle_count, {ARGUMENTS(sheet, buffers->edges.buffer)}, 2};
    return mesh_buffers_queue_faces(mesh, frame, &faces, INFINITY, error);
}

void sheet_release(SheetBuffers *buffers, Compute *compute)
{
    scratch_buffer_release(&buffers->lines, compute);
    scratch_buffer_release(&buffers->edges, compute);
}
