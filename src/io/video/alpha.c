#include "io/video/alpha.h"

#include <libavutil/crc.h>
#include <libavutil/intreadwrite.h>
#include <string.h>

#include "core/base/numbers.h"

/* In bytes. A PNG's chunk has its length and name before its data, and a checksum after. */
enum { SIGNATURE = 8, CHUNK_HEAD = 8, CHUNK_FRAME = 12, HEADER_DATA = 13, DEPTH_AT = 24, COLOUR_TYPE_AT = 25 };
enum { TYPE_GREY = 0, TYPE_PALETTE = 3 };

/* Writes all of a chunk but its data, and returns its end. */
static uint8_t *seal_chunk(uint8_t *chunk, const char name[4], int length)
{
    AV_WB32(chunk, length);
    memcpy(chunk + 4, name, 4);
    const uint32_t checksum = ~av_crc(av_crc_get_table(AV_CRC_32_IEEE_LE), UINT32_MAX, chunk + 4, 4 + length);
    AV_WB32(chunk + CHUNK_HEAD + length, checksum);
    return chunk + CHUNK_FRAME + length;
}

bool alpha_keep_in_grey_png(AVPacket *packet)
{
    enum { OLD_SIZE = CHUNK_FRAME + 2 };
    const uint8_t *png = packet->data;
    if (packet->size <= COLOUR_TYPE_AT || memcmp(png + SIGNATURE + 4, "IHDR", 4) != 0 ||
        png[COLOUR_TYPE_AT] != TYPE_GREY || png[DEPTH_AT] > 4 || !png[DEPTH_AT])
        return true;
    int64_t at = SIGNATURE + CHUNK_FRAME + HEADER_DATA;
    while (at + OLD_SIZE <= packet->size && memcmp(png + at, "\0\0\0\2tRNS", CHUNK_HEAD) != 0)
        at += CHUNK_FRAME + (int64_t)AV_RB32(png + at);
    if (at + OLD_SIZE > packet->size) return true;

    const int levels = 1 << png[DEPTH_AT], hidden = png[at + CHUNK_HEAD + 1] % levels;
    const int new_size = 2 * CHUNK_FRAME + 4 * levels, rest = packet->size - (int)at - OLD_SIZE;
    if (av_grow_packet(packet, new_size - OLD_SIZE) < 0 || av_packet_make_writable(packet) < 0) return false;
    uint8_t *chunk = packet->data + at;
    memmove(chunk + new_size, chunk + OLD_SIZE, rest);
    for (int i = 0; i < levels; i++) memset(chunk + CHUNK_HEAD + 3 * i, 255 * i / (levels - 1), 3);
    chunk = seal_chunk(chunk, "PLTE", 3 * levels);
    for (int i = 0; i < levels; i++) chunk[CHUNK_HEAD + i] = i == hidden ? 0 : 255;
    seal_chunk(chunk, "tRNS", levels);
    packet->data[COLOUR_TYPE_AT] = TYPE_PALETTE;
    seal_chunk(packet->data + SIGNATURE, "IHDR", HEADER_DATA);
    return true;
}

bool alpha_unpremultiply(AVFrame *frame)
{
    if (av_frame_make_writable(frame) < 0) return false;
    for (int y = 0; y < frame->height; y++) {
        uint32_t *row = (uint32_t *)(frame->data[0] + (ptrdiff_t)y * frame->linesize[0]);
        for (int x = 0; x < frame->width; x++) {
            const uint32_t pixel = row[x], alpha = pixel >> 24;
            if (alpha == 0 || alpha == 255) continue;
            row[x] = alpha << 24;
            for (int shift = 0; shift < 24; shift += 8)
                row[x] |= FFMIN((255 * (pixel >> shift & 255) + alpha / 2) / alpha, 255) << shift;
        }
    }
    return true;
}

static uint8_t *pixel_at(const AVFrame *frame, int x, int y)
{
    return frame->data[0] + (ptrdiff_t)y * frame->linesize[0] + 4 * x;
}

static bool is_partly_transparent(const uint8_t pixel[4])
{
    return pixel[3] > 0 && pixel[3] < 255;
}

bool alpha_has_edges(const AVFrame *frame)
{
    for (int y = 0; y < frame->height; y++)
        for (int x = 0; x < frame->width; x++)
            if (is_partly_transparent(pixel_at(frame, x, y))) return true;
    return false;
}

/* A tent filter, as the scaler's is. `centre` and `reach` are in pixels of `full`. */
static void filter_colour(const AVFrame *full, const float centre[2], const float reach[2], uint8_t pixel[4])
{
    float sums[4] = {0};
    const int right = min_int((int)(centre[0] + reach[0]), full->width - 1),
              bottom = min_int((int)(centre[1] + reach[1]), full->height - 1);
    for (int y = max_int((int)ceilf(centre[1] - reach[1]), 0); y <= bottom; y++)
        for (int x = max_int((int)ceilf(centre[0] - reach[0]), 0); x <= right; x++) {
            const uint8_t *from = pixel_at(full, x, y);
            const float weight =
                (reach[0] - fabsf((float)x - centre[0])) * (reach[1] - fabsf((float)y - centre[1])) * (float)from[3];
            for (int k = 0; k < 4; k++) sums[k] += k < 3 ? weight * (float)from[k] : weight;
        }
    for (int k = 0; k < 3 && sums[3] > 0; k++) pixel[k] = (uint8_t)fminf(fmaxf(sums[k] / sums[3] + 0.5F, 0), 255);
}

void alpha_remove_fringe(const AVFrame *full, AVFrame *scaled)
{
    const float ratio[2] = {(float)full->width / (float)scaled->width, (float)full->height / (float)scaled->height};
    const float reach[2] = {fmaxf(ratio[0], 1), fmaxf(ratio[1], 1)};
    for (int y = 0; y < scaled->height; y++)
        for (int x = 0; x < scaled->width; x++) {
            uint8_t *pixel = pixel_at(scaled, x, y);
            const float centre[2] = {((float)x + 0.5F) * ratio[0] - 0.5F, ((float)y + 0.5F) * ratio[1] - 0.5F};
            if (is_partly_transparent(pixel)) filter_colour(full, centre, reach, pixel);
        }
}

static void bleed_round(AVFrame *frame, int x, int y, const uint8_t colour[3])
{
    for (int row = max_int(y - 1, 0); row <= min_int(y + 1, frame->height - 1); row++)
        for (int column = max_int(x - 1, 0); column <= min_int(x + 1, frame->width - 1); column++) {
            uint8_t *pixel = pixel_at(frame, column, row);
            if (!pixel[3]) memcpy(pixel, colour, 3);
        }
}

/* An inner pixel whose four neighbours are visible leaves the corners to them. */
void alpha_bleed(AVFrame *frame)
{
    for (int y = 0; y < frame->height; y++)
        for (int x = 0; x < frame->width; x++) {
            const uint8_t *pixel = pixel_at(frame, x, y);
            const bool is_inner = x > 0 && y > 0 && x < frame->width - 1 && y < frame->height - 1 && pixel[-1] &&
                                  pixel[7] && pixel[3 - frame->linesize[0]] && pixel[3 + frame->linesize[0]];
            if (pixel[3] && !is_inner) bleed_round(frame, x, y, pixel);
        }
}
