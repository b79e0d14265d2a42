#include "core/scene/sections.h"

const char *const wall_names[MAX_WALLS] = {"left", "right", "bottom", "top", "back", "front"};
static const char *const wall_types[] = {"no-slip", "free-slip", "periodic", "open", "part-slip", "none", NULL};
static const char *const schemes[] = {"semi-lagrangian", "maccormack", "corrected-map", "cubic", NULL};

// clang-format off
static const Parameter domain_keys[] = {
    {KEY("size", DomainSettings, size), TYPE_SIZE, "1.6 0.9", 1e-6, FAR, "m", FIXED,
     "The sides. Two numbers make a 2D scene, three a 3D one.", NULL},
    {KEY("cells", DomainSettings, cells), TYPE_INTEGER, "128", 2, 1000000, "", FIXED,
     "Cells along the longest side. The other sides round to whole cells.", NULL},
    {KEY("walls", DomainSettings, walls), TYPE_CHOICE, "no-slip", 0, 0, "", FIXED,
     "The type of each wall that gives none of its own. Part-slip and none are for water.", wall_types},
    {KEY("slip", DomainSettings, slip), TYPE_NUMBER, "0.9", 0, 1, "", FIXED,
     "For part-slip walls: 0 is no-slip, and 1 free-slip.", NULL},
    {KEY("gravity", DomainSettings, gravity), TYPE_VECTOR, "0 -9.81 0", -1e9, 1e9, "m/s²", LIVE,
     "In smoke it acts only through buoyancy.", NULL},
    {KEY("time_scale", DomainSettings, time_scale), TYPE_NUMBER, "1", 1e-6, 1e4, "", LIVE,
     "Simulated seconds for each second shown.", NULL},
    {KEY("seed", DomainSettings, seed), TYPE_INTEGER, "1", 0, 2147483647, "", FIXED,
     "Chooses idle strokes, colours, flicker and tracers.", NULL},
    {0},
};

static const Parameter wall_keys[] = {
    {KEY("type", Wall, type), TYPE_CHOICE, "auto", 0, 0, "", FIXED,
     "Auto takes `domain.walls`. An open wall lets fluid out, and clear fluid at the ambient temperature in.",
     wall_types},
    {KEY("velocity", Wall, velocity), TYPE_VECTOR, "0 0 0", -FAST, FAST, "m/s", FIXED,
     "Along a no-slip wall it drags the fluid. Across a wall it blows fluid in or draws it out.", NULL},
    {KEY("profile", Wall, profile), TYPE_CHOICE, "even", 0, 0, "", FIXED,
     "How the flow through the wall is spread. A parabola keeps the mean.", WORDS("even", "parabolic")},
    {KEY("temperature", Wall, temperature), TYPE_NUMBER, "none", 0, HOT, "K", FIXED,
     "None insulates. Heat passes from a wall by `smoke.diffusivity`, or with fluid that comes in.", NULL},
    {KEY("slip", Wall, slip), TYPE_NUMBER, "auto", 0, 1, "", FIXED, "For a part-slip wall. Auto takes `domain.slip`.", NULL},
    {0},
};

