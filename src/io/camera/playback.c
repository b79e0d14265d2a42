#include "io/camera/playback.h"

#include "core/base/assert.h"
#include "core/base/numbers.h"
#include "io/system/worker.h"
#include "io/video/converter.h"
#include "io/video/decoder.h"
#include "io/video/pixels.h"

enum { FRAMES_AHEAD = 4 };

/* Seconds. Matroska rounds times to milliseconds: without slack, 30 frames/s taken at 30 frames/s would stutter. */
static const double SLACK = 0.0006;
static const double LATEST = 1e9;            /* s; below this, a frame's start and end stay distinct doubles */
static const double DEFAULT_DURATION = 0.04; /* s, for a file that states no frame rate */

/* The span of time for which a frame shows, in seconds since the playback began. */
typedef struct {
    double start, end;
    double loop; /* how often the file has looped */
} FrameSpan;

typedef struct {
    Picture picture;
    FrameSpan span;
} QueuedFrame;

struct Playback {
    Worker worker;

    /* Only the thread uses these. */
    Decoder decoder;
    Converter converter;
    AVFrame *frame, *following;
    Picture converted;
    double loop, loop_seconds;

    /* The lock guards these. `ahead` is a ring buffer of decoded frames. */
    QueuedFrame ahead[FRAMES_AHEAD];
    int first, count;
    double wanted; /* the caller's latest time */
    bool caller_waits;

    /* Only the caller uses this. */
    QueuedFrame taken;
};

/* Queues the frame for the caller, unless its time has passed. Returns false if the thread should end. */
static bool offer(Playback *playback, FrameSpan span, Error *error)
{
    Worker *worker = &playback->worker;
    worker_lock(worker);
    while (playback->count == FRAMES_AHEAD && !worker->stopping) worker_wait(worker);
    /* A late frame is better than none, so a file that decodes too slowly still moves. */
    const bool needless = span.end <= playback->wanted && (playback->caller_waits || playback->count > 0);
    const bool stopping = worker->stopping;
    worker_unlock(worker);
    if (stopping || needless) return !stopping;

    if (!converter_run(&playback->converter, playback->frame, &playback->converted, error)) return false;
    worker_lock(worker);
    ASSERT(playback->count < FRAMES_AHEAD);
    QueuedFrame *slot = &playback->ahead[(playback->first + playback->count++) % FRAMES_AHEAD];
    pixels_swap(&slot->picture, &playback->converted);
    slot->span = span;
    worker_wake(worker);
    worker_unlock(worker);
    return true;
}

/* Seconds for which the current frame shows. Where the time stamps are missing or go back, the file's rate serves. */
static double duration_of(const Playback *playback, bool last)
{
    const AVStream *stream = playback->decoder.demuxer->stream;
    const double tick = av_q2d(stream->time_base);
    const int64_t now = playback->frame->best_effort_timestamp, next = playback->following->best_effort_timestamp;
    if (!last && now != AV_NOPTS_VALUE && next > now) return ((double)next - (double)now) * tick;
#if LIBAVUTIL_VERSION_MAJOR >= 58
    const int64_t ticks = playback->frame->duration;
#else
    const int64_t ticks = playback->frame->pkt_duration;
#endif
    if (ticks > 0) return (double)ticks * tick;
    const AVRational rate = stream->avg_frame_rate;
    return rate.num > 0 && rate.den > 0 ? 1 / av_q2d(rate) : DEFAULT_DURATION;
}

/* Plays the file once, from the first frame, which is decoded already. Returns false if it should not loop. */
static bool play_once(Playback *playback, Error *error)
{
    const double origin = playback->loop * playback->loop_seconds;
    double elapsed = 0;
    for (bool last = false; !last;) {
        last = !decoder_next(&playback->decoder, playback->following);
        const bool still = last && elapsed == 0;
        FrameSpan span = {.start = origin + elapsed, .loop = playback->loop};
        elapsed += duration_of(playback, last);
        span.end = still ? INFINITY : origin + elapsed;
        if (!offer(playback, span, error) || still) return false;
        av_frame_unref(playback->frame);
        av_frame_move_ref(playback->frame, playback->following);
    }
    if (playback->loop == 0) playback->loop_seconds = elapsed;
    return true;
}

static void *play(void *context)
{
    Playback *playback = context;
    Error error = {0};
    while (play_once(playback, &error) && decoder_rewind(&playback->decoder, playback->frame, &error)) {
        worker_lock(&playback->worker);
        playback->loop = fmax(playback->loop + 1, floor((playback->wanted - SLACK) / playback->loop_seconds));
        worker_unlock(&playback->worker);
    }
    if (error.status != STATUS_OK) worker_report(&playback->worker, &error);
    return NULL;
}

Playback *playback_open(const char *path, CameraRequest request, Error *error)
{
    Playback *playback = calloc(1, sizeof *playback);
    if (!playback) {
        OUT_OF_MEMORY(error);
        return NULL;
    }
    playback->converter = (Converter){.request = request, .square_pixels = true, .bleeds = true};
    const int side = min_int(request.longest_side, LONGEST_DRAWING);
    playback->decoder.drawing = (DrawingSize){side, side, side};
    playback->taken.span.loop = -1;
    playback->frame = av_frame_alloc();
    playback->following = av_frame_alloc();
    /* Converting the first frame here refuses, at the start, a file whose pixels are of no use. */
    if ((playback->following || OUT_OF_MEMORY(error)) &&
        decoder_open(&playback->decoder, path, playback->frame, error) &&
        converter_run(&playback->converter, playback->frame, &playback->converted, error) &&
        worker_start(&playback->worker, play, playback, error))
        return playback;
    playback_close(playback);
    return NULL;
}

void playback_close(Playback *playback)
{
    if (!playback) return;
    worker_stop(&playback->worker);
    av_frame_free(&playback->frame);
    av_frame_free(&playback->following);
    decoder_close(&playback->decoder);
    converter_free(&playback->converter);
    for (int i = 0; i < FRAMES_AHEAD; i++) free(playback->ahead[i].picture.rgba);
    free(playback->converted.rgba);
    free(playback->taken.picture.rgba);
    free(playback);
}

static bool take_due_frames(Playback *playback)
{
    bool any = false;
    while (playback->count > 0 && playback->ahead[playback->first].span.start <= playback->wanted) {
        QueuedFrame *slot = &playback->ahead[playback->first];
        pixels_swap(&slot->picture, &playback->taken.picture);
        playback->taken.span = slot->span;
        playback->first = (playback->first + 1) % FRAMES_AHEAD;
        playback->count--;
        any = true;
    }
    if (any) worker_wake(&playback->worker);
    return any;
}

bool playback_take(Playback *playback, double seconds, bool wait, CameraFrame *frame)
{
    const FrameSpan before = playback->taken.span, *now = &playback->taken.span;
    worker_lock(&playback->worker);
    playback->wanted = clamp(fmax(seconds, 0) + SLACK, playback->wanted, LATEST);
    playback->caller_waits = wait;
    bool fresh = take_due_frames(playback);
    while (wait && now->end <= playback->wanted && playback->count == 0 &&
           playback->worker.failure.status == STATUS_OK) {
        worker_wait(&playback->worker);
        fresh |= take_due_frames(playback);
    }
    worker_unlock(&playback->worker);
    if (fresh)
        *frame = (CameraFrame){playback->taken.picture, now->loop == before.loop ? now->start - before.start : 0};
    return fresh;
}

bool playback_error(Playback *playback, Error *why)
{
    return worker_has_failed(&playback->worker, why);
}
