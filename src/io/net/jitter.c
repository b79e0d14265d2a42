#include "io/net/jitter.h"

#include <string.h>

#include "io/video/pixels.h"
#include "sim/vision/motion_picture.h"

enum { PREFIX = 8, HEADER = 288, LARGEST_DATA = 36 << 20, LARGEST_SIDE = 4096, LARGEST_MESSAGE = 4096 };
/* Byte offsets in a matrix packet. */
enum {
    AT_ID = 8,
    AT_SIZE = 12,
    AT_PLANES = 16,
    AT_TYPE = 20,
    AT_DIMENSIONS = 24,
    AT_SIDES = 28,
    AT_STRIDES = 156,
    AT_DATA_SIZE = 284,
    AT_TIME = 288,
    AT_DATA = 296,
    MOST_DIMENSIONS = 32
};
enum { CELL_CHAR, CELL_INT32, CELL_FLOAT32, CELL_FLOAT64, CELL_TYPES };
enum { LONGEST_PICTURE_SIDE = 1280 };

static const uint32_t cell_bytes[CELL_TYPES] = {1, 4, 4, 8};

typedef struct {
    const uint8_t *data;
    bool is_big_endian;
    uint32_t planes, type, sides[2], strides[2];
} JitterMatrix;

static bool has_id(const uint8_t *bytes, const char *id)
{
    const uint32_t wanted = read_word((const uint8_t *)id, true);
    return read_word(bytes, true) == wanted || read_word(bytes, false) == wanted;
}

/* Reads a word of unknown byte order, which works for a number that is known to be small. */
static uint32_t read_small_word(const uint8_t *bytes)
{
    const uint32_t big = read_word(bytes, true), little = read_word(bytes, false);
    return big < little ? big : little;
}

size_t jitter_packet_size(const uint8_t *bytes, size_t size)
{
    if (size == 0 || bytes[0] == 0) return 1; /* zeros may trail a message */
    if (size < PREFIX) return PREFIX;
    const size_t length = read_small_word(bytes + 4);
    if (has_id(bytes, "JMMP") || has_id(bytes, "JMLP")) return length <= LARGEST_MESSAGE ? PREFIX + length : 0;
    if (!has_id(bytes, "JMTX") || length != HEADER) return 0;
    if (size < AT_DATA) return AT_DATA;
    const size_t data = read_word(bytes + AT_DATA_SIZE, read_word(bytes + AT_SIZE, true) == HEADER);
    return has_id(bytes + AT_ID, "JMTX") && read_small_word(bytes + AT_SIZE) == HEADER && data <= LARGEST_DATA
               ? AT_DATA + data
               : 0;
}

static bool read_header(const uint8_t *bytes, size_t size, JitterMatrix *matrix)
{
    const bool big = read_word(bytes + AT_SIZE, true) == HEADER;
    const uint32_t dimensions = read_word(bytes + AT_DIMENSIONS, big);
    *matrix = (JitterMatrix){bytes + AT_DATA, big,   read_word(bytes + AT_PLANES, big), read_word(bytes + AT_TYPE, big),
                             {1, 1},          {0, 0}};
    if (matrix->planes < 1 || matrix->planes > 4 || matrix->type >= CELL_TYPES || dimensions < 1 ||
        dimensions > MOST_DIMENSIONS)
        return false;
    uint64_t end = (uint64_t)matrix->planes * cell_bytes[matrix->type];
    for (size_t axis = 0; axis < dimensions; axis++) {
        const uint32_t side = read_word(bytes + AT_SIDES + 4 * axis, big),
                       stride = read_word(bytes + AT_STRIDES + 4 * axis, big);
        if (axis >= 2 && side <= 1) continue;
        if (axis >= 2 || side < 1 || side > LARGEST_SIDE || (side > 1 && stride < end)) return false;
        matrix->sides[axis] = side;
        matrix->strides[axis] = stride;
        end += (uint64_t)(side - 1) * stride;
    }
    return end <= size - AT_DATA;
}

static double read_float(const uint8_t *bytes, bool is_big_endian)
{
    const uint32_t word = read_word(bytes, is_big_endian);
    float value;
    memcpy(&value, &word, sizeof value);
    return value;
}

