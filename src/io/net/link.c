#include "io/net/link.h"

#include <zstd.h>

#include "core/base/assert.h"
#include "io/net/halves.h"
#include "io/net/message.h"
#include "io/video/pixels.h"
#include "sim/vision/motion_picture.h"

enum { VERSION = 1, STROKE_WORDS = 8, LARGEST_SIDE = 640, LARGEST_PACKED = 4 << 20 };
typedef enum {
    WORD_ID,
    WORD_VERSION,
    WORD_PACKED,
    WORD_STROKES,
    WORD_MOTION,
    WORD_PICTURE = WORD_MOTION + 2,
    WORDS = WORD_PICTURE + 2
} HeaderWord;

static const uint32_t id = 0x4b4c4e55; /* "UNLK" */

typedef struct {
    uint32_t words[WORDS];
    size_t halves;                      /* how many half floats the motion has */
    size_t motion_at, picture_at, size; /* bytes in the decompressed body */
} LinkHeader;

static void lay_out(LinkHeader *header)
{
    const uint32_t *words = header->words;
    header->halves = 2 * (size_t)words[WORD_MOTION] * words[WORD_MOTION + 1];
    header->motion_at = sizeof(uint32_t[STROKE_WORDS]) * words[WORD_STROKES];
    header->picture_at = header->motion_at + 2 * header->halves;
    header->size = header->picture_at + 3 * (size_t)words[WORD_PICTURE] * words[WORD_PICTURE + 1];
}

static void pack_stroke(uint8_t *bytes, const Stroke *stroke)
{
    const float values[STROKE_WORDS] = {stroke->from[0], stroke->from[1], stroke->to[0], stroke->to[1],
                                        stroke->seconds, stroke->shade,   stroke->ink,   (float)stroke->tool};
    uint32_t words[STROKE_WORDS];
    memcpy(words, values, sizeof words);
    for (size_t i = 0; i < STROKE_WORDS; i++) write_word(bytes + 4 * i, words[i], false);
}

/* Remote visitors may stir, drop and pour, but may not change this side's obstacles. */
static bool unpack_stroke(const uint8_t *bytes, Stroke *stroke)
{
    float at[STROKE_WORDS];
    for (size_t i = 0; i < STROKE_WORDS; i++) {
        memcpy(at + i, &(uint32_t){read_word(bytes + 4 * i, false)}, sizeof(float));
        if (!(at[i] >= (i < 4 ? -2.0F : 0) && at[i] <= 4)) return false;
    }
    *stroke = (Stroke){{at[0], at[1]}, {at[2], at[3]}, at[4], at[5], at[6], (Tool)(int)at[7]};
    return stroke->tool <= TOOL_POUR;
}

/* Downsamples the picture by `shrink` into one plane for each channel, and delta-codes the bytes. */
static void pack_picture(uint8_t *bytes, const LinkUpdate *update, int shrink)
{
    const Picture *picture = &update->picture;
    const int width = picture->width / shrink, height = picture->height / shrink;
    uint8_t before = 0;
    for (int row = 0; row < 3 * height; row++)
        for (int x = 0; x < width; x++) {
            const int first = shrink * (row % height * picture->width + (update->flips ? width - 1 - x : x));
            int sum = 0;
            for (int down = 0; down < shrink; down++)
                for (int across = 0; across < shrink; across++)
                    sum += picture->rgba[4 * (first + down * picture->width + across) + row / height];
            const uint8_t value = (uint8_t)(sum / (shrink * shrink));
            *bytes++ = (uint8_t)(value - before);
            before = value;
        }
}

