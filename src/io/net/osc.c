#include "io/net/osc.h"

#include <errno.h>
#include <lo/lo.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>

#include "core/base/assert.h"
#include "io/system/log.h"

enum { BUNDLE_HEADER = 16, MAX_BUNDLE_DEPTH = 4, LARGEST_DATAGRAM = 65504, OSC_RGBA = 'r', CODE_SIZE = 12 };

/* liblo points into the packet, where a value of eight bytes may lie unaligned. */
static bool read_atom(char type, const void *value, Atom *atom)
{
    *atom = (Atom){NULL, type == LO_TRUE};
    if (lo_is_string_type((lo_type)type)) atom->text = value;
    if (!lo_is_numerical_type((lo_type)type)) return atom->text || type == LO_TRUE || type == LO_FALSE;
    lo_arg aligned;
    memcpy(&aligned, value, type == LO_INT32 || type == LO_FLOAT ? 4 : 8);
    atom->number = (double)lo_hires_val((lo_type)type, &aligned);
    return isfinite(atom->number);
}

/* liblo does not know OSC's RGBA colour, so it gets a copy in which those are integers. */
static lo_message deserialise(const uint8_t *bytes, size_t size, size_t types_at, size_t type_count)
{
    char *copy = malloc(size);
    if (!copy) return NULL;
    memcpy(copy, bytes, size);
    for (char *type = copy + types_at; type < copy + types_at + type_count; type++)
        if (*type == OSC_RGBA) *type = LO_INT32;
    lo_message parsed = lo_message_deserialise(copy, size, NULL);
    free(copy);
    return parsed;
}

/* A colour becomes its code, without its alpha. Several in a row are a gradient's stops. */
static Atom read_colour(const lo_arg *value, bool follows_colour, char code[CODE_SIZE])
{
    uint32_t rgba;
    memcpy(&rgba, value, sizeof rgba);
    snprintf(code, CODE_SIZE, "%s#%06X", follows_colour ? "| " : "", rgba >> 8);
    return (Atom){code, 0};
}

static bool unpack_message(uint8_t *bytes, size_t size, MessageHandler handler, void *context)
{
    /* liblo 0.31 reads a blob's size before checking that it is there. No message of ours has a blob, so all are
     * refused. */
    const size_t types_at = (strnlen((char *)bytes, size) + 4) & ~(size_t)3;
    if (size % 4 || *bytes != '/' || types_at >= size) return false;
    const char *types = (char *)bytes + types_at;
    const size_t type_count = strnlen(types, size - types_at);
    if (type_count > MOST_ATOMS + 1 || memchr(types, LO_BLOB, type_count)) return false;

    lo_message parsed = deserialise(bytes, size, types_at, type_count);
    if (!parsed) return false;
    Message message;
    char codes[MOST_ATOMS][CODE_SIZE];
    message.address = (char *)bytes;
    message.count = 0;
    lo_arg **values = lo_message_get_argv(parsed);
    bool good = true;
    for (int i = 0; good && i < lo_message_get_argc(parsed); i++)
        if (types[1 + i] == OSC_RGBA)
            message.atoms[message.count++] = read_colour(values[i], types[i] == OSC_RGBA, codes[i]);
        else if (types[1 + i] != LO_INFINITUM && types[1 + i] != LO_NIL) /* these two mean a bang, which has no value */
            good = read_atom(types[1 + i], values[i], &message.atoms[message.count++]);
    good = good && handler(context, &message);
    lo_message_free(parsed);
    return good;
}

// NOLINTNEXTLINE(misc-no-recursion)
static bool unpack(uint8_t *bytes, size_t size, int depth, MessageHandler handler, void *context)
{
    if (size < 8) return false;
    if (memcmp(bytes, "#bundle", 8) != 0) return unpack_message(bytes, size, handler, context);
    bool good = size >= BUNDLE_HEADER && depth < MAX_BUNDLE_DEPTH;
    for (size_t at = BUNDLE_HEADER; depth < MAX_BUNDLE_DEPTH && at < size;) {
        const size_t length = size - at >= 4 ? read_word(bytes + at, true) : size;
        if (length % 4 || at + 4 + length > size) return false;
        good &= unpack(bytes + at + 4, length, depth + 1, handler, context);
        at += 4 + length;
    }
    return good;
}

bool osc_unpack(uint8_t *bytes, size_t size, MessageHandler handler, void *context)
{
    return unpack(bytes, size, 0, handler, context);
}

void osc_send(int descriptor, const Message *message)
{
    ASSERT(message->count <= MOST_ATOMS);
    lo_message made = descriptor >= 0 ? lo_message_new() : NULL;
    if (!made) return;
    for (const Atom *atom = message->atoms; atom < message->atoms + message->count; atom++)
        if (atom->text)
            lo_message_add_string(made, atom->text);
        else
            lo_message_add_float(made, (float)atom->number);
    uint32_t packet[LARGEST_DATAGRAM / 4];
    size_t size = lo_message_length(made, message->address);
    if (size > sizeof packet) {
        log_note("dropped the OSC message %s: it has %zu bytes, and the limit is %d", message->address, size,
                 LARGEST_DATAGRAM);
    } else if (lo_message_serialise(made, message->address, packet, &size)) {
        /* The first try may only report that an earlier packet found nobody listening. */
        ssize_t sent = send(descriptor, packet, size, MSG_NOSIGNAL);
        if (sent < 0) sent = send(descriptor, packet, size, MSG_NOSIGNAL);
        if (sent < 0 && errno != ECONNREFUSED) log_note("dropped an outgoing OSC message: %s", strerror(errno));
    }
    lo_message_free(made);
}
