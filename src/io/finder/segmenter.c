#include "io/finder/segmenter.h"

#include <stdlib.h>
#include <string.h>

#include "core/base/numbers.h"
#include "core/compute/program.h"
#include "io/finder/roi.h"
#include "kernels/io/finder/mask.h"
#include "sim/vision/background_model.h"
#include "sim/vision/flow.h"

enum { MOST_CELLS = 320, MOST_FLOW_PIXELS = 160, MAX_LEVELS = 8 };

static const double memory_seconds = 0.12; /* the time constant of the mask's temporal filter */
static const double full_scan_seconds = 1; /* between runs on the whole picture, while the ROI is zoomed in */
/* of the picture; for a taller person, the network is surer than the background model */
static const double near_height = 0.4;
static const double shading_seconds = 3; /* for which somebody who has left the picture may still shade the room */
/* A blank picture counts as a covered lens for this long, and a shake as a bump for this long. */
static const double longest_cover = 10, longest_bump = 1; /* s */
static const double shaken_pixels = 0.3; /* how far the whole picture moves in a bump, in pixels of the flow */

/* One level of the picture's mip chain. */
typedef struct {
    cl_mem rgba;
    PictureSize sides;
} MipLevel;

struct Segmenter {
    Compute *compute;
    Program *program;
    MipLevel levels[MAX_LEVELS]; /* the first is the caller's picture, and the last the flow's */
    int level_count, cell_level;
    MipLevel cells; /* a copy of the level that the mask is found on; its alpha is the mask so far */
    cl_mem refined, steady, joined, probes;
    Picture probabilities, changes; /* copies on the host */
    ConnectedComponents *regions;
    Flow *flow;
    BackgroundModel *background;
    Roi roi;
    CellBox people, figures; /* in the previous picture: the network's people, and everybody */
    CellBox shaded;          /* round the last near person */
    double since_full_scan, since_near, blank_seconds, shaken_seconds;
    bool background_has_edges;
    bool has_mask; /* `steady` holds the previous picture's mask */
};

static size_t bytes_of(PictureSize sides)
{
    return 4 * (size_t)sides.width * (size_t)sides.height;
}

static Extent extent_of(PictureSize sides)
{
    return (Extent){sides.width, sides.height, 1};
}

static void plan_levels(Segmenter *segmenter, PictureSize sides, int most_cells)
{
    for (int longest = INT32_MAX; longest > MOST_FLOW_PIXELS && segmenter->level_count < MAX_LEVELS;) {
        const int index = segmenter->level_count++;
        if (longest > most_cells) segmenter->cell_level = index;
        longest = max_int(sides.width, sides.height);
        segmenter->levels[index] =
            (MipLevel){index ? compute_buffer(segmenter->compute, bytes_of(sides)) : NULL, sides};
        sides = (PictureSize){divide_up(sides.width, 2), divide_up(sides.height, 2)};
    }
}

Segmenter *segmenter_create(Compute *compute, int width, int height, bool is_fine, Error *error)
{
    Segmenter *segmenter = calloc(1, sizeof *segmenter);
    if (!segmenter) {
        OUT_OF_MEMORY(error);
        return NULL;
    }
    segmenter->compute = compute;
    segmenter->program = program_get(compute, "kernels/io/finder/mask.cl", 2);
    plan_levels(segmenter, (PictureSize){width, height}, is_fine ? 2 * MOST_CELLS : MOST_CELLS);
    const PictureSize sides = segmenter->cells.sides = segmenter->levels[segmenter->cell_level].sides;
    const PictureSize flow_sides = segmenter->levels[segmenter->level_count - 1].sides;
    cl_mem *const stages[] = {&segmenter->cells.rgba, &segmenter->refined, &segmenter->steady, &segmenter->joined};
    for (int i = 0; i < COUNT_OF(stages); i++) *stages[i] = compute_buffer(compute, bytes_of(sides));
    segmenter->probes = compute_buffer(compute, sizeof(float[FLOW_PROBES][FLOW_PROBES][2]));
    segmenter->probabilities = (Picture){sides.width, sides.height, malloc(bytes_of(sides))};
    segmenter->changes = (Picture){sides.width, sides.height, malloc(bytes_of(sides))};
    segmenter->regions = components_create((RegionLayout){sides.width, sides.height, sides.width, 0});
    if (((segmenter->probabilities.rgba && segmenter->changes.rgba && segmenter->regions) || OUT_OF_MEMORY(error)) &&
        (segmenter->flow = flow_create(compute, flow_sides.width, flow_sides.height, error)) &&
        (segmenter->background = background_model_create(compute, sides.width, sides.height, true, error)))
        return segmenter;
    segmenter_destroy(segmenter);
    return NULL;
}

