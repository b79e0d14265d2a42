#include "io/net/link.h"

#include <zstd.h>

#include "io/net/halves.h"
#include "io/net/message.h"
#include "io/video/pixels.h"
#include "sim/world/push.h"

enum { VERSION = 1, STROKE_WORDS = 8, LARGEST_SIDE = 640, LARGEST_PACKED = 4 << 20 };
typedef enum {
    WORD_ID,
    WORD_VERSION,
    WORD_PACKED,
    WORD_STROKES,
    WORD_MOTION,
    WORD_PICTURE = WORD_MOTION + 2,
    WORDS = WORD_PICTURE + 2
} Word;

static const uint32_t id = 0x4b4c4e55; /* "UNLK" */

typedef struct {
    uint32_t words[WORDS];
    size_t halves, motion_at, picture_at, size; /* a count, and then bytes of the unpacked body */
} Head;

static void lay_out(Head *head)
{
    const uint32_t *words = head->words;
    head->halves = 2 * (size_t)words[WORD_MOTION] * words[WORD_MOTION + 1];
    head->motion_at = sizeof(uint32_t[STROKE_WORDS]) * words[WORD_STROKES];
    head->picture_at = head->motion_at + 2 * head->halves;
    head->size = head->picture_at + 3 * (size_t)words[WORD_PICTURE] * words[WORD_PICTURE + 1];
}

static void pack_stroke(uint8_t *bytes, const Stroke *stroke)
{
    const float values[STROKE_WORDS] = {stroke->from[0], stroke->from[1], stroke->to[0], stroke->to[1],
                                        stroke->seconds, stroke->shade,   stroke->ink,   (float)stroke->tool};
    uint32_t words[STROKE_WORDS];
    memcpy(words, values, sizeof words);
    for (size_t i = 0; i < STROKE_WORDS; i++) write_word(bytes + 4 * i, words[i], false);
}

/* Far visitors stir, drop and pour, but leave this side's obstacles alone. */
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

/* A plane for each channel. Each byte is its difference from the one before. */
static void pack_picture(uint8_t *bytes, const LinkNews *news, int shrink)
{
    const Picture *picture = &news->picture;
    const int width = picture->width / shrink, height = picture->height / shrink;
    uint8_t before = 0;
    for (int row = 0; row < 3 * height; row++)
        for (int x = 0; x < width; x++) {
            const int first = shrink * (row % height * picture->width + (news->flips ? width - 1 - x : x));
            int sum = 0;
            for (int down = 0; down < shrink; down++)
                for (int across = 0; across < shrink; across++)
                    sum += picture->rgba[4 * (first + down * picture->width + across) + row / height];
            const uint8_t value = (uint8_t)(sum / (shrink * shrink));
            *bytes++ = (uint8_t)(value - before);
            before = value;
        }
}

void link_pack(Text *bytes, const LinkNews *news)
{
    const Picture *picture = &news->picture;
    const int shrink = max_int(divide_up(max_int(picture->width, picture->height), LINK_PICTURE_SIDE), 1);
    Head head = {.words = {id, VERSION, 0, (uint32_t)news->stroke_count, (uint32_t)news->motion.cells[0],
                           (uint32_t)news->motion.cells[1], (uint32_t)(picture->width / shrink),
                           (uint32_t)(picture->height / shrink)}};
    lay_out(&head);
    const size_t room = ZSTD_compressBound(head.size);
    uint8_t *body = malloc(head.size + sizeof head.words + room);
    if (!body) return;
    for (int i = 0; i < news->stroke_count; i++)
        pack_stroke(body + sizeof(uint32_t[STROKE_WORDS]) * (size_t)i, &news->strokes[i]);
    for (size_t i = 0; i < head.halves; i++) half_write(body + head.motion_at, head.halves, i, news->motion.values[i]);
    pack_picture(body + head.picture_at, news, shrink);
    uint8_t *packet = body + head.size;
    const size_t packed = ZSTD_compress(packet + sizeof head.words, room, body, head.size, LINK_ZSTD_LEVEL);
    head.words[WORD_PACKED] = (uint32_t)packed;
    for (size_t i = 0; i < WORDS; i++) write_word(packet + 4 * i, head.words[i], false);
    if (!ZSTD_isError(packed)) text_add(bytes, (const char *)packet, sizeof head.words + packed);
    free(body);
}

static bool read_head(const uint8_t *bytes, Head *head)
{
    static const uint32_t most[WORDS] = {UINT32_MAX,   VERSION,      LARGEST_PACKED, MAX_PEER_STROKES,
                                         LARGEST_SIDE, LARGEST_SIDE, LARGEST_SIDE,   LARGEST_SIDE};
    for (size_t i = 0; i < WORDS; i++)
        if ((head->words[i] = read_word(bytes + 4 * i, false)) > most[i]) return false;
    lay_out(head);
    return head->words[WORD_ID] == id && head->words[WORD_VERSION] > 0;
}

size_t link_measure(const uint8_t *bytes, size_t size)
{
    Head head;
    if (size < sizeof head.words) return sizeof head.words;
    return read_head(bytes, &head) ? sizeof head.words + head.words[WORD_PACKED] : 0;
}

static bool shape_picture(PeerMessage *parcel, PeerPicture kind, const uint32_t sides[2])
{
    Error ignored;
    parcel->has[kind] = sides[0] > 0 && sides[1] > 0;
    return !parcel->has[kind] || pixels_resize(&parcel->pictures[kind], (int)sides[0], (int)sides[1], &ignored);
}

static bool unpack_body(const Head *head, const uint8_t *body, PeerMessage *parcel)
{
    parcel->stroke_count = (int)head->words[WORD_STROKES];
    for (int i = 0; i < parcel->stroke_count; i++)
        if (!unpack_stroke(body + sizeof(uint32_t[STROKE_WORDS]) * (size_t)i, &parcel->strokes[i])) return false;
    if (!shape_picture(parcel, PEER_MOTION, head->words + WORD_MOTION) ||
        !shape_picture(parcel, PEER_PICTURE, head->words + WORD_PICTURE))
        return false;
    for (size_t i = 0; i < head->halves; i++) {
        const float speed = half_read(body + head->motion_at, head->halves, i);
        if (isnan(speed)) return false;
        push_write(parcel->pictures[PEER_MOTION].rgba + i / 2 * 4, (int)(i % 2), speed);
    }
    const size_t pixels = (head->size - head->picture_at) / 3;
    uint8_t *rgba = parcel->pictures[PEER_PICTURE].rgba, value = 0;
    for (size_t channel = 0; channel < 4; channel++)
        for (size_t i = 0; i < pixels; i++)
            rgba[4 * i + channel] = channel == 3 ? 255 : (value += body[head->picture_at + channel * pixels + i]);
    return true;
}

bool link_unpack(const uint8_t *bytes, size_t size, PeerMessage *parcel)
{
    Head head;
    uint8_t *body = read_head(bytes, &head) ? malloc(head.size + 1) : NULL;
    const bool good =
        body && ZSTD_decompress(body, head.size, bytes + sizeof head.words, size - sizeof head.words) == head.size &&
        unpack_body(&head, body, parcel);
    free(body);
    if (!good) peer_message_empty(parcel);
    return good;
}