/* Integer cells are scaled so that 255 is 1. */
static double read_cell(const JitterMatrix *matrix, const uint8_t *cell, uint32_t plane)
{
    const bool big = matrix->is_big_endian;
    const uint8_t *at = cell + (size_t)plane * cell_bytes[matrix->type];
    if (matrix->type == CELL_CHAR) return *at / 255.0;
    if (matrix->type == CELL_INT32) return (int32_t)read_word(at, big) / 255.0;
    if (matrix->type == CELL_FLOAT32) return read_float(at, big);
    const uint64_t bits = (uint64_t)read_word(at + (big ? 0 : 4), big) << 32 | read_word(at + (big ? 4 : 0), big);
    double value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

static bool read_pixel(const JitterMatrix *matrix, const uint8_t *cell, uint8_t *pixel)
{
    memset(pixel, 255, 4);
    if (matrix->type == CELL_CHAR && matrix->planes >= 3) return memcpy(pixel, cell + matrix->planes - 3, 3);
    for (uint32_t plane = matrix->planes == 4; plane < matrix->planes; plane++) {
        const double value = read_cell(matrix, cell, plane);
        if (!isfinite(value)) return false;
        if (matrix->planes == 2)
            motion_picture_write(pixel, (int)plane, matrix->type == CELL_CHAR ? 2 * (value - 128 / 255.0) : value);
        else
            pixel[matrix->planes == 1 ? 3 : plane + 3 - matrix->planes] = (uint8_t)lround(255 * clamp(value, 0, 1));
    }
    return true;
}

bool jitter_unpack(const uint8_t *bytes, size_t size, PeerMessage *received)
{
    if (size < PREFIX || has_id(bytes, "JMLP")) return true;
    if (has_id(bytes, "JMMP")) {
        text_add(&received->messages, (const char *)bytes, size);
        return true;
    }
    JitterMatrix matrix;
    Error ignored;
    if (!read_header(bytes, size, &matrix)) return false;
    const PeerPicture kind = matrix.planes == 1 ? PEER_WALLS : matrix.planes == 2 ? PEER_MOTION : PEER_PICTURE;
    const int width = (int)matrix.sides[0], height = (int)matrix.sides[1];
    const int skip = divide_up(max_int(width, height), kind == PEER_PICTURE ? LONGEST_PICTURE_SIDE : LARGEST_PUSH_SIDE);
    Picture *picture = &received->pictures[kind];
    if (!pixels_resize(picture, divide_up(width, skip), divide_up(height, skip), &ignored)) return false;
    uint8_t *pixel = picture->rgba;
    for (size_t y = 0; y < matrix.sides[1]; y += (size_t)skip)
        for (size_t x = 0; x < matrix.sides[0]; x += (size_t)skip, pixel += 4)
            if (!read_pixel(&matrix, matrix.data + y * matrix.strides[1] + x * matrix.strides[0], pixel)) return false;
    return received->has[kind] = true;
}

static void write_double(uint8_t *bytes, double value, bool is_big_endian)
{
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    write_word(bytes + (is_big_endian ? 0 : 4), (uint32_t)(bits >> 32), is_big_endian);
    write_word(bytes + (is_big_endian ? 4 : 0), (uint32_t)bits, is_big_endian);
}

/* The Max SDK's table: an id, the matrix's own time, and the receiver's times before and after the data, in ms. It has
 * no prefix and no padding. Senders differ in byte order, so the id and the times follow the matrix's header. */
void jitter_reply(const uint8_t *bytes, size_t size, double began, double taken, Text *replies)
{
    if (size < AT_DATA || !has_id(bytes, "JMTX")) return;
    const bool big = read_word(bytes + AT_SIZE, true) == HEADER;
    uint8_t reply[4 + 3 * sizeof(double)];
    write_word(reply, read_word((const uint8_t *)"JMLP", true), bytes[AT_ID] == 'J');
    memcpy(reply + 4, bytes + AT_TIME, sizeof(double));
    write_double(reply + 12, 1000 * began, big);
    write_double(reply + 20, 1000 * taken, big);
    text_add(replies, (const char *)reply, sizeof reply);
}

static bool read_message(const uint8_t *at, const uint8_t *end, Message *message)
{
    message->address = NULL;
    message->count = 0;
    while (at < end && *at && message->count < MOST_ATOMS) {
        const uint8_t type = *at++, *after = type == 's' ? memchr(at, 0, (size_t)(end - at)) : NULL;
        if (type == 's' ? !after : end - at < 4 || (type != 'l' && type != 'f')) return false;
        const Atom atom = {after ? (const char *)at : NULL, after         ? 0
                                                            : type == 'l' ? (int32_t)read_word(at, true)
                                                                          : read_float(at, true)};
        if (!isfinite(atom.number) || (!message->address && !atom.text)) return false;
        if (message->address) message->atoms[message->count++] = atom;
        if (!message->address) message->address = atom.text;
        at = after ? after + 1 : at + 4;
    }
    return message->address && (at == end || !*at);
}

int jitter_read_messages(const PeerMessage *received, MessageHandler handler, void *context)
{
    int dropped = 0;
    for (size_t start = 0, size; start < received->messages.length; start += size) {
        const uint8_t *packet = (const uint8_t *)received->messages.chars + start;
        Message message;
        size = PREFIX + (size_t)read_small_word(packet + 4);
        /* The body starts with its size again and a count of atoms. Neither is needed to parse it. */
        dropped += size < PREFIX + 8 || !read_message(packet + PREFIX + 8, packet + size, &message) ||
                   !handler(context, &message);
    }
    return dropped;
}

/* Appends a matrix header and a copy of the cells. Returns the copy, for conversion in place, or NULL without
 * memory. */
static uint8_t *begin_matrix(Text *bytes, const void *cells, int planes, int type, const int sides[2],
                             double milliseconds)
{
    uint8_t header[AT_DATA] = {'J', 'M', 'T', 'X', [AT_ID] = 'X', 'T', 'M', 'J'};
    const uint32_t cell = (uint32_t)planes * cell_bytes[type], row = cell * (uint32_t)sides[0],
                   size = row * (uint32_t)sides[1];
    write_double(header + AT_TIME, milliseconds, true);
    write_word(header + 4, HEADER, false);
    for (size_t axis = 2; axis < MOST_DIMENSIONS; axis++) write_word(header + AT_SIDES + 4 * axis, 1, true);
    const uint32_t words[][2] = {{AT_SIZE, HEADER},  {AT_PLANES, (uint32_t)planes},  {AT_TYPE, (uint32_t)type},
                                 {AT_DIMENSIONS, 2}, {AT_SIDES, (uint32_t)sides[0]}, {AT_SIDES + 4, (uint32_t)sides[1]},
                                 {AT_STRIDES, cell}, {AT_STRIDES + 4, row},          {AT_DATA_SIZE, size}};
    for (int i = 0; i < COUNT_OF(words); i++) write_word(header + words[i][0], words[i][1], true);
    text_add(bytes, (const char *)header, sizeof header);
    text_add(bytes, cells, size);
    return bytes->failed ? NULL : (uint8_t *)bytes->chars + bytes->length - size;
}

void jitter_pack_picture(Text *bytes, const Picture *picture, double milliseconds)
{
    uint8_t *data =
        begin_matrix(bytes, picture->rgba, 4, CELL_CHAR, (const int[2]){picture->width, picture->height}, milliseconds);
    for (size_t at = 0; data && at < picture_bytes(picture); at += 4) {
        memcpy(data + at + 1, picture->rgba + at, 3);
        data[at] = picture->rgba[at + 3];
    }
}

void jitter_pack_field(Text *bytes, const Field *field, double milliseconds)
{
    uint8_t *data = begin_matrix(bytes, field->values, field->channels, CELL_FLOAT32, field->cells, milliseconds);
    for (size_t i = 0; data && i < field_cell_count(field) * (size_t)field->channels; i++) {
        uint32_t word;
        memcpy(&word, field->values + i, sizeof word);
        write_word(data + 4 * i, word, true);
    }
}
