#include "app/bench/bench_motion.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/clock.h"
#include "core/base/file.h"
#include "core/base/hash.h"
#include "core/base/numbers.h"
#include "io/video/image.h"
#include "sim/vision/flow_pair.h"

enum { RUNS = 30, CLOUD_OCTAVES = 5, FLO_HEADER_BYTES = 12 };

typedef struct {
    Picture pictures[2];
    float *truth; /* u and v for each pixel; above 1e9 where unknown */
} KnownPair;

static double lattice_value(uint32_t seed, int column, int row)
{
    return hash_unit(hash_pair(hash_pair(seed, (uint32_t)column), (uint32_t)row));
}

static double eased(double from, double to, double share)
{
    return from + (to - from) * share * share * (3 - 2 * share);
}

double cloud_grey(uint32_t seed, double x, double y)
{
    double sum = 0;
    for (int octave = 0; octave < CLOUD_OCTAVES; octave++) {
        const uint32_t layer = hash_pair(seed, (uint32_t)octave);
        const double across = x / (3 << octave), down = y / (3 << octave);
        const int column = (int)floor(across), row = (int)floor(down);
        double rows[2];
        for (int i = 0; i < 2; i++)
            rows[i] = eased(lattice_value(layer, column, row + i), lattice_value(layer, column + 1, row + i),
                            across - column);
        sum += eased(rows[0], rows[1], down - row);
    }
    return 255 * sum / CLOUD_OCTAVES;
}

static void paint(Picture *picture, int pixel, double grey)
{
    memset(&picture->rgba[4 * pixel], (int)lround(grey), 3);
    picture->rgba[4 * pixel + 3] = UINT8_MAX;
}

/* A disc slides over a background that turns and shrinks about the middle. */
static bool generate_pair(KnownPair *pair, Error *error)
{
    enum { WIDTH = 640, HEIGHT = 480, RADIUS = 80, SLIDE_X = 9, SLIDE_Y = -4 };
    const double turn = 0.015, growth = -0.01;
    for (int i = 0; i < 2; i++) pair->pictures[i] = (Picture){WIDTH, HEIGHT, malloc((size_t)4 * WIDTH * HEIGHT)};
    pair->truth = malloc(2 * sizeof(float) * WIDTH * HEIGHT);
    if (!pair->pictures[0].rgba || !pair->pictures[1].rgba || !pair->truth) return OUT_OF_MEMORY(error);

    for (int pixel = 0; pixel < WIDTH * HEIGHT; pixel++) {
        const int x = pixel % WIDTH - WIDTH / 2, y = pixel / WIDTH - HEIGHT / 2;
        const bool on_disc = hypot(x, y) < RADIUS, on_disc_later = hypot(x - SLIDE_X, y - SLIDE_Y) < RADIUS;
        const double u = on_disc ? SLIDE_X : growth * x - turn * y, v = on_disc ? SLIDE_Y : growth * y + turn * x;
        pair->truth[2 * pixel] = (float)u;
        pair->truth[2 * pixel + 1] = (float)v;
        paint(&pair->pictures[0], pixel, cloud_grey(on_disc, x + u, y + v));
        paint(&pair->pictures[1], pixel, cloud_grey(on_disc_later, x, y));
    }
    return true;
}

static bool read_truth(const char *path, KnownPair *pair, Error *error)
{
    const int32_t sides[2] = {pair->pictures[0].width, pair->pictures[0].height};
    const size_t wanted = FLO_HEADER_BYTES + 2 * sizeof(float) * sides[0] * sides[1];
    size_t size = 0;
    char *bytes = file_read(path, wanted, &size, error);
    pair->truth = (float *)bytes;
    if (!bytes) return false;
    if (size != wanted || memcmp(bytes, "PIEH", 4) != 0 || memcmp(bytes + 4, sides, sizeof sides) != 0)
        return REFUSE(error, "%s is not a whole .flo file of %dx%d pixels", path, sides[0], sides[1]);
    memmove(bytes, bytes + FLO_HEADER_BYTES, size - FLO_HEADER_BYTES);
    return true;
}

static bool read_pair(const char *folder, const char *name, KnownPair *pair, Error *error)
{
    char path[PATH_MAX];
    for (int i = 0; i < 2; i++) {
        snprintf(path, sizeof path, "%s/%s/frame%d.png", folder, name, 10 + i);
        if (!image_read(path, &pair->pictures[i], error)) return false;
    }
    if (pair->pictures[0].width != pair->pictures[1].width || pair->pictures[0].height != pair->pictures[1].height)
        return REFUSE(error, "%s differs in size from frame10.png beside it", path);
    snprintf(path, sizeof path, "%s/%s/flow10.flo", folder, name);
    return read_truth(path, pair, error);
}

static double mean_error(const float *motion, const KnownPair *known)
{
    double sum = 0;
    int count = 0;
    for (int pixel = 0; pixel < known->pictures[0].width * known->pictures[0].height; pixel++) {
        const float *truth = &known->truth[2 * pixel];
        if (!(fabsf(truth[0]) <= 1e9F && fabsf(truth[1]) <= 1e9F)) continue;
        sum += hypotf(motion[2 * pixel] - truth[0], motion[2 * pixel + 1] - truth[1]);
        count++;
    }
    return sum / max_int(count, 1);
}

static bool measure_pair(Compute *compute, const KnownPair *known, MotionResult *result, Error *error)
{
    FlowPair pair;
    FlowField field = {0};
    bool ok = flow_pair_open(&pair, compute, &known->pictures[0], &known->pictures[1], error);
    result->seconds = INFINITY;
    for (int run = 0; ok && run < RUNS; run++) {
        const double start = clock_seconds();
        field = flow_measure(flow_pair_prepare(&pair));
        ok = compute_finish(compute, error);
        result->seconds = fmin(result->seconds, clock_seconds() - start);
    }
    float *motion = ok ? flow_field_read(compute, field, error) : NULL;
    flow_pair_close(&pair);
    if (!motion) return false;
    result->error_px = mean_error(motion, known);
    free(motion);
    return true;
}

int bench_motion(Compute *compute, const char *data_folder, MotionResult results[4], Error *error)
{
    static const char *const names[] = {"Grove2", "RubberWhale", "Venus", "generated"};
    const int generated = COUNT_OF(names) - 1;
    char folder[PATH_MAX] = "";
    if (data_folder) snprintf(folder, sizeof folder, "%s/optflow", data_folder);
    int count = 0;
    for (int i = file_exists(folder) ? 0 : generated; i <= generated; i++) {
        KnownPair known = {0};
        MotionResult *result = &results[count++];
        snprintf(result->name, sizeof result->name, "%s", names[i]);
        const bool ok = (i == generated ? generate_pair(&known, error) : read_pair(folder, names[i], &known, error)) &&
                        measure_pair(compute, &known, result, error);
        for (int picture = 0; picture < 2; picture++) free(known.pictures[picture].rgba);
        free(known.truth);
        if (!ok) return 0;
    }
    return count;
}
