/* A scene and its reference page, both written from the table of sections. */
#include <string.h>

#include "core/base/numbers.h"
#include "core/scene/sections.h"

void section_print_heading(Text *text, const Section *section, const char *name)
{
    /* Quotes keep a space at either end, and a quotation mark of another kind at the start. A name holds no ". */
    const size_t length = strlen(name);
    static const char *const marks[] = {"'", "“", "‘", "„", " ", "\t", "\f", "\v", "\xc2\xa0", "\xe2\x80\x8b"};
    const char *quote = "";
    for (int i = 0; i < COUNT_OF(marks); i++) {
        const size_t size = strlen(marks[i]);
        if (length >= size && (strncmp(name, marks[i], size) == 0 || strcmp(name + length - size, marks[i]) == 0))
            quote = "\"";
    }
    text_print(text, "[%s%s%s%s%s]\n", section->name, length ? " " : "", quote, name, quote);
}

static void print_member(Text *text, const Section *section, const char *member)
{
    section_print_heading(text, section, section->capacity ? member : "");
    for (const Parameter *parameter = section->parameters; parameter->name; parameter++) {
        text_print(text, "%s = ", parameter->name);
        parameter_print(text, parameter, member);
        text_print(text, "\n");
    }
}

void scene_print(Text *text, const Scene *scene)
{
    for (const Section *section = sections; section->name; section++)
        for (int index = 0; index < section_count(section, scene) && section_serves(section, scene); index++) {
            if (section != sections) text_print(text, "\n");
            print_member(text, section, section_member(section, scene, index));
        }
}

void scene_print_reference(Text *text)
{
    text_print(text, "# Parameters\n\n`undine check --reference` writes this page from the program's own table. "
                     "[Scenes](scenes.md) explains the file.\nA live key may change while the scene runs.\n\n"
                     "Named gradients:");
    for (int index = 0; gradient_name(index); index++)
        text_print(text, "%s `%s`", index ? "," : "", gradient_name(index));
    text_print(text, ".\n");

    for (const Section *section = sections; section->name; section++) {
        text_print(text, "\n## [%s%s]\n\n%s", section->name, section->capacity ? " NAME" : "", section->help);
        if (!(section->solvers & SOLVER_SMOKE) && section->capacity) text_print(text, " For liquids only.");
        if (section->capacity) text_print(text, " At most %d.", section->capacity);
        text_print(text, "\n\n| Key | Default | Unit | Values | Live | Meaning |\n|---|---|---|---|---|---|\n");
        for (const Parameter *parameter = section->parameters; parameter->name; parameter++) {
            text_print(text, "| `%s` | %s | %s | ", parameter->name, parameter->fallback, parameter->unit);
            parameter_print_limits(text, parameter);
            text_print(text, " | %s | %s |\n", parameter->live ? "yes" : "", parameter->help);
        }
    }
}
