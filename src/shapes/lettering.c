#include "shapes/lettering.h"

bool lettering_draw(const char *text, const char *font, Picture *picture, Error *error)
{
    (void)text, (void)font, (void)picture;
    return REFUSE(error, "text is not drawn yet");
}
