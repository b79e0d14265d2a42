#include "io/finder/segmenter.h"

#include <stdlib.h>

#include "core/base/numbers.h"
#include "core/compute/readback.h"
#include "core/compute/work_group.h"
#include "io/finder/roi.h"
#include "kernels/io/finder/mask.h"
#include "sim/vision/background_model.h"
#include "sim/vision/flow.h"

enum { MOST_CELLS = 320, MOST_FLOW_PIXELS = 160, MAX_LEVELS = 8 };

static const double memory_seconds = 0.12; /* the time constant of the mask's temporal filter */
static const double full_scan_seconds = 1; /* between runs on the whole picture, while the ROI is zoomed in */
static const double longest_bump = 1;      /* s; a camera that shakes for longer is being carried */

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
    cl_mem refined, steady, runs;
    cl_mem state;                /* a SegmenterState */
    Readback scan, shake, found; /* of `state`, at the three times when it holds these */
    Flow *flow;
    BackgroundModel *background;
    Roi roi;
    CellBox scanned; /* round the people of the last picture's full scan, if it had one */
    CellBox figures; /* round everybody in the picture before that */
    double since_full_scan, shaken_seconds;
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
    cl_mem *const stages[] = {&segmenter->cells.rgba, &segmenter->refined, &segmenter->steady};
    for (int i = 0; i < COUNT_OF(stages); i++) *stages[i] = compute_buffer(compute, bytes_of(sides));
    segmenter->runs = compute_raw_buffer(compute, bytes_of(sides) / 4 * sizeof(PixelRun));
    segmenter->state = compute_buffer(compute, sizeof(SegmenterState));
    if ((segmenter->flow = flow_create(compute, flow_sides.width, flow_sides.height, error)) &&
        (segmenter->background = background_model_create(compute, sides.width, sides.height, true, error)))
        return segmenter;
    segmenter_destroy(segmenter);
    return NULL;
}

void segmenter_destroy(Segmenter *segmenter)
{
    if (!segmenter) return;
    cl_mem *const buffers[] = {&segmenter->cells.rgba, &segmenter->refined, &segmenter->steady, &segmenter->runs,
                               &segmenter->state};
    for (int i = 0; i < COUNT_OF(buffers); i++) compute_release(segmenter->compute, buffers[i]);
    for (int i = 1; i < segmenter->level_count; i++) compute_release(segmenter->compute, &segmenter->levels[i].rgba);
    readback_cancel(&segmenter->scan);
    readback_cancel(&segmenter->shake);
    readback_cancel(&segmenter->found);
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

/* Runs the network on the ROI. Leaves the probability of a person in the alpha of `cells`, and the box round the people
 * in the state's `found`. A NULL network finds nobody. */
static void run_network(Segmenter *segmenter, Network *network, const Roi *roi, int quarter_turns, cl_mem is_blank)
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
           output, affine_of(window, output, shrink), is_blank);
    LAUNCH_GROUP(segmenter->compute, segmenter->program, "screen_people", cells.rgba, cells.sides, segmenter->runs,
                 segmenter->state);
}

static FlowLayout layout_of(FlowField field)
{
    return (FlowLayout){{field.width, field.height}, field.pitch, field.plane};
}

static void start_reading_state(Segmenter *segmenter, Readback *readback)
{
    readback_start(readback, segmenter->compute, segmenter->state, sizeof(SegmenterState));
}

/* Moves the ROI after the last picture's figures. Those of the picture before count too, since an ROI that shrank to
 * half a person would never see the rest. */
static void follow_figures(Segmenter *segmenter)
{
    SegmenterState state;
    if (!readback_finish(&segmenter->found, segmenter->compute, &state)) return;
    const PictureSize sides = segmenter->cells.sides;
    const CellBox figures = box_union(state.found, segmenter->scanned);
    roi_follow(&segmenter->roi, box_union(figures, segmenter->figures), sides.width, sides.height);
    segmenter->figures = figures;
}

/* After a cut, and now and then while the ROI is zoomed in, the network first scans the whole picture. */
static bool is_scan_due(Segmenter *segmenter, double interval)
{
    const PictureSize sides = segmenter->cells.sides;
    segmenter->since_full_scan += interval;
    return interval == 0 || (segmenter->since_full_scan > full_scan_seconds &&
                             roi_is_zoomed(&segmenter->roi, sides.width, sides.height));
}

static void follow_scan(Segmenter *segmenter, double interval)
{
    SegmenterState state;
    segmenter->scanned = (CellBox){0};
    if (!readback_finish(&segmenter->scan, segmenter->compute, &state)) return;
    segmenter->since_full_scan = 0;
    segmenter->scanned = box_union(segmenter->scanned, state.found);
    if (interval == 0 || !box_is_empty(segmenter->scanned))
        roi_follow(&segmenter->roi, segmenter->scanned, segmenter->cells.sides.width, segmenter->cells.sides.height);
}

