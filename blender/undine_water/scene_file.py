"""From Blender's objects to a scene of Undine's: in metres, with y up, from the domain's low corner."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

import bpy
from mathutils import Matrix, Vector

from .settings import UserError
from .tracks import Track

SECTIONS = {"FLUID": "fill", "OBSTACLE": "obstacle", "INFLOW": "emitter", "OUTFLOW": "sink", "CONTROL": "control"}
Z_UP_TO_Y_UP = Matrix(((1, 0, 0, 0), (0, 0, 1, 0), (0, -1, 0, 0), (0, 0, 0, 1)))


@dataclass(frozen=True)
class Stage:
    path: Path
    to_undine: Matrix
    longest_side: float
    first_frame: int
    frames: int
    fps: float


def numbers(values: Iterable[float]) -> str:
    return " ".join(f"{value + 0:.7g}" for value in values)


def frame_domain(scene: bpy.types.Scene, domain: bpy.types.Object) -> tuple[Matrix, Vector]:
    metres = scene.unit_settings.scale_length if scene.unit_settings.system != "NONE" else 1
    turn = Matrix.Scale(metres, 4) @ Z_UP_TO_Y_UP
    corners = [turn @ domain.matrix_world @ Vector(corner) for corner in domain.bound_box]
    low = Vector([min(axis) for axis in zip(*corners, strict=True)])
    size = Vector([max(axis) for axis in zip(*corners, strict=True)]) - low
    if min(size) <= 0:
        raise UserError(f"The domain {domain.name} is flat; a cube makes a good one")
    return Matrix.Translation(-low) @ turn, size


def part_lines(source: bpy.types.Object, name: str, stage: Stage, speed: float) -> list[str]:
    own = source.undine
    lines = [f"\n[{SECTIONS[own.role]} {name}] ; {' '.join(source.name.split())}", f"mesh = {name}.umesh"]
    if own.role in ("FLUID", "INFLOW"):
        lines.append(f"velocity = {numbers(stage.to_undine.to_3x3() @ Vector(own.velocity))}")
    if own.role in ("INFLOW", "OUTFLOW", "CONTROL"):
        for key, frame in (("start", own.first_frame), ("stop", own.last_frame)):
            lines.append(f"{key} = {max(frame - stage.first_frame, 0) * speed / stage.fps:.7g}")
    if own.role == "OBSTACLE":
        lines.append(f"slip = {own.slip:.7g}")
    if own.role == "CONTROL":
        lines.append(f"attraction = {own.attraction:.7g}")
    return lines


def follow(context: bpy.types.Context, tracks: list[Track], stage: Stage, samples: int) -> None:
    for sample in range(stage.frames * samples + 1):
        context.scene.frame_set(stage.first_frame + sample // samples, subframe=sample % samples / samples)
        graph = context.evaluated_depsgraph_get()
        for track in tracks:
            if sample == 0 or track.source.undine.role != "FLUID":
                track.sample(graph, stage.to_undine)


def write(context: bpy.types.Context, domain: bpy.types.Object, folder: Path) -> Stage:
    scene, own = context.scene, domain.undine
    sources = sorted((each for each in scene.objects if each.undine.role in SECTIONS), key=lambda each: each.name)
    if not any(each.undine.role in ("FLUID", "INFLOW") for each in sources):
        raise UserError("There is no water: give an object the role Fluid or Inflow")
    tracks = [Track(each) for each in sources]
    shown_frame = scene.frame_current
    try:
        scene.frame_set(scene.frame_start)
        to_undine, size = frame_domain(scene, domain)
        fps = scene.render.fps / scene.render.fps_base
        stage = Stage(
            folder / "scene.ini", to_undine, max(size), scene.frame_start, scene.frame_end - scene.frame_start, fps
        )
        follow(context, tracks, stage, own.samples)
    finally:
        scene.frame_set(shown_frame)

    gravity = to_undine.to_3x3() @ Vector(scene.gravity) * scene.use_gravity
    lines = ["[domain]", f"size = {numbers(size)}", f"cells = {own.cells}", f"walls = {own.walls}"]
    lines += [f"gravity = {numbers(gravity)}", f"time_scale = {own.speed:.7g}"]
    lines += ["\n[water]", f"viscosity = {own.viscosity * 1e-6:.7g}"]
    if own.spray:
        lines += ["\n[spray]", "drops = 1", "foam = 1"]
    folder.mkdir(parents=True, exist_ok=True)
    for number, track in enumerate(tracks, 1):
        track.write(folder / f"object{number}.umesh", fps * own.samples / own.speed)
        lines += part_lines(track.source, f"object{number}", stage, own.speed)
    stage.path.write_text("\n".join(lines) + "\n", encoding="utf-8")
    return stage
