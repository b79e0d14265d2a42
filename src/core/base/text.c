#include "core/base/text.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void text_add(Text *text, const char *chars, size_t count)
{
    if (text->failed) return;
    if (!text->chars || text->length + count >= text->capacity) {
        const size_t capacity = 2 * (text->length + count) + 64;
        char *grown = realloc(text->chars, capacity);
        text->failed = !grown;
        if (!grown) return;
        text->chars = grown;
        text->capacity = capacity;
    }
    memcpy(text->chars + text->length, chars, count);
    text->length += count;
    text->chars[text->length] = 0;
}

void text_print(Text *text, const char *format, ...)
{
    char *printed;
    va_list arguments;
    va_start(arguments, format);
    const int count = vasprintf(&printed, format, arguments);
    va_end(arguments);
    if (count < 0) {
        text->failed = true;
        return;
    }
    text_add(text, printed, (size_t)count);
    free(printed);
}

char *text_finish(Text *text, Error *error)
{
    text_add(text, "", 0);
    if (!text->failed) return text->chars;
    free(text->chars);
    OUT_OF_MEMORY(error);
    return NULL;
}
