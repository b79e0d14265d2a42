"""Runs in Blender, and exports scenes into the current folder for test_formats.c.

Beside each file goes NAME.points, with lines of "seconds x y z": where Blender has the vertices, with y up.
"""

import random
from pathlib import Path

import bpy

FPS, LAST_FRAME = 30, 30
rng = random.Random(18)


def vector(low: float, high: float) -> list[float]:
    return [rng.uniform(low, high) for _ in range(3)]


def start_scene() -> bpy.types.Object:
    """Returns a crooked box, which no turn or mirroring maps onto itself."""
    bpy.ops.wm.read_factory_settings(use_empty=True)
    scene = bpy.context.scene
    scene.render.fps, scene.frame_start, scene.frame_end = FPS, 0, LAST_FRAME
    bpy.ops.mesh.primitive_cube_add(size=1)
    box = bpy.context.object
    for vertex in box.data.vertices:
        vertex.co = [at + by for at, by in zip(vertex.co, vector(-0.15, 0.15), strict=True)]
    box.location, box.rotation_euler, box.scale = vector(-1, 1), vector(-1, 1), vector(0.5, 1.5)
    return box


def write_points(name: str, frames: list[int]) -> None:
    lines = []
    for frame in frames:
        bpy.context.scene.frame_set(frame)
        for shown in bpy.context.evaluated_depsgraph_get().objects:
            for vertex in shown.data.vertices if shown.type == "MESH" else []:
                x, y, z = shown.matrix_world @ vertex.co
                lines.append(f"{frame / FPS} {x} {z} {-y}\n")
    Path(f"{name}.points").write_text("".join(lines))
    bpy.context.scene.frame_set(0)


def export(name: str) -> None:
    bpy.ops.export_scene.gltf(filepath=f"{name}.glb", export_nla_strips=False)
    bpy.ops.export_scene.fbx(
        filepath=f"{name}.fbx",
        bake_anim_use_all_actions=False,
        bake_anim_use_nla_strips=False,
        bake_anim_simplify_factor=0,
    )


def copies() -> None:
    """Their scales are even, since gltfpack 0.18 misplaces instances that are not."""
    box = start_scene()
    box.scale = (1, 1, 1)
    for i in range(1, 6):
        copy = box.copy()
        bpy.context.scene.collection.objects.link(copy)
        copy.location, copy.rotation_euler = (4 * i, *vector(-2, 2)[1:]), vector(-3, 3)
        copy.scale *= (-1) ** i * rng.uniform(0.7, 1.3)
    write_points("copies", [0])
    export("copies")
    bpy.ops.export_scene.gltf(filepath=str(Path.cwd() / "copies apart.gltf"), export_format="GLTF_SEPARATE")
    bpy.ops.export_scene.fbx(
        filepath="copies-z-up.fbx", axis_up="Z", axis_forward="Y", apply_scale_options="FBX_SCALE_ALL"
    )
    bpy.ops.export_scene.fbx(filepath="copies-x-up.fbx", axis_up="X", axis_forward="-Z")
    bpy.ops.wm.collada_export(filepath="copies.dae")


def moving() -> None:
    box = start_scene()
    for frame in (0, 15, LAST_FRAME):
        box.location, box.rotation_euler = vector(-1, 1), vector(-1, 1)
        box.keyframe_insert("location", frame=frame)
        box.keyframe_insert("rotation_euler", frame=frame)
    write_points("moving", [0, 7, 22])
    export("moving")
    bpy.ops.wm.collada_export(filepath="moving.dae")


def morphing() -> None:
    """Two shape keys, on a box that a bone then bends."""
    box = start_scene()
    box.shape_key_add()
    for weights in ((0.3, 1, 0), (0, 0.8, 0.6)):
        key = box.shape_key_add(from_mix=False)
        for point in key.data[:5]:
            point.co = [at + by for at, by in zip(point.co, vector(-0.2, 0.2), strict=True)]
        for frame, key.value in zip((0, 15, LAST_FRAME), weights, strict=True):
            key.keyframe_insert("value", frame=frame)
    write_points("morphing", [0, 7, 22])
    export("morphing")

    bpy.ops.object.armature_add()
    rig = bpy.context.object
    bpy.ops.object.mode_set(mode="EDIT")
    rig.data.edit_bones.new("Still").tail = (0, 1, 0)
    bpy.ops.object.mode_set(mode="OBJECT")
    box.parent = box.modifiers.new("skin", "ARMATURE").object = rig
    box.vertex_groups.new(name="Bone").add([0, 1, 2, 3], 1, "REPLACE")
    box.vertex_groups.new(name="Still").add([4, 5, 6, 7], 1, "REPLACE")
    for frame in (0, LAST_FRAME):
        rig.pose.bones["Bone"].rotation_quaternion = (1, *vector(-0.2, 0.2))
        rig.pose.bones["Bone"].keyframe_insert("rotation_quaternion", frame=frame)
    write_points("skinned", [0, 7, 22])
    export("skinned")


def faceless() -> None:
    box = start_scene()
    box.data.clear_geometry()
    box.data.from_pydata([vector(0, 1) for _ in range(3)], [(0, 1), (1, 2)], [])
    bpy.ops.export_scene.gltf(filepath="wire.glb", use_mesh_edges=True)
    bpy.ops.export_scene.fbx(filepath="wire.fbx")
    bpy.ops.wm.collada_export(filepath="wire.dae")
    bpy.ops.wm.obj_export(filepath="wire.obj")
    bpy.ops.export_mesh.stl(filepath="wire.stl")
    bpy.ops.export_mesh.ply(filepath="wire.ply")


for make in (copies, moving, morphing, faceless):
    make()
