/* The kernels of a step's first pass. A CPU has one, which picks a path for each span. A GPU gives every work item the
 * registers of its kernel's longest path, so it has a lean kernel for the bulk, and another for the edges. */
#include "kernels/sim/lbm/prefetch.cl"
#include "kernels/sim/lbm/row_table.cl"
#include "kernels/sim/lbm/stream_span.cl"

enum { WORK_IN_BULK = 2, WORK_AT_WALL = 4, WORK_AT_SURFACE = 10 }; /* of a cell, for TALLY_WORK */

#if LANES > 1
__kernel void stream_and_collide(TILE_PARAMETERS, LbmParameters parameters)
{
    OPEN_TILE(context);
    lanes updates = 0.0f;
    int_lanes flagged = 0;
    bool is_active = false;
    int work = 0;
    OPEN_PREFETCH(context, prefetch);
    RowTable rows;
    list_rows(context, &rows);
    FOR_EACH_TILE_SPAN (cell) {
        const Floats own = own_floats(context, cell);
        const lanes state = load(PLANE(own, PLANE_STATE));
        const Neighbourhood around = look_up_around(context, &rows, cell);
        lanes pending = state;
        prefetch_for_streaming(&prefetch, cell, layout);
        updates += has_flag(state, CELL_WET) ? (lanes)1.0f : (lanes)0.0f;
        if (!any_lane(!is_bulk(state))) {
            stream_in_bulk(context, &around, own, layout, parameters);
            work += WORK_IN_BULK;
        } else if (any_lane(has_flag(state, CELL_WET))) {
            const bool has_interface = meets_surface(state);
            /* Three inlined copies, so that the two common ones have no branch for each link. */
            if (meets_slip(state, parameters))
                pending = stream_at_boundaries(context, &around, &around, own, state, has_interface, true, layout,
                                               parameters);
            else if (has_interface)
                pending = stream_at_boundaries(context, &around, &around, own, state, true, false, layout, parameters);
            else
                stream_at_boundaries(context, &around, &around, own, state, false, false, layout, parameters);
            flagged |= flags_of(pending);
            is_active |= has_interface;
            work += has_interface ? WORK_AT_SURFACE : WORK_AT_WALL;
        } else if (stream_dry(&around, own, state, parameters)) {
            is_active = true;
        }
        store(PLANE(own, PLANE_PENDING), pending);
    }
    const int count = sum_of_lanes(updates);
    if (count) atomic_add(context.tally + TALLY_UPDATES, count);
    if (parameters.counts_work && work) atomic_add(context.tally + TALLY_WORK, work * LANES);
    if (is_active) stamp_header(context, HEADER_ACTIVE, parameters.stamp);
    if (any_lane((flagged & (CONVERT_FILL | CONVERT_EMPTY)) != 0))
        stamp_header(context, HEADER_CONVERTING, parameters.stamp);
}
#else
/* An edge cell is wet, and lies at the free surface or beside a solid, or holds excess mass. Only its own state picks
 * a cell's kernel, so the bits do not depend on how tiles are cut or listed. */
INLINE bool is_edge(float state)
{
    return has_flag(state, CELL_WET) && !is_bulk(state);
}

/* Streams all cells but edge cells, and stamps the tiles that have those. */
__kernel ANY_GROUP void stream_bulk(TILE_PARAMETERS, LbmParameters parameters)
{
    OPEN_TILE(context);
    int updates = 0, edges = 0, work = 0;
    FOR_EACH_TILE_SPAN (cell) {
        const Floats own = own_floats(context, cell);
        const float state = *PLANE(own, PLANE_STATE);
        const Neighbourhood around = look_around(context, cell);
        updates += has_flag(state, CELL_WET);
        edges += is_edge(state);
        work += !has_flag(state, CELL_WET) ? 0
                : !is_edge(state)          ? WORK_IN_BULK
                : meets_surface(state)     ? WORK_AT_SURFACE
                                           : WORK_AT_WALL;
        if (is_bulk(state))
            stream_in_bulk(context, &around, own, layout, parameters);
        else if (!has_flag(state, CELL_WET) && stream_dry(&around, own, state, parameters))
            stamp_header(context, HEADER_ACTIVE, parameters.stamp);
        *PLANE(own, PLANE_PENDING) = state;
    }
    if (updates) atomic_add(context.tally + TALLY_UPDATES, updates);
    if (parameters.counts_work && work) atomic_add(context.tally + TALLY_WORK, work);
    if (edges) stamp_header(context, HEADER_EDGES, parameters.stamp);
}

/* Streams the edge cells, after stream_bulk. A tile without any ends at its header. In the others the cells are
 * compacted into a list first, since a wall may cross each warp in one or two cells. The list's order is arbitrary,
 * which changes no bits: a cell only gathers, and tallies are integers. */
__kernel ANY_GROUP void stream_edges(TILE_PARAMETERS, LbmParameters parameters)
{
    if (SKIPS_TILE) return;
    Floats self;
    FIND_TILE(self, tiles[layout.first + get_global_id(1)].near[SELF]);
    if (((__global const int *)(self - TILE_HEADER))[HEADER_EDGES] != parameters.stamp) return;

    __local int count, cells[TILE_CELLS];
    if (get_local_id(0) == 0) count = 0;
    OPEN_TILE(context);
    FOR_EACH_TILE_SPAN (cell)
        if (is_edge(*PLANE(own_floats(context, cell), PLANE_STATE))) cells[atomic_inc(&count)] = cell;
    barrier(CLK_LOCAL_MEM_FENCE);

    for (int entry = get_local_id(0); entry < count; entry += get_local_size(0)) {
        const Floats own = own_floats(context, cells[entry]);
        const float state = *PLANE(own, PLANE_STATE);
        const Neighbourhood around = look_around(context, cells[entry]);
        /* A compiler cannot tell that this is the same, and so frees each address once its link has been streamed. */
        const Neighbourhood again = look_around(context, *(volatile __local int *)&cells[entry]);
        const float pending = stream_at_boundaries(context, &around, &again, own, state, meets_surface(state),
                                                   meets_slip(state, parameters), layout, parameters);
        *PLANE(own, PLANE_PENDING) = pending;
        if (meets_surface(state)) stamp_header(context, HEADER_ACTIVE, parameters.stamp);
        if (has_flag(pending, CONVERT_FILL | CONVERT_EMPTY)) stamp_header(context, HEADER_CONVERTING, parameters.stamp);
    }
}
#endif
