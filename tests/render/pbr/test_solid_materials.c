/* Obstacles in an environment: their colours, finish and occlusion. */
#include "support/lighting.h"

#define STAGE                                                                                                          \
    "[domain]\nsize = 1 1 1\ncells = 16\n[water]\n[fill]\nbox = 0 0 0 1 0.125 1\n[view]\ndither = off\n"               \
    "[look]\npath = fast\nglass = 0\ntiles = 0\nfloor = 0.5 0.5 0.5\nfloor_radius = 1000\n"
#define DRY "fill.box=0 0 0 0.1 0.1 0.1;"

/* A cube of base colour 0.8 0.8 0.2, whose texture runs once across its front. */
static const char *write_cube(const char *image)
{
    static const uint8_t triangles[36] = {0, 2, 1, 1, 2, 3, 4, 5, 6, 5, 7, 6, 0, 1, 4, 1, 5, 4,
                                          2, 6, 3, 3, 6, 7, 0, 4, 2, 2, 4, 6, 1, 3, 5, 3, 7, 5};
    FILE *file = fopen(scratch_path("cube.bin"), "wb");
    assert_non_null(file);
    for (int i = 0; i < 8; i++) {
        const float x = (float)(i & 1), y = (float)(i >> 1 & 1), z = (float)(i >> 2);
        fwrite((const float[5]){x, y, z, x, 1 - y}, sizeof(float), 5, file);
    }
    fwrite(triangles, 1, sizeof triangles, file);
    fclose(file);
    char text[2048];
    snprintf(
        text, sizeof text,
        "{'asset':{'version':'2.0'},'scene':0,'scenes':[{'nodes':[0]}],'nodes':[{'mesh':0}],"
        "'meshes':[{'primitives':[{'attributes':{'POSITION':0,'TEXCOORD_0':1},'indices':2,'material':0}]}],"
        "'materials':[{'pbrMetallicRoughness':{'baseColorFactor':[0.8,0.8,0.2,1],'baseColorTexture':{'index':0}}}],"
        "'textures':[{'source':0}],'images':[{'uri':'%s'}],'buffers':[{'uri':'cube.bin','byteLength':196}],"
        "'bufferViews':[{'buffer':0,'byteLength':160,'byteStride':20},{'buffer':0,'byteOffset':160,'byteLength':36}],"
        "'accessors':[{'bufferView':0,'componentType':5126,'count':8,'type':'VEC3','min':[0,0,0],'max':[1,1,1]},"
        "{'bufferView':0,'byteOffset':12,'componentType':5126,'count':8,'type':'VEC2'},"
        "{'bufferView':1,'componentType':5121,'count':36,'type':'SCALAR'}]}",
        image);
    for (char *quote = text; (quote = strchr(quote, '\''));) *quote = '"';
    return scratch_file("cube.gltf", text);
}

/* In a white environment a rough surface shows its albedo, under a gloss of 4%. The texture's top left is dark green.
 */
static void a_gltf_shows_its_colour_and_any_texture_that_it_has(void **state)
{
    static const double base[3] = {0.8, 0.8, 0.2};
    uint8_t texture[16 * 16][3];
    memset(texture, 255, sizeof texture);
    for (int i = 0; i < 64; i++) memcpy(texture[i / 8 * 16 + i % 8], (const uint8_t[3]){0, 128, 0}, 3);
    assert_true(stbi_write_png(scratch_path("skin.png"), 16, 16, 3, texture, 0));
    for (int missing = 0; missing < 2; missing++) {
        char settings[768];
        snprintf(settings, sizeof settings,
                 DRY "domain.walls=none;obstacle.mesh=%s;obstacle.fit=0.2 0.2 0.2 0.8 0.8 0.8;obstacle.roughness=1",
                 write_cube(missing ? "absent.png" : "skin.png"));
        LitScene lit = lit_open(STAGE, write_daylight("white.hdr", (Daylight){.sky = 1}), settings);
        lit_draw(&lit, "");
        for (int k = 0; k < 3; k++) {
            const double texel = missing ? 1 : light_of(texture[0], k);
            assert_near(light_of(lit_pixel(&lit, 0.35, 0.65, 0.8), k), 0.04 + 0.96 * base[k] * texel, 0.03);
            assert_near(light_of(lit_pixel(&lit, 0.65, 0.35, 0.8), k), 0.04 + 0.96 * base[k], 0.03);
        }
        lit_close(&lit);
    }
}

