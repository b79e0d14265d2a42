#include "core/base/embedded.h"

#include <stdio.h>
#include <string.h>

const char *embedded_text(const char *path)
{
    for (const EmbeddedFile *file = embedded_files; file->path; file++)
        if (strcmp(file->path, path) == 0) return file->text;
    return NULL;
}

void embedded_expand(Text *source, const char *path)
{
    char mark[300];
    snprintf(mark, sizeof mark, "/* file %s */\n", path);
    if (source->chars && strstr(source->chars, mark)) return;
    const char *line = embedded_text(path);
    if (!line) {
        text_print(source, "#error %s is not embedded\n", path);
        return;
    }
    text_print(source, "%s#line 1\n", mark);
    for (int number = 1; *line; number++) {
        const size_t length = strcspn(line, "\n");
        char included[256];
        if (sscanf(line, "#include \"%255[^\"]\"", included) == 1) {
            embedded_expand(source, included);
            text_print(source, "#line %d\n", number + 1);
        } else {
            if (strncmp(line, "#pragma once", length) != 0) text_add(source, line, length);
            text_add(source, "\n", 1);
        }
        line += length + (line[length] == '\n');
    }
}
