"""Fills a glass through the add-on, as an animator would, and renders it. Run it in Blender, or in Python with bpy.

The last argument is a folder for the bake and the pictures.
"""

import csv
import subprocess
import sys
import time
from pathlib import Path

import bpy
import numpy as np

sys.dont_write_bytecode = True
sys.path.insert(0, str(Path(__file__).parents[2] / "blender"))
import undine_water  # noqa: E402
from undine_water import cache, jobs, operators, scene_file  # noqa: E402

out = Path(sys.argv[-1]).resolve()
is_fine = "--fine" in sys.argv
bpy.ops.wm.read_factory_settings(use_empty=True)
undine_water.register()
scene = bpy.context.scene
scene.frame_start, scene.frame_end = 5, 25
scene.unit_settings.scale_length = 0.1  # so the glass is 20 cm tall
scene.gravity = (0, 0, -98.1)


def add(role, kind, location, **shape):
    getattr(bpy.ops.mesh, f"primitive_{kind}_add")(location=location, **shape)
    bpy.context.object.undine.role = role
    return bpy.context.object


def refusal():
    try:
        bpy.ops.undine.bake()
    except RuntimeError as error:
        return str(error)
    return ""


def values(shown, name):
    mesh = shown.data
    numbers = np.empty(3 * len(mesh.vertices), np.float32)
    mesh.attributes[name].data.foreach_get("vector", numbers) if name else mesh.vertices.foreach_get("co", numbers)
    matrix = np.array(shown.matrix_world)
    return numbers.reshape(-1, 3) @ matrix[:3, :3].T + (0 if name else matrix[:3, 3])


def render(name):
    scene.render.filepath = str(out / name)
    bpy.ops.render.render(write_still=True)
    return np.array(bpy.data.images.load(scene.render.filepath).pixels)


assert "role Domain" in refusal()
domain = add("DOMAIN", "cube", (3, 5, 1.5))
domain.scale = (1.1, 1.1, 1.7)
domain.undine.cells, domain.undine.walls, domain.undine.spray = 96 if is_fine else 48, "open", True
assert "Save the file" in refusal()
domain.undine.folder = str(out / 'мой "кэш"; 1')
assert "no water" in refusal()

glass = add("OBSTACLE", "cone", (3, 5, 1), radius1=0.65, radius2=0.85, depth=2, end_fill_type="NGON", vertices=48)
glass.name = 'стакан ]; "1"'
bpy.ops.object.mode_set(mode="EDIT")
bpy.ops.mesh.select_all(action="DESELECT")
bpy.ops.object.mode_set(mode="OBJECT")
max(glass.data.polygons, key=lambda face: face.center.z).select = True
bpy.ops.object.mode_set(mode="EDIT")
bpy.ops.mesh.delete(type="ONLY_FACE")
bpy.ops.object.mode_set(mode="OBJECT")
glass.modifiers.new("Wall", "SOLIDIFY").thickness = 0.06
tap = add("INFLOW", "uv_sphere", (2.6, 5, 2.9), radius=0.2)
tap.undine.velocity = (0, 0, -10)
for frame, x in ((5, 2.6), (25, 3.3)):
    tap.location.x = x
    tap.keyframe_insert("location", frame=frame)
berry = add("OBSTACLE", "ico_sphere", (3, 5.2, 0.4), radius=0.12)
berry.shape_key_add()
swollen = berry.shape_key_add()
for point in swollen.data:
    point.co *= 2
for frame, value in ((5, 0), (25, 1)):
    swollen.value = value
    swollen.keyframe_insert("value", frame=frame)
add("OUTFLOW", "cube", (2, 4, 0), size=0.2)
add("CONTROL", "cube", (3, 5, 0.4), size=0.3).undine.first_frame = 24

bpy.ops.undine.estimate()
estimate = domain.undine.status
print(estimate)

# As from the window: started, cancelled, and then resumed.
stage = scene_file.write(bpy.context, domain, Path(domain.undine.folder))
job = operators.Bake.start(type("Call", (), {"resume": False}), domain, stage)
jobs.follow(job)
while len(job.rows()) < 3 and jobs.watch():
    time.sleep(0.01)
assert not bpy.ops.undine.bake.poll() and "of 21" in job.status(), job.status()
bpy.ops.undine.cancel()
while jobs.watch():
    time.sleep(0.01)