static const Parameter smoke_keys[] = {
    {KEY("viscosity", SmokeSettings, viscosity), TYPE_NUMBER, "0", 0, 1e4, "m²/s", LIVE, "Kinematic viscosity.", NULL},
    {KEY("density", SmokeSettings, density), TYPE_NUMBER, "1.2", 1e-6, 1e6, "kg/m³", LIVE, "Scales the pressure.", NULL},
    {KEY("advection", SmokeSettings, advection), TYPE_CHOICE, "maccormack", 0, 0, "", LIVE,
     "How the flow carries velocity and heat.", schemes},
    {KEY("dye_advection", SmokeSettings, dye_advection), TYPE_CHOICE, "auto", 0, 0, "", LIVE,
     "How the flow carries colour. Auto takes `advection`.", schemes},
    {KEY("dye_cells", SmokeSettings, dye_cells), TYPE_INTEGER, "auto", 2, 1000000, "", FIXED,
     "Cells of colour along the longest side. Never fewer than `domain.cells`, which auto takes.", NULL},
    {KEY("expansion", SmokeSettings, expansion), TYPE_NUMBER, "0.0034", -1e6, 1e6, "1/K", LIVE,
     "Lift is -gravity × expansion × (temperature - ambient).", NULL},
    {KEY("ambient", SmokeSettings, ambient), TYPE_NUMBER, "293", 0, HOT, "K", FIXED, "The temperature at the start.", NULL},
    {KEY("diffusivity", SmokeSettings, diffusivity), TYPE_NUMBER, "0", 0, 1e4, "m²/s", LIVE, "How fast heat spreads.", NULL},
    {KEY("cooling", SmokeSettings, cooling), TYPE_NUMBER, "0", 0, 1e4, "1/s", LIVE,
     "How fast the temperature returns to ambient.", NULL},
    {KEY("vorticity", SmokeSettings, vorticity), TYPE_NUMBER, "0", 0, 1e4, "1/s", LIVE,
     "Vorticity confinement: how fast swirls a few cells wide are fed.", NULL},
    {KEY("drag", SmokeSettings, drag), TYPE_NUMBER, "0", 0, 1e4, "1/s", LIVE, "How fast motion dies away.", NULL},
    {KEY("fade", SmokeSettings, fade), TYPE_NUMBER, "0", 0, 1e4, "1/s", LIVE, "How fast colour dies away.", NULL},
    {KEY("fade_channels", SmokeSettings, fade_channels), TYPE_COLOUR, "1 1 1", 0, 1000, "", LIVE,
     "Multiplies `fade` for red, green and blue, so that old colour can change its hue.", NULL},
    {KEY("pressure_cycles", SmokeSettings, pressure_cycles), TYPE_INTEGER, "6", 1, 100, "", LIVE,
     "Multigrid cycles in each step. More leave less divergence.", NULL},
    {KEY("time_step", SmokeSettings, time_step), TYPE_NUMBER, "auto", 1e-9, 1e3, "s", FIXED,
     "Auto divides 1/60 s until the scene's own speeds cross at most a cell in a step.", NULL},
    {0},
};

static const Parameter fire_keys[] = {
    {KEY("ignition", FireSettings, ignition), TYPE_NUMBER, "550", 0, HOT, "K", LIVE, "Fuel burns above this temperature.", NULL},
    {KEY("rate", FireSettings, rate), TYPE_NUMBER, "5", 0, 1e4, "1/s", LIVE, "How fast fuel burns, once it is hot enough.", NULL},
    {KEY("heat", FireSettings, heat), TYPE_NUMBER, "1800", 0, HOT, "K", LIVE, "The rise in temperature from burning a fuel of 1.", NULL},
    {KEY("soot", FireSettings, soot), TYPE_COLOUR, "0.1 0.1 0.1", 0, 1000, "", LIVE, "The dye that burning a fuel of 1 leaves.", NULL},
    {KEY("expansion", FireSettings, expansion), TYPE_NUMBER, "0.5", 0, 20, "", LIVE,
     "Burning a fuel of 1 expands the gas by e to this power.", NULL},
    {KEY("radiation", FireSettings, radiation), TYPE_NUMBER, "0.5", 0, 1e4, "1/s", LIVE,
     "Cooling that grows with the fourth power of the temperature: at 1000 K, this share of it in a second.", NULL},
    {KEY("vorticity", FireSettings, vorticity), TYPE_NUMBER, "0", 0, 1e4, "1/s", LIVE,
     "Adds to `smoke.vorticity` in hot gas, so that flames lick while the air round them stays calm.", NULL},
    {0},
};