/* Past ten, rays go through a merged distance field. The eleventh is a speck in a ball. */
static void many_obstacles_look_as_they_do_one_by_one(void **state)
{
    char scene[2048] = STAGE;
    for (int i = 0; i < 10; i++)
        snprintf(scene + strlen(scene), sizeof scene - strlen(scene),
                 "[obstacle o%d]\nsphere = %g 0.1 %g 0.07\ncolour = 1 0 0\n", i, 0.14 + 0.18 * (i % 5),
                 i < 5 ? 0.3 : 0.7);
    const char *sun = write_daylight("sun.hdr", (Daylight){0.4, {0.6, 0.6, 0.6}, 50 * DEGREE});
    LitScene few = lit_open(scene, sun, "fill.box=0 0 0 1 0.3 1;orbit.pitch=50;orbit.zoom=1.5;look.water=0.8 0.8 0.8");
    LitScene many = lit_open(scene, sun,
                             "fill.box=0 0 0 1 0.3 1;orbit.pitch=50;orbit.zoom=1.5;look.water=0.8 0.8 0.8;"
                             "obstacle.speck.sphere=0.5 0.1 0.3 0.01");
    lit_draw(&few, "");
    lit_draw(&many, "");
    int red = 0, changed = 0;
    for (size_t i = 0; i < picture_bytes(&few.picture); i += 4) {
        red += few.picture.rgba[i] > few.picture.rgba[i + 1] + 50;
        changed += abs(few.picture.rgba[i + 1] - many.picture.rgba[i + 1]) > 40;
    }
    assert_between(red, 200, INFINITY);
    assert_between(changed, 0, 0.05 * red);
    assert_between(levels_apart(&few.picture, &many.picture), 0, 0.5);
    lit_close(&few);
    lit_close(&many);
}

/* A metal ball mirrors a white sky and a black floor, which meet at its middle. */
static void roughness_blurs_a_reflection(void **state)
{
    LitScene lit = lit_open(STAGE, write_daylight("white.hdr", (Daylight){.sky = 1}),
                            DRY "obstacle.sphere=0.5 0.7 0.5 0.25;obstacle.metal=on;obstacle.colour=1 1 1;"
                                "look.floor=0 0 0;orbit.yaw=0;orbit.pitch=0;orbit.zoom=2;orbit.target=0.5 0.7 0.5");
    for (int rough = 0; rough < 2; rough++) {
        lit_draw(&lit, rough ? "obstacle.roughness=1" : "obstacle.roughness=0");
        const double step =
            light_of(lit_pixel(&lit, 0.5, 0.73, 0.75), 1) - light_of(lit_pixel(&lit, 0.5, 0.67, 0.75), 1);
        assert_between(step, rough ? 0 : 0.9, rough ? 0.4 : 1);
    }
    lit_close(&lit);
}

/* At its foot a wall hides nearly half of the sky. Its faces lie on those of cells. */
static void a_contact_is_darker_than_the_open_floor(void **state)
{
    LitScene lit = lit_open(
        STAGE, write_daylight("white.hdr", (Daylight){.sky = 1}),
        DRY
        "obstacle.box=0.1875 0 0.25 0.8125 0.375 0.375;orbit.yaw=0;orbit.pitch=50;orbit.zoom=3;orbit.target=0.5 0 0.7");
    lit_draw(&lit, "");
    const double open = light_of(lit_pixel(&lit, 0.5, 0, 0.95), 1);
    assert_between(light_of(lit_pixel(&lit, 0.5, 0, 0.375 + 0.04), 1) / open, 0.4, 0.85);
    lit_close(&lit);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_gltf_shows_its_colour_and_any_texture_that_it_has),
        cmocka_unit_test(many_obstacles_look_as_they_do_one_by_one),
        cmocka_unit_test(roughness_blurs_a_reflection),
        cmocka_unit_test(a_contact_is_darker_than_the_open_floor),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