static void judge_picture(Segmenter *segmenter, FlowField field, cl_mem is_blank, double interval)
{
    const MipLevel cells = segmenter->cells;
    LAUNCH(segmenter->program, "judge_picture", ((Extent){1, 1, 1}), segmenter->state,
           background_model_buffers(segmenter->background).state, is_blank, field.buffer, layout_of(field), cells.rgba,
           cells.sides, (float)interval);
    LAUNCH(segmenter->program, "drop_guesses", extent_of(cells.sides), cells.rgba, cells.sides, segmenter->state);
}

/* Weighs the background model's evidence into `cells`. Leaves in the model's `foreground` what only it has found. */
static void subtract_background(Segmenter *segmenter, const CameraSettings *settings, bool has_network, cl_mem is_blank,
                                double interval)
{
    const MipLevel cells = segmenter->cells;
    const BackgroundBuffers model = background_model_buffers(segmenter->background);
    if (has_network && settings->finder == FINDER_PERSON) {
        compute_clear(segmenter->compute, model.foreground);
        return;
    }
    background_model_update(segmenter->background, cells.rgba, interval,
                            (BackgroundSettings){settings->contrast, settings->memory, .judges_whole_edge = true,
                                                 .uses_person_mask = true, .absorbs_large_regions = has_network});
    LAUNCH_GROUP(segmenter->compute, segmenter->program, "screen_foreground", model.foreground, cells.rgba, cells.sides,
                 segmenter->runs, segmenter->state, is_blank);
    LAUNCH(segmenter->program, "weigh_background", extent_of(cells.sides), cells.rgba, cells.sides, model.planes,
           model.pitch, model.plane, model.state);
}

static void finish_mask(Segmenter *segmenter, FlowField field, double interval)
{
    Program *program = segmenter->program;
    const PictureSize sides = segmenter->cells.sides;
    const MipLevel picture = segmenter->levels[0];
    cl_mem joined = background_model_buffers(segmenter->background).foreground;
    const float memory = interval > 0 && segmenter->has_mask ? (float)exp(-interval / memory_seconds) : 0;
    LAUNCH(program, "refine_edge", extent_of(sides), segmenter->refined, segmenter->cells.rgba, sides);
    LAUNCH(program, "filter_temporally", extent_of(sides), segmenter->refined, segmenter->steady, sides, field.buffer,
           layout_of(field), memory);
    swap_buffers(&segmenter->refined, &segmenter->steady);
    LAUNCH(program, "join_masks", extent_of(sides), joined, segmenter->steady, sides);
    LAUNCH(program, "upsample_mask", extent_of(picture.sides), picture.rgba, picture.sides, joined, sides,
           1 << segmenter->cell_level);
}

/* The host needs three small results: the scan, the shake and the figures. Other work is queued behind the read of each
 * before it is taken, so the device never idles. */
bool segmenter_run(Segmenter *segmenter, Network *network, cl_mem rgba, const CameraSettings *settings, cl_mem is_blank,
                   double interval, Error *error)
{
    Compute *compute = segmenter->compute;
    const MipLevel *smallest = &segmenter->levels[segmenter->level_count - 1];
    const int quarter_turns = (int)lround(settings->rotate / 90) & 3;
    compute_stage(compute, "network");
    build_mip_chain(segmenter, rgba);
    follow_figures(segmenter);
    if (is_scan_due(segmenter, interval) && network) {
        run_network(segmenter, network, &(Roi){0}, quarter_turns, is_blank);
        start_reading_state(segmenter, &segmenter->scan);
    }

    compute_stage(compute, "flow");
    if (interval == 0) flow_reset(segmenter->flow);
    flow_add_picture(segmenter->flow, smallest->rgba, smallest->sides.width);
    const FlowField field = flow_measure_moving(segmenter->flow);

    compute_stage(compute, "network");
    follow_scan(segmenter, interval);
    run_network(segmenter, network, &segmenter->roi, quarter_turns, is_blank);

    compute_stage(compute, "room");
    judge_picture(segmenter, field, is_blank, interval);
    start_reading_state(segmenter, &segmenter->shake);
    subtract_background(segmenter, settings, network != NULL, is_blank, interval);
    start_reading_state(segmenter, &segmenter->found);

    compute_stage(compute, "edge");
    finish_mask(segmenter, field, interval);
    segmenter->has_mask = true;
    compute_stage(compute, NULL);
    SegmenterState state;
    const bool shakes = readback_finish(&segmenter->shake, compute, &state) && state.shakes;
    segmenter->shaken_seconds = shakes ? segmenter->shaken_seconds + interval : 0;
    return compute_check(compute, error);
}

bool segmenter_was_bumped(const Segmenter *segmenter)
{
    return segmenter->shaken_seconds > 0 && segmenter->shaken_seconds < longest_bump;
}
