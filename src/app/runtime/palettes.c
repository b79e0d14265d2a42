#include "app/runtime/palettes.h"

#include "core/base/assert.h"
#include "core/base/numbers.h"

typedef struct {
    const char *name, *codes;
} NamedPalette;

static const NamedPalette palettes[PALETTE_COUNT] = {
    {"ocean", "#0B2FD9 | #0A84FF | #00CFE0 | #A8FFE9"},  {"aurora", "#0B5FD9 | #00B88A | #5BE83F | #EAFF94"},
    {"gold", "#8F4500 | #E08A12 | #FFC83D | #FFF1C2"},   {"ember", "#A80B12 | #F0300F | #FF7F1F | #FFD08A"},
    {"sunset", "#4B1BC9 | #D91E84 | #FF5A33 | #FFC247"}, {"orchid", "#3019D9 | #8F2BFF | #FF3DB8 | #FFC7EA"},
    {"silver", "#252A36 | #6E7A94 | #B8C2D6 | #F7F9FF"},
};

static const NamedPalette swatches[PALETTE_COUNT] = {
    {"blue", "#1560D9"}, {"teal", "#12B5B0"},   {"green", "#3DB53A"}, {"amber", "#F5A81C"},
    {"red", "#D9202B"},  {"violet", "#8040E0"}, {"white", "#FFFFFF"},
};

static const char *parse(const NamedPalette *named, Gradient *palette)
{
    Error never;
    gradient_parse(named->codes, palette, &never);
    return named->name;
}

const char *palette_at(int index, Gradient *palette)
{
    ASSERT(index >= 0 && index < PALETTE_COUNT);
    return parse(&palettes[index], palette);
}

const char *palette_swatch_at(int index, Gradient *palette)
{
    ASSERT(index >= 0 && index < PALETTE_COUNT);
    return parse(&swatches[index], palette);
}

void palette_space_evenly(Gradient *palette)
{
    for (int i = 0; i < palette->count; i++) palette->stops[i][0] = (double)i / max_int(palette->count - 1, 1);
}