void link_pack(Text *bytes, const LinkUpdate *update)
{
    ASSERT(update->stroke_count >= 0 && update->stroke_count <= MAX_PEER_STROKES);
    const Picture *picture = &update->picture;
    const int shrink = max_int(divide_up(max_int(picture->width, picture->height), LINK_PICTURE_SIDE), 1);
    LinkHeader header = {.words = {id, VERSION, 0, (uint32_t)update->stroke_count, (uint32_t)update->motion.cells[0],
                                   (uint32_t)update->motion.cells[1], (uint32_t)(picture->width / shrink),
                                   (uint32_t)(picture->height / shrink)}};
    lay_out(&header);
    const size_t room = ZSTD_compressBound(header.size);
    uint8_t *body = malloc(header.size + sizeof header.words + room);
    if (!body) {
        bytes->failed = true;
        return;
    }
    for (int i = 0; i < update->stroke_count; i++)
        pack_stroke(body + sizeof(uint32_t[STROKE_WORDS]) * (size_t)i, &update->strokes[i]);
    for (size_t i = 0; i < header.halves; i++)
        half_write(body + header.motion_at, header.halves, i, update->motion.values[i]);
    pack_picture(body + header.picture_at, update, shrink);
    uint8_t *packet = body + header.size;
    const size_t packed = ZSTD_compress(packet + sizeof header.words, room, body, header.size, LINK_ZSTD_LEVEL);
    header.words[WORD_PACKED] = (uint32_t)packed;
    for (size_t i = 0; i < WORDS; i++) write_word(packet + 4 * i, header.words[i], false);
    if (!ZSTD_isError(packed)) text_add(bytes, (const char *)packet, sizeof header.words + packed);
    free(body);
}

static bool read_header(const uint8_t *bytes, LinkHeader *header)
{
    static const uint32_t most[WORDS] = {UINT32_MAX,   VERSION,      LARGEST_PACKED, MAX_PEER_STROKES,
                                         LARGEST_SIDE, LARGEST_SIDE, LARGEST_SIDE,   LARGEST_SIDE};
    for (size_t i = 0; i < WORDS; i++)
        if ((header->words[i] = read_word(bytes + 4 * i, false)) > most[i]) return false;
    lay_out(header);
    return header->words[WORD_ID] == id && header->words[WORD_VERSION] > 0;
}

size_t link_packet_size(const uint8_t *bytes, size_t size)
{
    LinkHeader header;
    if (size < sizeof header.words) return sizeof header.words;
    return read_header(bytes, &header) ? sizeof header.words + header.words[WORD_PACKED] : 0;
}

static bool resize_picture(PeerMessage *received, PeerPicture kind, const uint32_t sides[2])
{
    Error ignored;
    received->has[kind] = sides[0] > 0 && sides[1] > 0;
    return !received->has[kind] || pixels_resize(&received->pictures[kind], (int)sides[0], (int)sides[1], &ignored);
}

static bool unpack_body(const LinkHeader *header, const uint8_t *body, PeerMessage *received)
{
    received->stroke_count = (int)header->words[WORD_STROKES];
    for (int i = 0; i < received->stroke_count; i++)
        if (!unpack_stroke(body + sizeof(uint32_t[STROKE_WORDS]) * (size_t)i, &received->strokes[i])) return false;
    if (!resize_picture(received, PEER_MOTION, header->words + WORD_MOTION) ||
        !resize_picture(received, PEER_PICTURE, header->words + WORD_PICTURE))
        return false;
    for (size_t i = 0; i < header->halves; i++) {
        const float speed = half_read(body + header->motion_at, header->halves, i);
        if (isnan(speed)) return false;
        motion_picture_write(received->pictures[PEER_MOTION].rgba + i / 2 * 4, (int)(i % 2), speed);
    }
    const size_t pixels = (header->size - header->picture_at) / 3;
    uint8_t *rgba = received->pictures[PEER_PICTURE].rgba, value = 0;
    for (size_t channel = 0; channel < 4; channel++)
        for (size_t i = 0; i < pixels; i++)
            rgba[4 * i + channel] = channel == 3 ? 255 : (value += body[header->picture_at + channel * pixels + i]);
    return true;
}

bool link_unpack(const uint8_t *bytes, size_t size, PeerMessage *received)
{
    LinkHeader header;
    uint8_t *body = read_header(bytes, &header) ? malloc(header.size + 1) : NULL;
    const bool good =
        body &&
        ZSTD_decompress(body, header.size, bytes + sizeof header.words, size - sizeof header.words) == header.size &&
        unpack_body(&header, body, received);
    free(body);
    if (!good) peer_message_empty(received);
    return good;
}
