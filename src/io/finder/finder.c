#include "io/finder/finder.h"

#include "core/base/numbers.h"
#include "core/compute/program.h"
#include "io/finder/deflicker.h"
#include "io/finder/segmenter.h"
#include "io/hands/tracker.h"
#include "io/neural/model_files.h"
#include "io/system/log.h"
#include "io/video/pixels.h"

struct Finder {
    Compute *compute;
    const char *model_folder;
    Network *network;
    HandTracker *hands;
    bool tried_network, tried_hands;

    /* These are for frames of one size. */
    Picture picture;
    cl_mem rgba, depths;
    Deflicker *deflicker;
    Segmenter *segmenter;
    bool is_fine;
    bool masked_last, tracked_last; /* whether the segmenter and the hand tracker saw the frame before */
    bool is_keyed;                  /* a frame has brought its own alpha, as from chroma keying */
};

Network *person_network_load(Compute *compute, const char *model_folder, Error *error)
{
    char path[PATH_SIZE];
    Network *network =
        model_file_find(model_folder, SELFIE_MODEL, path, error) ? network_load(compute, path, error) : NULL;
    if (!network) return NULL;
    const TensorShape input = network_input_shape(network), output = network_output_shape(network, 0);
    if (network_output_count(network) == 1 && output.channels == 1 && output.width == input.width &&
        output.height == input.height && min_int(output.width, output.height) > 1)
        return network;
    network_destroy(network);
    REFUSE(error, "%s is a model of another kind: it gives no mask of the size of its input", path);
    return NULL;
}

Finder *finder_create(Compute *compute, const char *model_folder, Error *error)
{
    Finder *finder = calloc(1, sizeof *finder);
    if (finder)
        *finder = (Finder){.compute = compute, .model_folder = model_folder};
    else
        OUT_OF_MEMORY(error);
    return finder;
}

static void release_frames(Finder *finder)
{
    compute_release(finder->compute, &finder->rgba);
    compute_release(finder->compute, &finder->depths);
    deflicker_destroy(finder->deflicker);
    segmenter_destroy(finder->segmenter);
    finder->deflicker = NULL;
    finder->segmenter = NULL;
}

void finder_destroy(Finder *finder)
{
    if (!finder) return;
    release_frames(finder);
    network_destroy(finder->network);
    hand_tracker_destroy(finder->hands);
    free(finder->picture.rgba);
    free(finder);
}

static bool resize_buffers(Finder *finder, const Picture *frame, Error *error)
{
    Picture *picture = &finder->picture;
    release_frames(finder);
    const double bytes = (double)picture_bytes(frame);
    if (!compute_fits(finder->compute, 3 * bytes, bytes, "the camera's picture", error) ||
        !pixels_resize(picture, frame->width, frame->height, error))
        return false;
    finder->rgba = compute_buffer(finder->compute, picture_bytes(frame));
    return (finder->deflicker = deflicker_create(finder->compute, frame->width, frame->height, error)) != NULL;
}

static void mask_depth(Finder *finder, const CameraSettings *settings, const Picture *frame)
{
    Compute *compute = finder->compute;
    const double *range = settings->depth.at;
    if (!finder->depths) finder->depths = compute_buffer(compute, picture_bytes(frame));
    compute_write(compute, finder->depths, 0, picture_bytes(frame), frame->rgba);
    LAUNCH(program_get(compute, "kernels/io/finder/depth.cl", 2), "mask_depth",
           ((Extent){frame->width, frame->height, 1}), finder->rgba, finder->depths, frame->width, frame->height,
           (float)(fmin(range[0], range[1]) / settings->depth_unit),
           (float)(fmax(range[0], range[1]) / settings->depth_unit));
}

static bool segment(Finder *finder, const CameraSettings *settings, double interval, Error *error)
{
    const bool wants_network = settings->finder != FINDER_ROOM;
    if (wants_network && !finder->tried_network) {
        finder->tried_network = true;
        if (!(finder->network = person_network_load(finder->compute, finder->model_folder, error)))
            log_note("%s. The model of the room finds the visitors instead", error->message);
    }
    if (finder->segmenter && finder->is_fine != settings->fine) {
        segmenter_destroy(finder->segmenter);
        finder->segmenter = NULL;
    }
    finder->is_fine = settings->fine;
    if (!finder->segmenter && !(finder->segmenter = segmenter_create(finder->compute, finder->picture.width,
                                                                     finder->picture.height, settings->fine, error)))
        return false;
    return segmenter_run(finder->segmenter, wants_network ? finder->network : NULL, finder->rgba, settings,
                         deflicker_blank_flag(finder->deflicker), finder->masked_last ? interval : 0, error);
}

static bool track_hands(Finder *finder, double interval, TrackedHands *hands, Error *error)
{
    if (!finder->tried_hands) {
        finder->tried_hands = true;
        if (!(finder->hands = hand_tracker_create(finder->compute, finder->model_folder, error)))
            log_note("%s. Hands are not tracked", error->message);
    }
    return !finder->hands ||
           hand_tracker_find(finder->hands, finder->rgba, finder->picture.width, finder->picture.height,
                             finder->tracked_last ? interval : 0, hands, error);
}

bool finder_queue(Finder *finder, const FinderSettings *settings, const CameraFrame *frame, FinderResult *result,
                  Error *error)
{
    Compute *compute = finder->compute;
    const CameraSettings *camera = &settings->camera;
    const bool is_new_size = !finder->deflicker || finder->picture.width != frame->picture.width ||
                             finder->picture.height != frame->picture.height;
    if (is_new_size && !resize_buffers(finder, &frame->picture, error)) return false;
    const double interval = is_new_size ? 0 : frame->interval;
    /* Someone may fill a keyed picture for a moment, so it stays keyed until a cut. */
    finder->is_keyed = picture_has_alpha(&frame->picture) || (finder->is_keyed && frame->interval > 0);
    const bool is_keyed = finder->is_keyed && camera->finder == FINDER_AUTO;
    const bool segments = settings->wants_mask && !settings->is_depth && !is_keyed;
    const bool tracks = camera->hands && !settings->is_depth;
    *result = (FinderResult){.rgba = finder->rgba,
                             .picture = {frame->picture.width, frame->picture.height, NULL},
                             .has_mask = settings->wants_mask || settings->is_depth,
                             .interval = frame->interval};
    compute_stage(compute, "flicker");
    if (settings->is_depth) {
        mask_depth(finder, camera, &frame->picture);
    } else {
        compute_write(compute, finder->rgba, 0, picture_bytes(&frame->picture), frame->picture.rgba);
        deflicker_run(finder->deflicker, finder->rgba, interval);
    }
    if ((segments && !segment(finder, camera, interval, error)) ||
        (tracks && !track_hands(finder, interval, &result->hands, error)))
        return false;
    if (segments && segmenter_was_bumped(finder->segmenter)) result->interval = 0;
    finder->masked_last = segments;
    finder->tracked_last = tracks;
    compute_stage(compute, NULL);
    return compute_check(compute, error);
}

bool finder_run(Finder *finder, const FinderSettings *settings, const CameraFrame *frame, FinderResult *result,
                Error *error)
{
    if (!finder_queue(finder, settings, frame, result, error)) return false;
    result->picture = finder->picture;
    compute_read(finder->compute, finder->rgba, 0, picture_bytes(&finder->picture), finder->picture.rgba);
    return compute_check(finder->compute, error);
}