static const Parameter levelset_keys[] = {
    {KEY("viscosity", SmokeSettings, viscosity), TYPE_NUMBER, "0", 0, 1e4, "m²/s", LIVE, "Kinematic viscosity.", NULL},
    {KEY("density", SmokeSettings, density), TYPE_NUMBER, "1000", 1e-6, 1e6, "kg/m³", FIXED, "Scales mass and pressure.", NULL},
    {KEY("advection", SmokeSettings, advection), TYPE_CHOICE, "maccormack", 0, 0, "", LIVE,
     "How the flow carries velocity, surface and colour.", schemes},
    {KEY("drag", SmokeSettings, drag), TYPE_NUMBER, "0", 0, 1e4, "1/s", LIVE, "How fast motion dies away.", NULL},
    {KEY("fade", SmokeSettings, fade), TYPE_NUMBER, "0", 0, 1e4, "1/s", LIVE, "How fast colour dies away.", NULL},
    {KEY("keep_volume", SmokeSettings, keep_volume), TYPE_SWITCH, "on", 0, 0, "", FIXED,
     "Moves the surface of each body of liquid a little in each step, to make up for what the grid loses or gains.", NULL},
    {KEY("drop_radius", SmokeSettings, drop_radius), TYPE_NUMBER, "auto", 1e-9, FAR, "m", LIVE,
     "The radius of the drop that a click adds. Auto is a sixteenth of the longest side.", NULL},
    {KEY("pressure_cycles", SmokeSettings, pressure_cycles), TYPE_INTEGER, "4", 1, 100, "", LIVE,
     "Multigrid cycles in each step. More leave less divergence.", NULL},
    {KEY("time_step", SmokeSettings, time_step), TYPE_NUMBER, "auto", 1e-9, 1e3, "s", FIXED,
     "Auto divides 1/60 s until a fall through half of the domain's height crosses at most a cell in a step.", NULL},
    {0},
};

static const Parameter water_keys[] = {
    {KEY("viscosity", WaterSettings, viscosity), TYPE_NUMBER, "1e-6", 0, 1e4, "m²/s", LIVE, "Kinematic viscosity.", NULL},
    {KEY("density", WaterSettings, density), TYPE_NUMBER, "1000", 1e-6, 1e6, "kg/m³", FIXED, "Scales mass and pressure.", NULL},
    {KEY("surface_tension", WaterSettings, surface_tension), TYPE_NUMBER, "0", 0, 1e4, "N/m", FIXED,
     "Clean water has 0.073, which matters below a centimetre or so.", NULL},
    {KEY("smagorinsky", WaterSettings, smagorinsky), TYPE_NUMBER, "0.12", 0, 1, "", LIVE,
     "The Smagorinsky constant, for the eddy viscosity that stands in for eddies smaller than a cell.", NULL},
    {KEY("lattice_speed", WaterSettings, lattice_speed), TYPE_NUMBER, "1/6", 0.005, 0.2, "", LIVE,
     "The cells that the fastest water may cross in a step. Less is more exact, and slower.", NULL},
    {KEY("compression", WaterSettings, compression), TYPE_NUMBER, "0.02", 0.0001, 0.1, "", LIVE,
     "How far the deepest water may be squeezed by its own weight. Less is stiffer, and slower.", NULL},
    {KEY("fall_limit", WaterSettings, fall_limit), TYPE_NUMBER, "auto", 0, FAR, "m", FIXED,
     "Where there is no wall below, water is gone this far under the domain. Auto is its longest side.", NULL},
    {KEY("levels", WaterSettings, levels), TYPE_INTEGER, "1", 1, 4, "", FIXED,
     "Deep water is solved on up to this many grids, each half as fine as the one before.", NULL},
    {KEY("memory", WaterSettings, memory), TYPE_NUMBER, "2000", 1, 1e7, "MB", FIXED,
     "The most memory that the water may take. The device's own limit holds too.", NULL},
    {KEY("colour", WaterSettings, colour), TYPE_SWITCH, "auto", 0, 0, "", FIXED,
     "Whether the water carries dye. Auto does if a fill or an emitter has some.", NULL},
    {KEY("fade", WaterSettings, fade), TYPE_NUMBER, "0", 0, 1e4, "1/s", LIVE, "How fast colour dies away.", NULL},
    {KEY("keep_level", WaterSettings, keep_level), TYPE_NUMBER, "none", 0.1, 1e6, "s", FIXED,
     "The surface sinks or rises until there is as much water as at the start, by two thirds of the way in this time. A sea keeps its own level.", NULL},
    {KEY("drop_speed", WaterSettings, drop_speed), TYPE_NUMBER, "auto", 0, FAST, "m/s", LIVE,
     "How fast a click throws its drop down. Auto lets it fall, from almost at rest.", NULL},
    {KEY("drop_radius", WaterSettings, drop_radius), TYPE_NUMBER, "auto", 1e-9, FAR, "m", LIVE,
     "The radius of the drop that a click adds. Auto is a sixteenth of the longest side.", NULL},
    {0},
};

