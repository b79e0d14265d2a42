// The sky over a sea: the backdrop at the horizon, and the sun with its halo.
vec3 open_sky(vec3 direction)
{
#if PBR
    return sky(direction);
#else
    float low = 1 - clamp(direction.y, 0, 1), haze = low * low * low;
    float off_sun = 1 - dot(direction, TO_SUN.xyz), glare = 1 / (1 + 900 * off_sun);
    return mix(0.55 * SKY.rgb, BACKDROP.rgb, haze * haze) + SUN.rgb * glare * (4 + 150 * glare * glare);
#endif
}