void segmenter_destroy(Segmenter *segmenter)
{
    if (!segmenter) return;
    cl_mem *const buffers[] = {&segmenter->cells.rgba, &segmenter->refined, &segmenter->steady, &segmenter->joined,
                               &segmenter->probes};
    for (int i = 0; i < COUNT_OF(buffers); i++) compute_release(segmenter->compute, buffers[i]);
    for (int i = 1; i < segmenter->level_count; i++) compute_release(segmenter->compute, &segmenter->levels[i].rgba);
    free(segmenter->probabilities.rgba);
    free(segmenter->changes.rgba);
    free(segmenter->regions);
    flow_destroy(segmenter->flow);
    background_model_destroy(segmenter->background);
    free(segmenter);
}

static void build_mip_chain(Segmenter *segmenter, cl_mem rgba)
{
    MipLevel *levels = segmenter->levels;
    levels[0].rgba = rgba;
    for (int i = 1; i < segmenter->level_count; i++)
        LAUNCH(segmenter->program, "halve_picture", extent_of(levels[i].sides), levels[i].rgba, levels[i].sides,
               levels[i - 1].rgba, levels[i - 1].sides);
    compute_copy(segmenter->compute, segmenter->cells.rgba, levels[segmenter->cell_level].rgba,
                 bytes_of(segmenter->cells.sides));
}

/* The affine map from cells to the pixels of the network's output, for this input window. */
static AffineMap affine_of(InputWindow window, PictureSize output, int shrink)
{
    const float axes[2][2] = {{cosf(window.angle), sinf(window.angle)}, {-sinf(window.angle), cosf(window.angle)}};
    AffineMap map;
    for (int i = 0; i < 2; i++) {
        const float count = (float)(i ? output.height : output.width), scale = count / window.sides[i];
        map.at[i][0] = scale * axes[i][0] * (float)shrink;
        map.at[i][1] = scale * axes[i][1] * (float)shrink;
        map.at[i][2] = count / 2 - scale * (axes[i][0] * window.centre[0] + axes[i][1] * window.centre[1]);
    }
    return map;
}

/* Runs the network on the ROI. Leaves the probability of a person in the alpha of `cells` and of `probabilities`,
 * and returns the box round the people. A NULL network finds nobody. */
static CellBox run_network(Segmenter *segmenter, Network *network, const Roi *roi, int quarter_turns)
{
    const MipLevel picture = segmenter->levels[0], cells = segmenter->cells;
    const int shrink = 1 << segmenter->cell_level;
    const InputWindow window = roi_window(roi, picture.sides.width, picture.sides.height, shrink, quarter_turns);
    const TensorShape shape = network ? network_output_shape(network, 0) : (TensorShape){2, 2, 1};
    const PictureSize output = {shape.width, shape.height};
    if (network)
        network_run(network, picture.rgba, picture.sides.width, picture.sides.height, window, BORDER_REPLICATE);
    cl_mem probabilities = network ? network_output(network, 0) : NULL;
    LAUNCH(segmenter->program, "resample_probabilities", extent_of(cells.sides), cells.rgba, cells.sides, probabilities,
           output, affine_of(window, output, shrink));
    compute_read(segmenter->compute, cells.rgba, 0, bytes_of(cells.sides), segmenter->probabilities.rgba);
    return segmenter->compute->failure.status
               ? (CellBox){0}
               : mask_filter_people(segmenter->regions, &segmenter->probabilities, segmenter->people);
}