static const Parameter spray_keys[] = {
    {KEY("thin_water", SpraySettings, thin_water), TYPE_SWITCH, "on", 0, 0, "", LIVE,
     "Whether water that is too thin for the cells flies on as drops. Without, it falls unseen.", NULL},
    {KEY("drops", SpraySettings, drops), TYPE_NUMBER, "0", 0, 100, "", LIVE,
     "How readily a turbulent surface sheds drops. 1 suits a breaking wave.", NULL},
    {KEY("foam", SpraySettings, foam), TYPE_NUMBER, "0", 0, 100, "", LIVE,
     "How readily a turbulent surface makes foam. Landing drops also leave some.", NULL},
    {KEY("calm", SpraySettings, calm), TYPE_NUMBER, "0.5", 0, 100, "", LIVE,
     "Eddies slower than this shed nothing, in units of the root of gravity times a cell.", NULL},
    {KEY("size", SpraySettings, size), TYPE_NUMBER, "0.15", 0.01, 0.4, "", LIVE, "The largest drop's radius, in cells.", NULL},
    {KEY("drag", SpraySettings, drag), TYPE_NUMBER, "1", 0, 1000, "", LIVE,
     "Multiplies the air's drag. At 1, drops fall as fast as rain does.", NULL},
    {KEY("wind", SpraySettings, wind), TYPE_VECTOR, "0 0 0", -FAST, FAST, "m/s", LIVE,
     "The air's velocity. It carries drops and mist, and drives foam along.", NULL},
    {KEY("lifetime", SpraySettings, lifetime), TYPE_NUMBER, "2.5", 0.01, 1e4, "s", LIVE, "How long foam lasts.", NULL},
    {KEY("count", SpraySettings, count), TYPE_INTEGER, "20000", 2, 16000000, "", FIXED,
     "The most drops and flecks of foam together. Neither takes more than three quarters.", NULL},
    {0},
};

static const Parameter orbit_keys[] = {
    {KEY("yaw", OrbitSettings, yaw), TYPE_NUMBER, "25", -1e6, 1e6, "°", LIVE, "How far the view is turned to the right of the front.", NULL},
    {KEY("pitch", OrbitSettings, pitch), TYPE_NUMBER, "24", -89, 89, "°", LIVE, "How far the view is raised above the horizontal.", NULL},
    {KEY("zoom", OrbitSettings, zoom), TYPE_NUMBER, "1", 0.02, 20, "", LIVE, "At 1 the whole domain is in view.", NULL},
    {KEY("lens", OrbitSettings, lens), TYPE_NUMBER, "32", 5, 100, "°", LIVE, "The angle of view, from bottom to top.", NULL},
    {KEY("turn", OrbitSettings, turn), TYPE_NUMBER, "0", -720, 720, "°/s", FIXED, "Adds to the yaw as time goes on.", NULL},
    {KEY("target", OrbitSettings, target), TYPE_VECTOR, "auto", -FAR, FAR, "m", LIVE,
     "The point looked at. Auto lies a little under the domain's centre.", NULL},
    {0},
};