assert domain.undine.status.startswith("Cancelled"), domain.undine.status
bpy.ops.undine.bake(resume=True)
print(domain.undine.status)
assert domain.undine.status.startswith("Baked 21 frames")
assert 0.4 < float(estimate.split()[1]) / float(domain.undine.status.split()[3]) < 2.5

water, preview = bpy.data.objects["Undine Water"], bpy.data.objects["Undine Preview"]
rows = list(csv.DictReader((job.out / "stats.csv").read_text().splitlines()))
assert float(rows[-1]["mass_left"]) < 0.1 * float(rows[-1]["mass_entered"])
cache.on_render(scene)
for frame in range(6, 26):
    scene.frame_set(frame)
    places, velocities = values(water, ""), values(water, "velocity")
    assert f"element vertex {len(places)}\n".encode() in (job.out / f"surface_{frame - 5:04}.ply").read_bytes()
    at_tap = places[:, 2] > 2.9
    # By area, since a stray drop has many vertices.
    corners = places[np.array([face.vertices for face in water.data.polygons])]
    corners = corners[corners[:, :, 2].min(axis=1) > 2.9]
    areas = np.linalg.norm(np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]), axis=1)
    assert np.allclose(np.average(corners.mean(axis=1), axis=0, weights=areas)[:2], tap.location[:2], atol=0.1)
    assert np.allclose(np.median(velocities[at_tap], axis=0), (0, 0, -10), atol=2.5)
assert -0.05 < np.quantile(places[:, 2], 0.01) < 0.3
full_count = len(places)
cache.after_render(scene)
assert len(water.data.vertices) == 0 and 0 < len(preview.data.vertices) < full_count / 2

glass.data.materials.append(cache.material(True))
for face in glass.data.polygons:
    face.use_smooth = len(face.vertices) == 4
glass.modifiers.new("Rim", "EDGE_SPLIT")
add("NONE", "plane", (3, 5, -0.01), size=60).data.materials.append(bpy.data.materials.new("Table"))
nodes = bpy.data.materials["Table"]
nodes.use_nodes = True
checks = nodes.node_tree.nodes.new("ShaderNodeTexChecker")
checks.inputs["Scale"].default_value = 60
nodes.node_tree.links.new(checks.outputs[0], nodes.node_tree.nodes["Principled BSDF"].inputs[0])
bpy.ops.object.camera_add(location=(3, -1.5, 3.3), rotation=(1.27, 0, 0))
scene.camera = bpy.context.object
scene.camera.data.lens = 65
scene.world = bpy.data.worlds.new("Sky")
scene.world.use_nodes = True
scene.world.node_tree.nodes["Background"].inputs[0].default_value = (0.8, 0.9, 1, 1)
scene.render.engine = "CYCLES"
scene.cycles.samples, scene.cycles.use_denoising = 64 if is_fine else 4, False
scene.cycles.max_bounces = scene.cycles.transmission_bounces = 24
scene.render.resolution_x = scene.render.resolution_y = 480 if is_fine else 96
scene.render.use_motion_blur = True
scene.frame_set(22)
for still in (tap, berry):
    still.hide_render = True
blurred = render("blurred.png")
scene.render.motion_blur_shutter = 0.01
assert abs(blurred - render("sharp.png")).mean() > 1e-3
undine_water.unregister()

if bpy.app.build_options.usd:
    bake = ["undine", "bake", "dam", "--set", "domain.cells=32", "--seconds", "0.25", "--fps", "24", "--overwrite"]
    for kind in ("usd", "ply"):
        subprocess.run([*bake, "--mesh", kind, "-o", out / kind], check=True)
    bpy.ops.wm.read_factory_settings(use_empty=True)
    bpy.ops.wm.usd_import(filepath=str(out / "usd" / "surface.usda"))
    for frame in range(7):
        bpy.context.scene.frame_set(frame)
        imported = bpy.data.objects["water"].evaluated_get(bpy.context.evaluated_depsgraph_get())
        vertices, _ = cache.read_ply(out / "ply" / f"surface_{frame:04}.ply")
        assert np.allclose(values(imported, "")[:, 2], vertices["y"], atol=1e-5)
        assert np.allclose(values(imported, "velocity")[:, 2], vertices["vy"], atol=1e-3)
print("the glass is full")
