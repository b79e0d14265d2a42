// Draws one projector's part of a finished picture.
#include "shaders/gl/fullscreen.glsl"
#ifdef FRAGMENT
#include "shaders/screen/edge_blend.glsl"
uniform sampler2D picture;

void main()
{
    Place place = place_of(uv);
    result = vec4(textureLod(picture, place.in_picture / picture_size(), 0).rgb * signal_for(place.share), 1);
}
#endif
