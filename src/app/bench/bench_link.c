/* Ways to send a velocity field: their size, their time there and back, and their error. */
#include <stdio.h>
#include <stdlib.h>
#include <zstd.h>

#include "app/bench/benchmarks.h"
#include "core/base/clock.h"
#include "core/base/median.h"
#include "core/base/numbers.h"
#include "io/camera/camera.h"
#include "io/net/halves.h"
#include "io/net/link.h"
#include "sim/world/measures.h"

enum { SAMPLES = 41, MOST_VALUES = 2 * 256 * 256, LONGEST_RUN = 255 };
typedef enum { WAY_FLOATS, WAY_FLOATS_ZSTD, WAY_HALVES_ZSTD, WAY_GRADIENTS, WAY_FINE_GRADIENTS, WAYS } Way;

typedef struct {
    uint8_t plain[5 * MOST_VALUES], packed[5 * MOST_VALUES];
    float back[MOST_VALUES];
    double bytes[WAYS], squares[WAYS], seconds[WAYS][SAMPLES], energy, packet_bytes, packet_seconds[SAMPLES];
} Tally;

/* Fortin 2011, 7.2: a run ends where its summed curvature would pass a limit, and is sent as a length and a float. */
static size_t by_gradients(const Field *field, double limit, float *back)
{
    const size_t width = (size_t)field->cells[0];
    size_t bytes = 0;
    for (size_t line = 0; line < 2 * (size_t)field->cells[1]; line++) {
        const size_t first = 2 * width * (line / 2) + line % 2;
        const float *row = field->values + first;
        bytes += sizeof(float);
        back[first] = row[0];
        for (size_t start = 0, end; start + 1 < width; start = end, bytes += 1 + sizeof(float)) {
            double curvature = 0;
            for (end = start + 1; end + 1 < width && end - start < LONGEST_RUN; end++)
                if ((curvature += fabsf(row[2 * end - 2] - 2 * row[2 * end] + row[2 * end + 2])) > limit) break;
            for (size_t x = start + 1; x <= end; x++)
                back[first + 2 * x] =
                    row[2 * start] + (row[2 * end] - row[2 * start]) * (float)(x - start) / (float)(end - start);
        }
    }
    return bytes;
}

static size_t there_and_back(Tally *tally, Way way, const Field *field, double fastest)
{
    const size_t count = 2 * field_cell_count(field), size = count * sizeof(float);
    if (way >= WAY_GRADIENTS) return by_gradients(field, fastest * (way == WAY_GRADIENTS ? 0.01 : 0.001), tally->back);
    if (way == WAY_FLOATS) return memcpy(tally->back, memcpy(tally->packed, field->values, size), size), size;
    const bool halves = way == WAY_HALVES_ZSTD;
    for (size_t i = 0; halves && i < count; i++) half_write(tally->plain, count, i, field->values[i]);
    const size_t packed =
        ZSTD_compress(tally->packed, sizeof tally->packed, halves ? (void *)tally->plain : field->values,
                      halves ? size / 2 : size, LINK_ZSTD_LEVEL);
    ZSTD_decompress(halves ? (void *)tally->plain : tally->back, size, tally->packed, packed);
    for (size_t i = 0; halves && i < count; i++) tally->back[i] = half_read(tally->plain, count, i);
    return packed;
}

static void try_ways(Tally *tally, const Field *field, int sample)
{
    const double fastest = measures_of(field).fastest;
    for (Way way = 0; way < WAYS; way++) {
        const double start = clock_seconds();
        tally->bytes[way] += (double)there_and_back(tally, way, field, fastest) / SAMPLES;
        tally->seconds[way][sample] = clock_seconds() - start;
        for (size_t i = 0; i < 2 * field_cell_count(field); i++) {
            tally->squares[way] += pow(tally->back[i] - field->values[i], 2);
            tally->energy += pow(field->values[i], 2) / WAYS;
        }
    }
}

static void try_packet(Tally *tally, const LinkNews *news, int sample)
{
    Text bytes = {0};
    PeerMessage parcel = {0};
    const double start = clock_seconds();
    link_pack(&bytes, news);
    if (bytes.length) link_unpack((uint8_t *)bytes.chars, bytes.length, &parcel);
    tally->packet_seconds[sample] = clock_seconds() - start;
    tally->packet_bytes += (double)bytes.length / SAMPLES;
    peer_message_free(&parcel);
    free(bytes.chars);
}

static bool take_sample(Tally *tally, World *world, Camera *camera, int sample, Error *error)
{
    CameraFrame frame = {0};
    for (int i = 0; i < 2 && camera; i++)
        if (camera_take(camera, 0.2 * sample + 0.1 * i, true, &frame) &&
            !world_see(world, &frame.picture, frame.interval, error))
            return false;
    for (int step = 0; step < 10 && !camera; step++)
        if (!world_step(world, error)) return false;
    LinkNews news = {.picture = frame.picture};
    if (!(camera ? world_motion_field(world, &world->camera, LINK_MOTION_SIDE, &news.motion, error)
                 : world_flow_field(world, 256, &news.motion, error)))
        return false;
    try_ways(tally, &news.motion, sample);
    if (camera) try_packet(tally, &news, sample);
    free(news.motion.values);
    return true;
}

static bool compare_ways(Report *report, const char *name, Camera *camera, Error *error)
{
    static const char *const ways[WAYS] = {"floats", "floats_zstd", "halves_zstd", "gradients", "fine_gradients"};
    Tally *tally = calloc(1, sizeof *tally);
    Scene *scene = scene_load(camera ? "mirror" : "ink", (Overrides){0}, error);
    World *world = scene ? world_create(report->compute, scene, error) : NULL;
    bool good = world && (tally || OUT_OF_MEMORY(error));
    for (int sample = 0; good && sample < SAMPLES; sample++) good = take_sample(tally, world, camera, sample, error);
    for (Way way = 0; good && way < WAYS; way++) {
        report_add(report, tally->bytes[way] / 1e3, "%s_%s_kb", name, ways[way]);
        report_add(report, 1e3 * median_of(tally->seconds[way], SAMPLES), "%s_%s_ms", name, ways[way]);
        report_add(report, 100 * sqrt(tally->squares[way] / tally->energy), "%s_%s_error_percent", name, ways[way]);
    }
    if (good && camera) report_add(report, tally->packet_bytes / 1e3, "packet_kb");
    if (good && camera) report_add(report, 1e3 * median_of(tally->packet_seconds, SAMPLES), "packet_ms");
    world_destroy(world);
    free(scene);
    free(tally);
    return good;
}

bool bench_link(Report *report, Error *error)
{
    char path[PATH_SIZE];
    snprintf(path, sizeof path, "%s/video/people.mp4", bench_data_folder());
    Camera *camera = compare_ways(report, "flow", NULL, error) ? camera_open(path, 640, error) : NULL;
    const bool good = camera && compare_ways(report, "motion", camera, error);
    camera_close(camera);
    return good;
}
