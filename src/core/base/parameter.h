/* A parameter is declared once, as a row that drives reading, checking, printing and the reference page. */
#pragma once

#include "core/base/gradient.h"
#include "core/base/placement.h"

/* Buffer sizes in bytes, with the NUL. Longer values are refused. */
enum { NAME_SIZE = 48, TEXT_SIZE = 1024, PATH_SIZE = 4096 };

/* Each comment gives the C type that holds the value, and then how an absent value is stored. */
typedef enum {
    TYPE_NUMBER,    /* double; NaN */
    TYPE_INTEGER,   /* int; -1 */
    TYPE_CHOICE,    /* int, an index into `choices`; -1 */
    TYPE_SWITCH,    /* int, 0 or 1; -1 */
    TYPE_SIZE,      /* Numbers, two or three; count 0, as for all Numbers */
    TYPE_VECTOR,    /* Numbers, one for each axis */
    TYPE_BOX,       /* Numbers, low corner and high corner */
    TYPE_SPHERE,    /* Numbers, centre and radius */
    TYPE_CYLINDER,  /* Numbers, centre, radius and length */
    TYPE_COLOUR,    /* Numbers, linear red, green, blue */
    TYPE_POINT,     /* Numbers, x and y, in 3D scenes too */
    TYPE_RECTANGLE, /* Numbers, left, top, right and bottom in a picture */
    TYPE_RANGE,     /* Numbers, two that differ */
    TYPE_GRADIENT,  /* Gradient; count 0 */
    TYPE_PATH,      /* char[PATH_SIZE]; empty */
    TYPE_TEXT,      /* char[high], one line of UTF-8; empty */
    TYPE_FONT,      /* as TYPE_TEXT: a font's name, or a file if it has a slash or a font's suffix */
    TYPE_NAMED,     /* as TYPE_TEXT: the name of something built in, or a file if it has a slash or a dot */
} ParameterType;

static inline bool type_may_name_file(ParameterType type)
{
    return type >= TYPE_PATH && type != TYPE_TEXT;
}

typedef struct {
    const char *name; /* NULL ends a table */
    size_t offset;
    ParameterType type;
    const char *fallback; /* the default as text; "auto" or "none" also says that the value may be absent */
    double low, high;
    const char *unit; /* as units.h reads it. A key in K is a temperature, but one named "heat" is a rise in it */
    bool live;        /* may change while the world runs */
    const char *help;
    const char *const *choices; /* NULL-ended */
} Parameter;

/* `owner` is the struct that holds the value at the parameter's offset. It is unchanged if the text is refused. */
bool parameter_parse(const Parameter *parameter, const char *text, int dimensions, void *owner, Error *error);
void parameter_set_default(const Parameter *parameter, int dimensions, void *owner);

/* How the numbers of a value, or of one stop of a gradient, are read. */
NumberFormat parameter_number_format(const Parameter *parameter, int dimensions);

/* The form of a value of `count` numbers. Its own count is 0 unless the parameter is a place in the domain. */
PlacementForm parameter_placement(const Parameter *parameter, int count);

/* Refuses numbers that the parameter's type rules out, such as a box whose corners are swapped. */
bool parameter_check_form(const Parameter *parameter, const Numbers *numbers, Error *error);

/* The size of the parameter's value in bytes. */
size_t parameter_size(const Parameter *parameter);

/* Prints the value as a scene file would give it. */
void parameter_print(Text *text, const Parameter *parameter, const void *owner);

/* Prints the allowed values, in words. */
void parameter_print_limits(Text *text, const Parameter *parameter);
