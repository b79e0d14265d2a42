#include "core/base/encoding.h"

#include <iconv.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

static bool starts_with(const char *bytes, size_t size, const char *mark, size_t mark_size)
{
    return size >= mark_size && memcmp(bytes, mark, mark_size) == 0;
}

/* Without a byte-order mark, UTF-16 is recognised by the zero byte in its first character, since a scene starts with
 * ASCII. */
static const char *wide_encoding(const char *bytes, size_t size)
{
    if (starts_with(bytes, size, "\xff\xfe\0\0", 4)) return "UTF-32LE";
    if (starts_with(bytes, size, "\0\0\xfe\xff", 4)) return "UTF-32BE";
    if (starts_with(bytes, size, "\xff\xfe", 2) || (size >= 2 && bytes[0] && !bytes[1])) return "UTF-16LE";
    if (starts_with(bytes, size, "\xfe\xff", 2) || (size >= 2 && !bytes[0] && bytes[1])) return "UTF-16BE";
    return NULL;
}

/* Converts to UTF-8. Returns the length written, or -1 if the bytes are not in this encoding. */
static ptrdiff_t convert(const char *encoding, const char *bytes, size_t size, char *to, size_t capacity)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1) return -1;
    char *from = (char *)bytes, *end = to;
    const size_t result = iconv(converter, &from, &size, &end, &capacity);
    iconv_close(converter);
    return result == (size_t)-1 ? -1 : end - to;
}

static void tidy(char *text)
{
    char *to = text;
    for (const char *from = text; *from; from++) {
        if (strncmp(from, "\xef\xbb\xbf", 3) == 0) {
            from += 2; /* concatenated files have byte-order marks in the middle too */
        } else if (*from == '\r') {
            if (from[strspn(from, "\r")] != '\n') *to++ = '\n';
        } else if (*from != '\x1a') { /* the end-of-file character of DOS */
            *to++ = *from;
        }
    }
    *to = '\0';
}

char *encoding_normalise(const char *bytes, size_t size, Error *error)
{
    const size_t capacity = 3 * size;
    char *text = calloc(capacity + 1, 1);
    if (!text) {
        OUT_OF_MEMORY(error);
        return NULL;
    }
    const char *wide = wide_encoding(bytes, size);
    ptrdiff_t length = convert(wide ? wide : "UTF-8", bytes, size, text, capacity);
    if (length < 0 && !wide) length = convert("WINDOWS-1252", bytes, size, text, capacity);
    if (length < 0 && !wide) length = convert("ISO-8859-1", bytes, size, text, capacity);
    while (length > 0 && !text[length - 1]) length--;
    if (length < 0 || memchr(text, 0, (size_t)length)) {
        free(text);
        REFUSE(error, "this is not a text file, or it is damaged; save it as plain text in UTF-8");
        return NULL;
    }
    text[length] = '\0';
    tidy(text);
    return text;
}

int encoding_next(const char **at)
{
    const unsigned char first = (unsigned char)*(*at)++;
    if (first < 0x80) return first;
    if (first < 0xc2 || first > 0xf4) return -1;
    const int following = first < 0xe0 ? 1 : first < 0xf0 ? 2 : 3;
    int point = first & 0x3f >> following;
    for (int i = 0; i < following; i++) {
        if ((**at & 0xc0) != 0x80) return -1;
        point = point << 6 | (*(*at)++ & 0x3f);
    }
    return point;
}

void encoding_lower(char *text)
{
    for (const char *next = text; *next;) {
        char *at = text + (next - text);
        const int point = encoding_next(&next);
        if (point >= 'A' && point <= 'Z') *at = (char)(point + 32);
        const bool capital = (point >= 0xc0 && point <= 0xde && point != 0xd7) || (point >= 0x391 && point <= 0x3a9) ||
                             (point >= 0x410 && point <= 0x42f);
        if (!capital) continue;
        at[0] = (char)(0xc0 | (point + 32) >> 6);
        at[1] = (char)(0x80 | ((point + 32) & 0x3f));
    }
}

size_t space_length(const char *text)
{
    if (*text && strchr(" \t\f\v", *text)) return 1;
    return strncmp(text, "\xc2\xa0", 2) == 0 ? 2 : strncmp(text, "\xe2\x80\x8b", 3) == 0 ? 3 : 0;
}

bool is_blank(const char *text)
{
    for (size_t length = 1; length > 0; text += length) length = space_length(text);
    return !*text;
}
