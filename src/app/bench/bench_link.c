/* Compares encodings of a velocity field for the link: their size, their time to encode and decode, and their error. */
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
typedef enum {
    ENCODING_FLOATS,
    ENCODING_FLOATS_ZSTD,
    ENCODING_HALVES_ZSTD,
    ENCODING_GRADIENTS,
    ENCODING_FINE_GRADIENTS,
    ENCODINGS
} Encoding;

typedef struct {
    uint8_t plain[5 * MOST_VALUES], packed[5 * MOST_VALUES];
    float decoded[MOST_VALUES];
    double bytes[ENCODINGS], squares[ENCODINGS], seconds[ENCODINGS][SAMPLES], energy, packet_bytes,
        packet_seconds[SAMPLES];
} EncodingTotals;

/* Fortin 2011, 7.2: a run ends where its summed curvature would pass a limit, and is sent as a length and a float. */
static size_t encode_piecewise_linear(const Field *field, double limit, float *decoded)
{
    const size_t width = (size_t)field->cells[0];
    size_t bytes = 0;
    for (size_t line = 0; line < 2 * (size_t)field->cells[1]; line++) {
        const size_t first = 2 * width * (line / 2) + line % 2;
        const float *row = field->values + first;
        bytes += sizeof(float);
        decoded[first] = row[0];
        for (size_t start = 0, end; start + 1 < width; start = end, bytes += 1 + sizeof(float)) {
            double curvature = 0;
            for (end = start + 1; end + 1 < width && end - start < LONGEST_RUN; end++)
                if ((curvature += fabsf(row[2 * end - 2] - 2 * row[2 * end] + row[2 * end + 2])) > limit) break;
            for (size_t x = start + 1; x <= end; x++)
                decoded[first + 2 * x] =
                    row[2 * start] + (row[2 * end] - row[2 * start]) * (float)(x - start) / (float)(end - start);
        }
    }
    return bytes;
}

static size_t round_trip(EncodingTotals *totals, Encoding encoding, const Field *field, double fastest)
{
    const size_t count = 2 * field_cell_count(field), size = count * sizeof(float);
    if (encoding >= ENCODING_GRADIENTS)
        return encode_piecewise_linear(field, fastest * (encoding == ENCODING_GRADIENTS ? 0.01 : 0.001),
                                       totals->decoded);
    if (encoding == ENCODING_FLOATS) {
        memcpy(totals->packed, field->values, size);
        memcpy(totals->decoded, totals->packed, size);
        return size;
    }
    const bool halves = encoding == ENCODING_HALVES_ZSTD;
    for (size_t i = 0; halves && i < count; i++) half_write(totals->plain, count, i, field->values[i]);
    const size_t packed =
        ZSTD_compress(totals->packed, sizeof totals->packed, halves ? (void *)totals->plain : field->values,
                      halves ? size / 2 : size, LINK_ZSTD_LEVEL);
    ZSTD_decompress(halves ? (void *)totals->plain : totals->decoded, size, totals->packed, packed);
    for (size_t i = 0; halves && i < count; i++) totals->decoded[i] = half_read(totals->plain, count, i);
    return packed;
}

static void try_encodings(EncodingTotals *totals, const Field *field, int sample)
{
    const double fastest = measures_of(field).fastest;
    for (Encoding encoding = 0; encoding < ENCODINGS; encoding++) {
        const double start = clock_seconds();
        totals->bytes[encoding] += (double)round_trip(totals, encoding, field, fastest) / SAMPLES;
        totals->seconds[encoding][sample] = clock_seconds() - start;
        for (size_t i = 0; i < 2 * field_cell_count(field); i++) {
            totals->squares[encoding] += pow(totals->decoded[i] - field->values[i], 2);
            totals->energy += pow(field->values[i], 2) / ENCODINGS;
        }
    }
}

static void try_packet(EncodingTotals *totals, const LinkUpdate *update, int sample)
{
    Text bytes = {0};
    PeerMessage message = {0};
    const double start = clock_seconds();
    link_pack(&bytes, update);
    if (bytes.length) link_unpack((uint8_t *)bytes.chars, bytes.length, &message);
    totals->packet_seconds[sample] = clock_seconds() - start;
    totals->packet_bytes += (double)bytes.length / SAMPLES;
    peer_message_free(&message);
    free(bytes.chars);
}

static bool take_sample(EncodingTotals *totals, World *world, Camera *camera, int sample, Error *error)
{
    CameraFrame frame = {0};
    for (int i = 0; i < 2 && camera; i++)
        if (camera_take(camera, 0.2 * sample + 0.1 * i, true, &frame) &&
            !world_feed_camera(world, &frame.picture, frame.interval, error))
            return false;
    for (int step = 0; step < 10 && !camera; step++)
        if (!world_step(world, error)) return false;
    LinkUpdate update = {.picture = frame.picture};
    if (!(camera ? world_motion_field(world, world_camera(world), LINK_MOTION_SIDE, &update.motion, error)
                 : world_flow_field(world, 256, &update.motion, error)))
        return false;
    try_encodings(totals, &update.motion, sample);
    if (camera) try_packet(totals, &update, sample);
    free(update.motion.values);
    return true;
}

static bool compare_encodings(Report *report, const char *name, Camera *camera, Error *error)
{
    static const char *const names[ENCODINGS] = {"floats", "floats_zstd", "halves_zstd", "gradients", "fine_gradients"};
    EncodingTotals *totals = calloc(1, sizeof *totals);
    Scene *scene = scene_load(camera ? "mirror" : "ink", (Overrides){0}, error);
    World *world = scene ? world_create(report->compute, scene, error) : NULL;
    bool good = world && (totals || OUT_OF_MEMORY(error));
    for (int sample = 0; good && sample < SAMPLES; sample++) good = take_sample(totals, world, camera, sample, error);
    for (Encoding encoding = 0; good && encoding < ENCODINGS; encoding++) {
        report_add(report, totals->bytes[encoding] / 1e3, "%s_%s_kb", name, names[encoding]);
        report_add(report, 1e3 * median_of(totals->seconds[encoding], SAMPLES), "%s_%s_ms", name, names[encoding]);
        report_add(report, 100 * sqrt(totals->squares[encoding] / totals->energy), "%s_%s_error_percent", name,
                   names[encoding]);
    }
    if (good && camera) report_add(report, totals->packet_bytes / 1e3, "packet_kb");
    if (good && camera) report_add(report, 1e3 * median_of(totals->packet_seconds, SAMPLES), "packet_ms");
    world_destroy(world);
    free(scene);
    free(totals);
    return good;
}

bool bench_link(Report *report, Error *error)
{
    char path[PATH_SIZE];
    snprintf(path, sizeof path, "%s/video/people.mp4", bench_data_folder());
    Camera *camera = compare_encodings(report, "flow", NULL, error) ? camera_open(path, 640, error) : NULL;
    const bool good = camera && compare_encodings(report, "motion", camera, error);
    camera_close(camera);
    return good;
}