static const Parameter stir_keys[] = {
    {KEY("radius", StirSettings, radius), TYPE_NUMBER, "0.05", 0.001, 1, "", LIVE,
     "The brush's reach, as a share of the domain's shortest side.", NULL},
    {KEY("force", StirSettings, force), TYPE_NUMBER, "1", 0, 20, "", LIVE, "The fluid's speed over the pointer's.", NULL},
    {KEY("dye", StirSettings, dye), TYPE_NUMBER, "1", 0, 100, "", LIVE,
     "The brightness of the colour left behind. 0 stirs only.", NULL},
    {KEY("palette", StirSettings, palette), TYPE_GRADIENT, "jewels", 0, 0, "", LIVE, "The colours that strokes take.", NULL},
    {KEY("streaks", StirSettings, streaks), TYPE_NUMBER, "0", 0, 1, "", LIVE,
     "How much the colour varies across a stroke, as from the hairs of a brush.", NULL},
    {KEY("heat", StirSettings, heat), TYPE_NUMBER, "0", -HOT, HOT, "K", LIVE,
     "The temperature left behind, above ambient. 0 leaves it alone.", NULL},
    {KEY("fuel", StirSettings, fuel), TYPE_NUMBER, "0", 0, 100, "", LIVE, "The fuel left behind. 0 leaves it alone.", NULL},
    {KEY("hover", StirSettings, hover), TYPE_SWITCH, "off", 0, 0, "", LIVE, "Whether a mouse stirs with no button held.", NULL},
    {KEY("tool", StirSettings, tool), TYPE_CHOICE, "stir", 0, 0, "", LIVE,
     "In 2D smoke, a visitor's strokes may instead paint obstacles, or erase those that were painted.",
     WORDS("stir", "wall", "erase")},
    {0},
};

static const Parameter idle_keys[] = {
    {KEY("brushes", IdleSettings, brushes), TYPE_INTEGER, "0", 0, 32, "", LIVE, "How many automatic brushes stir.", NULL},
    {KEY("delay", IdleSettings, delay), TYPE_NUMBER, "4", 0, 1e6, "s", LIVE,
     "How long they wait after a visitor's last stroke, or the camera's last picture.", NULL},
    {KEY("watch", IdleSettings, watch), TYPE_SWITCH, "off", 0, 0, "", LIVE,
     "Whether they also stir before a camera, while nobody moves in its picture.", NULL},
    {KEY("period", IdleSettings, period), TYPE_NUMBER, "3", 0.1, 1e4, "s", LIVE,
     "The time from one of a brush's strokes to its next.", NULL},
    {KEY("speed", IdleSettings, speed), TYPE_NUMBER, "1", 0.01, 20, "1/s", LIVE,
     "The brushes' speed, in shortest sides of the domain per second.", NULL},
    {0},
};

static const Parameter tracer_keys[] = {
    {KEY("count", TracerSettings, count), TYPE_INTEGER, "auto", 0, 4000000, "", FIXED,
     "Auto is 5000 if a layer shows them, else 0.", NULL},
    {KEY("lifetime", TracerSettings, lifetime), TYPE_NUMBER, "4", 0.05, 1e6, "s", LIVE,
     "After this long a tracer starts again somewhere else.", NULL},
    {0},
};

static const Parameter view_keys[] = {
    {KEY("fit", ViewSettings, fit), TYPE_CHOICE, "contain", 0, 0, "", LIVE,
     "How the domain fills a picture of another shape.", WORDS("contain", "cover", "stretch")},
    {KEY("background", ViewSettings, background), TYPE_COLOUR, "0 0 0", 0, 1000, "", LIVE, "The colour under all layers.", NULL},
    {KEY("obstacles", ViewSettings, obstacles), TYPE_COLOUR, "0.1 0.1 0.11", 0, 1000, "", LIVE, "The colour of obstacles.", NULL},
    {KEY("exposure", ViewSettings, exposure), TYPE_NUMBER, "1", 0, 1000, "", LIVE, "Multiplies the light.", NULL},
    {KEY("vividness", ViewSettings, vividness), TYPE_NUMBER, "0", 0, 0.95, "", LIVE,
     "The share of grey that is taken out of each colour, so that mixed inks stay clear.", NULL},
    {KEY("shading", ViewSettings, shading), TYPE_NUMBER, "0", 0, 4, "", LIVE,
     "Lights the colour as a relief, from the upper left.", NULL},
    {KEY("bloom", ViewSettings, bloom), TYPE_NUMBER, "0", 0, 10, "", LIVE, "The strength of the glow round bright parts.", NULL},
    {KEY("bloom_threshold", ViewSettings, bloom_threshold), TYPE_NUMBER, "0.5", 0, 1000, "", LIVE,
     "The brightness at which glow sets in.", NULL},
    {KEY("tone_map", ViewSettings, tone_map), TYPE_SWITCH, "off", 0, 0, "", LIVE,
     "Rolls bright light off toward white instead of clipping it.", NULL},
    {KEY("dither", ViewSettings, dither), TYPE_SWITCH, "on", 0, 0, "", LIVE, "Hides the bands of 8-bit colour.", NULL},
    {KEY("alpha", ViewSettings, alpha), TYPE_SWITCH, "auto", 0, 0, "", FIXED,
     "Records the background as transparent where the format can. Auto does so in `.mov` only.", NULL},
    {0},
};

