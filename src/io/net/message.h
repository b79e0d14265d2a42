/* A message of OSC or of Max: an address and a list of arguments, which Max calls atoms. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* An incoming message with more atoms is refused, and counted as dropped. */
enum { MOST_ATOMS = 130 };

typedef struct {
    const char *text; /* NULL for a number, which is finite */
    double number;
} Atom;

/* The strings point into the packet, so they are valid only during the handler's call. */
typedef struct {
    const char *address;
    int count;
    Atom atoms[MOST_ATOMS];
} Message;

/* Returns false if the message was not understood. */
typedef bool (*MessageHandler)(void *context, const Message *message);

/* Whether the message has at least `count` numbers from atom `first` on. */
static inline bool message_has_numbers(const Message *message, int first, int count)
{
    for (int i = first; i < first + count; i++)
        if (i >= message->count || message->atoms[i].text) return false;
    return true;
}

static inline uint32_t read_word(const uint8_t *bytes, bool is_big_endian)
{
    uint32_t word = 0;
    for (int i = 0; i < 4; i++) word = word << 8 | bytes[is_big_endian ? i : 3 - i];
    return word;
}

static inline void write_word(uint8_t *bytes, uint32_t word, bool is_big_endian)
{
    for (int i = 0; i < 4; i++) bytes[is_big_endian ? 3 - i : i] = (uint8_t)(word >> 8 * i);
}
