"""Shows a bake: the preview in the viewport, and the full mesh with its velocities in a render."""

from pathlib import Path

import bpy
import numpy as np
from bpy.app.handlers import persistent
from numpy.typing import NDArray

from .scene_file import Stage
from .settings import UserError, folder_of

NAMES = {"preview": "Preview", "surface": "Water", "drops": "Drops", "foam": "Foam"}
rendering: set[str] = set()


def read_ply(path: Path) -> tuple[NDArray[np.void], NDArray[np.int32]]:
    """Only as Undine writes it."""
    head, body = path.read_bytes().split(b"end_header\n", 1)
    lines = [line.split() for line in head.decode().splitlines()]
    count = next(int(line[2]) for line in lines if line[:2] == ["element", "vertex"])
    kinds = {"float": "<f4", "uchar": "u1"}
    layout = np.dtype([(line[2], kinds[line[1]]) for line in lines if line[0] == "property" and line[1] in kinds])
    faces = np.frombuffer(body[count * layout.itemsize :], np.dtype([("count", "u1"), ("corners", "<i4", 3)]))
    return np.frombuffer(body, layout, count), faces["corners"].ravel()


def fill(mesh: bpy.types.Mesh, path: Path) -> None:
    vertices, corners = read_ply(path)
    names = vertices.dtype.names or ()

    def columns(*wanted: str) -> NDArray[np.float32]:
        return np.column_stack([vertices[name] for name in wanted]).ravel()

    mesh.vertices.add(len(vertices))
    mesh.vertices.foreach_set("co", columns("x", "y", "z"))
    mesh.loops.add(len(corners))
    mesh.loops.foreach_set("vertex_index", corners)
    mesh.polygons.add(len(corners) // 3)
    mesh.polygons.foreach_set("loop_start", np.arange(0, len(corners), 3, dtype=np.int32))
    if bpy.app.version < (3, 6):
        mesh.polygons.foreach_set("loop_total", np.full(len(corners) // 3, 3, np.int32))
    mesh.polygons.foreach_set("use_smooth", np.ones(len(corners) // 3, bool))
    if "vx" in names and len(vertices):
        mesh.attributes.new("velocity", "FLOAT_VECTOR", "POINT").data.foreach_set("vector", columns("vx", "vy", "vz"))
    if "radius" in names and len(vertices):
        mesh.attributes.new("radius", "FLOAT", "POINT").data.foreach_set("value", columns("radius"))
    mesh.update(calc_edges=True)
    if corners.size:
        keep_edges_sharp(mesh)


def keep_edges_sharp(mesh: bpy.types.Mesh) -> None:
    """Where the surface meets a wall."""
    if hasattr(mesh, "set_sharp_from_angle"):
        mesh.set_sharp_from_angle(angle=1.0)
    else:
        mesh.use_auto_smooth, mesh.auto_smooth_angle = True, 1.0


def refresh(scene: bpy.types.Scene) -> None:
    for shown in scene.objects:
        own = shown.undine
        if not own.series or (own.series == "preview" and scene.name in rendering):
            continue
        shown.data.clear_geometry()
        if own.series == "surface" and scene.name not in rendering:
            continue
        try:
            fill(shown.data, folder_of(own) / "frames" / f"{own.series}_{scene.frame_current - own.first_frame:04}.ply")
        except (FileNotFoundError, UserError):
            continue  # not baked, or not yet


@persistent
def on_frame(scene: bpy.types.Scene, _graph: object = None) -> None:
    # Motion blur visits the times between frames, which the velocities serve.
    if scene.frame_subframe == 0:
        refresh(scene)


@persistent
def on_render(scene: bpy.types.Scene, _graph: object = None) -> None:
    rendering.add(scene.name)
    refresh(scene)


@persistent
def after_render(scene: bpy.types.Scene, _graph: object = None) -> None:
    rendering.discard(scene.name)
    refresh(scene)


HANDLERS = (
    (bpy.app.handlers.frame_change_pre, on_frame),
    (bpy.app.handlers.render_init, on_render),
    (bpy.app.handlers.render_complete, after_render),
    (bpy.app.handlers.render_cancel, after_render),
)


def material(is_clear: bool) -> bpy.types.Material:
    name = "Undine Water" if is_clear else "Undine Foam"
    if name not in bpy.data.materials:
        made = bpy.data.materials.new(name)
        made.use_nodes = True
        made.diffuse_color = (0.3, 0.6, 0.9, 1) if is_clear else (1, 1, 1, 1)
        inputs = next(node for node in made.node_tree.nodes if node.type == "BSDF_PRINCIPLED").inputs
        inputs["Base Color"].default_value = (0.85, 0.95, 1, 1)
        inputs["Roughness"].default_value = 0 if is_clear else 0.6
        inputs["IOR"].default_value = 1.333
        inputs["Transmission" if "Transmission" in inputs else "Transmission Weight"].default_value = is_clear
    return bpy.data.materials[name]


def draw_as_points(shown: bpy.types.Object) -> None:
    tree = bpy.data.node_groups.new(shown.name, "GeometryNodeTree")
    for way, old_sockets in (("INPUT", "inputs"), ("OUTPUT", "outputs")):
        if hasattr(tree, "interface"):
            tree.interface.new_socket("Geometry", in_out=way, socket_type="NodeSocketGeometry")
        else:
            getattr(tree, old_sockets).new("NodeSocketGeometry", "Geometry")
    kinds = ("NodeGroupInput", "GeometryNodeMeshToPoints", "GeometryNodeSetMaterial", "NodeGroupOutput")
    chain = [tree.nodes.new(kind) for kind in kinds]
    for place, node in enumerate(chain[1:], 1):
        node.location.x = 200 * place
        tree.links.new(chain[place - 1].outputs[0], node.inputs[0])
    tree.links.new(tree.nodes.new("GeometryNodeInputRadius").outputs[0], chain[1].inputs["Radius"])
    chain[2].inputs["Material"].default_value = shown.data.materials[0]
    shown.modifiers.new("Points", "NODES").node_group = tree


def show(scene: bpy.types.Scene, domain: bpy.types.Object, stage: Stage) -> None:
    """Makes the objects that show the bake, or points those that exist at it."""
    for series in list(NAMES)[: 4 if domain.undine.spray else 2]:
        shown = next((each for each in scene.objects if each.undine.series == series), None)
        if not shown:
            name = f"Undine {NAMES[series]}"
            shown = bpy.data.objects.new(name, bpy.data.meshes.new(name))
            scene.collection.objects.link(shown)
            shown.undine.series = series
            shown.hide_render = series == "preview"
            shown.data.materials.append(material(series != "foam"))
            if series in ("drops", "foam"):
                draw_as_points(shown)
        shown.matrix_world = stage.to_undine.inverted()
        shown.undine.folder = domain.undine.folder
        shown.undine.first_frame = stage.first_frame
    # The meshes change while a render runs, which is safe only if the window leaves them alone.
    scene.render.use_lock_interface = True