static const Parameter layer_keys[] = {
    {KEY("show", Layer, show), TYPE_CHOICE, "auto", 0, 0, "", FIXED,
     "What the layer shows. Auto takes the layer's name if that is one of the values from dye to particles, else the "
     "picture if one is given, else dye.",
     (const char *const[]){EACH_SUBJECT(SUBJECT_WORD) NULL}},
    {KEY("blend", Layer, blend), TYPE_CHOICE, "auto", 0, 0, "", LIVE,
     "How it joins the layers before it. Absorb stains them, as dye does paper. Auto covers for camera, picture and portrait, "
     "and adds for the rest.", WORDS("add", "subtract", "cover", "absorb")},
    {KEY("strength", Layer, strength), TYPE_NUMBER, "1", 0, 1000, "", LIVE, "Multiplies the layer; for cover, its opacity.", NULL},
    {KEY("tint", Layer, tint), TYPE_COLOUR, "1 1 1", 0, 1000, "", LIVE, "Multiplies each channel.", NULL},
    {KEY("gradient", Layer, gradient), TYPE_GRADIENT, "auto", 0, 0, "", LIVE,
     "Colours a field. With auto, dye keeps its own colours; with a gradient, the mean of its channels is shown.",
     NULL},
    {KEY("range", Layer, range), TYPE_RANGE, "auto", -1e12, 1e12, "", LIVE,
     "The values at the gradient's ends, in the field's SI unit. Auto judges from the scene's speeds and heat.", NULL},
    {KEY("repeats", Layer, repeats), TYPE_NUMBER, "1", 1, 1000, "", LIVE,
     "Above 1, how often the gradient runs there and back over the range. It then goes on past both ends.", NULL},
    {KEY("contours", Layer, contours), TYPE_NUMBER, "0", 0, 1000, "", LIVE,
     "How many bright lines of equal value the range holds, in a layer with a gradient.", NULL},
    {KEY("picture", Layer, picture), TYPE_PATH, "none", 0, 0, "", FIXED, "Cropped to fill the domain.", NULL},
    {KEY("size", Layer, size), TYPE_NUMBER, "0.004", 0.0001, 0.1, "", LIVE,
     "A tracer's width, as a share of the domain's height.", NULL},
    {0},
};

const Parameter track_keys[] = {
    {KEY("parameter", Track, parameter), TYPE_TEXT, "", 0, ADDRESS_SIZE, "", LIVE,
     "A live parameter, named as after `--set`. The default is this section's name.", NULL},
    {KEY("keys", Track, keys), TYPE_TEXT, "", 0, KEYS_SIZE, "", LIVE,
     "Each key is a simulated time, a colon and a value. Up to 128 keys are separated by bars.", NULL},
    {KEY("easing", Track, easing), TYPE_CHOICE, "smooth", 0, 0, "", LIVE,
     "How one key passes into the next. In starts slowly, out ends slowly, and smooth does both.",
     WORDS("linear", "smooth", "in", "out", "hold")},
    {KEY("loop", Track, loop), TYPE_CHOICE, "once", 0, 0, "", LIVE,
     "After the last key: stay there, start again from 0 s, or run back and forth.", WORDS("once", "repeat", "bounce")},
    {0},
};

#define SINGLE(field) offsetof(Scene, field), 0, 0, 0, false
#define ARRAY(field, count, Member, most) offsetof(Scene, field), offsetof(Scene, count), sizeof(Member), most, false
#define LIST(field, count, Member, most) offsetof(Scene, field), offsetof(Scene, count), sizeof(Member), most, true
#define PARTS(field) offsetof(Scene, field) + offsetof(Parts, at), offsetof(Scene, field), sizeof(Part), MAX_PARTS, true

