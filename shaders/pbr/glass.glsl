// Glass that is blended over what has been drawn. It shows L = R + T × behind.

const float GLASS_IOR = 1.52;

// Light goes to and fro between a sheet's two faces, which together reflect 2 F / (1 + F).
float sheet_reflectance(float cosine)
{
    float one = dielectric_fresnel(cosine, GLASS_IOR);
    return 2 * one / (1 + one);
}

// The target holds encoded colours, in which that sum is not linear. So it is expanded to first order round what is
// likely to lie behind.
vec4 glass_blend(vec3 reflected, float transmittance, vec3 likely)
{
    vec3 sum = reflected + transmittance * likely;
    float kept = transmittance * sqrt((likely.g + 1e-3) / (sum.g + 1e-3));
    kept = min(kept, 1);
    return vec4(max(encode_light(sum) - kept * encode_light(likely), 0), 1 - kept);
}

vec3 likely_behind()
{
    return HAS_FLOOR ? mix(BACKDROP.rgb, OPEN_FLOOR_RADIANCE, 0.4) : BACKDROP.rgb;
}

// One face of a vessel's wall. Toward its outline a ray crosses ever more glass, and is bent aside.
vec4 curved_glass(vec3 point, vec3 normal, vec3 direction)
{
    float cosine = clamp(-dot(direction, normal), 0, 1), reflectance = dielectric_fresnel(cosine, GLASS_IOR);
    float bent = 0.75 * (1 - smoothstep(0.12, 0.42, cosine)) * (1 - smoothstep(0.85, 0.97, abs(normal.y)));
    vec3 mirrored = reflect(direction, normal), aside = normalize(direction - 1.4 * normal);
    vec3 light = reflectance * (mirrored.y > 0 ? sky(mirrored) : sharp_surroundings(mirrored)) +
                 (1 - reflectance) * bent * vec3(0.6, 0.7, 0.66) * sharp_surroundings(aside);
    return glass_blend(light, (1 - reflectance) * (1 - bent), likely_behind());
}