/* A shadow is about as long as its person is tall. */
static void update_shadow_box(Segmenter *segmenter, CellBox people, double interval)
{
    const int height = people.high[1] - people.low[1];
    segmenter->since_near += interval;
    if (height >= near_height * segmenter->cells.sides.height) {
        segmenter->since_near = 0;
        segmenter->shaded = (CellBox){{people.low[0] - height, people.low[1] - height},
                                      {people.high[0] + height, people.high[1] + height}};
    }
    if (segmenter->since_near > shading_seconds) segmenter->shaded = (CellBox){0};
}

/* After a cut, and now and then while the ROI is zoomed in, the network first scans the whole picture. */
static CellBox find_people(Segmenter *segmenter, Network *network, const CameraSettings *settings, double interval)
{
    const PictureSize sides = segmenter->cells.sides;
    const int quarter_turns = (int)lround(settings->rotate / 90) & 3;
    Roi *roi = &segmenter->roi;
    CellBox scanned = {0};
    segmenter->since_full_scan += interval;
    const bool is_due = segmenter->since_full_scan > full_scan_seconds && roi_is_zoomed(roi, sides.width, sides.height);
    if (network && (interval == 0 || is_due)) {
        segmenter->since_full_scan = 0;
        scanned = run_network(segmenter, network, &(Roi){0}, quarter_turns);
        if (interval == 0 || !box_is_empty(scanned)) roi_follow(roi, scanned, sides.width, sides.height);
    }
    const CellBox people = run_network(segmenter, network, roi, quarter_turns);
    segmenter->people = people;
    update_shadow_box(segmenter, people, interval);
    /* A network that finds nobody may not suit the view, as from far off or from above. Its guesses then count for
     * nothing. */
    if (network && box_is_empty(people) && box_is_empty(segmenter->shaded))
        run_network(segmenter, NULL, roi, quarter_turns);
    else
        compute_write(segmenter->compute, segmenter->cells.rgba, 0, bytes_of(sides), segmenter->probabilities.rgba);
    return box_union(people, scanned);
}

static FlowLayout layout_of(FlowField field)
{
    return (FlowLayout){{field.width, field.height}, field.pitch, field.plane};
}

/* Whether most of the background moved in one direction, which only a moving camera causes. */
static bool is_shaken(Segmenter *segmenter, FlowField field)
{
    float probes[FLOW_PROBES * FLOW_PROBES][2] = {0};
    LAUNCH(segmenter->program, "probe_flow", ((Extent){FLOW_PROBES, FLOW_PROBES, 1}), segmenter->probes, field.buffer,
           layout_of(field), segmenter->cells.rgba, segmenter->cells.sides);
    compute_read(segmenter->compute, segmenter->probes, 0, sizeof probes, probes);
    double sums[2] = {0}, length = 0;
    int open = 0, moving = 0;
    for (int i = 0; i < COUNT_OF(probes); i++) {
        const double step = hypotf(probes[i][0], probes[i][1]);
        open += !isnan(step);
        if (!(step > shaken_pixels)) continue;
        moving++;
        length += step;
        for (int axis = 0; axis < 2; axis++) sums[axis] += probes[i][axis];
    }
    return 2 * moving > open && hypot(sums[0], sums[1]) > 0.7 * length;
}

/* Weighs the background model's evidence into `cells`. Leaves in `joined` the foreground that only that model has
 * found. */