const Section sections[] = {
    {"domain", ALL_SOLVERS, "The space that the fluid fills.", domain_keys, SINGLE(domain)},
    {"wall", ALL_SOLVERS, "One side of the domain: left, right, bottom, top, back or front.", wall_keys,
     ARRAY(walls, wall_count, Wall, MAX_WALLS)},
    {"smoke", SOLVER_SMOKE, "The grid solver, for ink, smoke and fire.", smoke_keys, SINGLE(smoke)},
    {"fire", SOLVER_SMOKE, "How fuel burns. It acts once a fill, an emitter or a stroke has brought some.", fire_keys, SINGLE(fire)},
    {"levelset", SOLVER_LEVELSET, "A liquid on the grid solver, whose surface is a level set.", levelset_keys, SINGLE(smoke)},
    {"water", SOLVER_WATER, "The lattice Boltzmann solver, for water with a free surface.", water_keys, SINGLE(water)},
    {"spray", SOLVER_WATER, "Drops and foam.", spray_keys, SINGLE(spray)},
    {"sea", SOLVER_WATER, "Shallow water on a height field: alone, or round the domain's 3D water.", sea_keys,
     ARRAY(seas, sea_count, SeaSettings, 1)},
    {"fill", ALL_SOLVERS, "Sets values inside its shape once, at the start. For water, it fills the shape.", fill_keys, PARTS(fills)},
    {"emitter", ALL_SOLVERS, "Holds values inside its shape. For water, it keeps the shape full.", emitter_keys, PARTS(emitters)},
    {"sink", ALL_SOLVERS, "Takes away the water inside its shape, or smoke's colour and heat.", sink_keys, PARTS(sinks)},
    {"pump", LIQUID_SOLVERS, "Drives the water inside its shape, and adds none.", pump_keys, PARTS(pumps)},
    {"obstacle", ALL_SOLVERS, "A solid that the fluid flows round.", obstacle_keys, PARTS(obstacles)},
    {"control", ALL_SOLVERS, "Draws the fluid into a shape, along a path, or after another run.", control_keys,
     LIST(controls, control_count, ControlSettings, MAX_CONTROLS)},
    {"stir", ALL_SOLVERS, "What a mouse, a finger or an idle brush does.", stir_keys, SINGLE(stir)},
    {"idle", ALL_SOLVERS, "Stirring while nobody plays.", idle_keys, SINGLE(idle)},
    {"camera", ALL_SOLVERS, "What a camera or a video does.", camera_keys, SINGLE(camera)},
    {"tracers", ALL_SOLVERS, "Weightless points that follow the flow.", tracer_keys, SINGLE(tracers)},
    {"particles", ALL_SOLVERS, "A cloud of particles. A shape, if it has one, is their home.", particle_keys,
     LIST(clouds, cloud_count, CloudSettings, MAX_CLOUDS)},
    {"view", ALL_SOLVERS, "How the layers become a picture.", view_keys, SINGLE(view)},
    {"orbit", LIQUID_SOLVERS | ANY_IN_3D, "From where a 3D scene is seen.", orbit_keys, SINGLE(orbit)},
    {"look", LIQUID_SOLVERS | ANY_IN_3D, "How liquids, 3D smoke and their surroundings are drawn.", look_keys, SINGLE(look)},
    {"layer", ALL_SOLVERS, "Layers are blended in the order of the file; with any fluid but 2D smoke, pictures lie behind it and particles in front. A scene with none shows its dye.", layer_keys,
     LIST(layers, layer_count, Layer, MAX_LAYERS)},
    {"keyframes", ALL_SOLVERS, "Changes one live parameter as time goes on.", track_keys,
     LIST(tracks, track_count, Track, MAX_TRACKS)},
    {"drive", ALL_SOLVERS, "Makes one live parameter follow sound, MIDI or the camera's visitors, once there is such a signal.", drive_keys,
     LIST(drives, drive_count, Drive, MAX_TRACKS)},
    {0},
};
// clang-format on