static bool subtract_background(Segmenter *segmenter, const CameraSettings *settings, bool has_network,
                                CellBox *figures, double interval, Error *error)
{
    const MipLevel cells = segmenter->cells;
    const BackgroundSettings background_settings = {settings->contrast, settings->memory, .judges_whole_edge = true,
                                                    .uses_person_mask = true, .absorbs_large_regions = has_network};
    const Picture *found =
        background_model_update(segmenter->background, cells.rgba, interval, background_settings, error);
    if (!found) return false;
    memcpy(segmenter->changes.rgba, found->rgba, picture_bytes(found));
    *figures = box_union(*figures, mask_filter_foreground(segmenter->regions, &segmenter->changes,
                                                          &segmenter->probabilities, segmenter->shaded));
    compute_write(segmenter->compute, segmenter->joined, 0, bytes_of(cells.sides), segmenter->changes.rgba);
    const BackgroundPlanes planes = background_model_planes(segmenter->background);
    LAUNCH(segmenter->program, "weigh_background", extent_of(cells.sides), cells.rgba, cells.sides, planes.buffer,
           planes.pitch, planes.plane);
    return true;
}

/* A blank picture is a covered lens if the empty room had edges. A bare wall must be learnt as background, and so
 * must darkness that lasts. */
static bool is_covered(Segmenter *segmenter, bool is_blank, double interval)
{
    segmenter->blank_seconds = is_blank ? segmenter->blank_seconds + interval : 0;
    if (segmenter->blank_seconds > longest_cover) segmenter->background_has_edges = false;
    return is_blank && segmenter->background_has_edges;
}

static void finish_mask(Segmenter *segmenter, FlowField field, double interval)
{
    Program *program = segmenter->program;
    const PictureSize sides = segmenter->cells.sides;
    const MipLevel picture = segmenter->levels[0];
    const float memory = interval > 0 && segmenter->has_mask ? (float)exp(-interval / memory_seconds) : 0;
    LAUNCH(program, "refine_edge", extent_of(sides), segmenter->refined, segmenter->cells.rgba, sides);
    LAUNCH(program, "filter_temporally", extent_of(sides), segmenter->refined, segmenter->steady, sides, field.buffer,
           layout_of(field), memory);
    swap_buffers(&segmenter->refined, &segmenter->steady);
    LAUNCH(program, "join_masks", extent_of(sides), segmenter->joined, segmenter->steady, sides);
    LAUNCH(program, "upsample_mask", extent_of(picture.sides), picture.rgba, picture.sides, segmenter->joined, sides,
           1 << segmenter->cell_level);
}

bool segmenter_run(Segmenter *segmenter, Network *network, cl_mem rgba, const CameraSettings *settings, bool is_blank,
                   double interval, Error *error)
{
    Compute *compute = segmenter->compute;
    const MipLevel *smallest = &segmenter->levels[segmenter->level_count - 1];
    compute_stage(compute, "flow");
    build_mip_chain(segmenter, rgba);
    if (interval == 0) flow_reset(segmenter->flow);
    flow_add_picture(segmenter->flow, smallest->rgba, smallest->sides.width);
    const FlowField field = flow_measure_moving(segmenter->flow);

    compute_stage(compute, "network");
    CellBox figures = find_people(segmenter, is_blank ? NULL : network, settings, interval);
    compute_stage(compute, "room");
    const bool shakes = is_shaken(segmenter, field);
    segmenter->shaken_seconds = shakes ? segmenter->shaken_seconds + interval : 0;
    if (shakes) background_model_reset(segmenter->background);
    if (is_covered(segmenter, is_blank, interval) || (network && settings->finder == FINDER_PERSON))
        compute_clear(compute, segmenter->joined);
    else if (!subtract_background(segmenter, settings, network != NULL, &figures, interval, error))
        return false;
    /* Include the previous picture's figures, since an ROI that shrank to half a person would never see the rest. */
    roi_follow(&segmenter->roi, box_union(figures, segmenter->figures), segmenter->cells.sides.width,
               segmenter->cells.sides.height);
    segmenter->figures = figures;
    segmenter->background_has_edges |= !is_blank && box_is_empty(figures);

    compute_stage(compute, "edge");
    finish_mask(segmenter, field, interval);
    segmenter->has_mask = true;
    compute_stage(compute, NULL);
    return compute_check(compute, error);
}

bool segmenter_was_bumped(const Segmenter *segmenter)
{
    return segmenter->shaken_seconds > 0 && segmenter->shaken_seconds < longest_bump;
}
