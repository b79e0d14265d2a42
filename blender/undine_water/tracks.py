"""An object's triangles through time, as a .umesh file."""

import struct
from pathlib import Path

import bpy
import numpy as np
from mathutils import Matrix
from numpy.typing import NDArray

from .settings import UserError


class Track:
    def __init__(self, source: bpy.types.Object) -> None:
        self.source = source
        self.triangles: NDArray[np.int32] = np.empty(0, np.int32)
        self.shapes: list[NDArray[np.float32]] = []
        self.poses: list[NDArray[np.float32]] = []

    def sample(self, graph: bpy.types.Depsgraph, to_undine: Matrix) -> None:
        evaluated = self.source.evaluated_get(graph)
        mesh = evaluated.to_mesh()
        places = np.empty(3 * len(mesh.vertices) if mesh else 0, np.float32)
        if mesh:
            mesh.vertices.foreach_get("co", places)
        if mesh and not self.shapes:
            mesh.calc_loop_triangles()
            self.triangles = np.empty(3 * len(mesh.loop_triangles), np.int32)
            mesh.loop_triangles.foreach_get("vertices", self.triangles)
        evaluated.to_mesh_clear()
        if not self.triangles.size:
            raise UserError(f"{self.source.name} has no faces")
        if self.shapes and places.size != self.shapes[0].size:
            raise UserError(f"{self.source.name} gains or loses vertices at frame {graph.scene.frame_current}")
        # Sharing one array keeps a rigid object small.
        self.shapes.append(self.shapes[0] if self.shapes and np.array_equal(places, self.shapes[0]) else places)
        self.poses.append(np.array(to_undine @ evaluated.matrix_world, np.float32)[:3])

    def write(self, path: Path, fps: float) -> None:
        shapes = self.shapes[:1] if all(shape is self.shapes[0] for shape in self.shapes) else self.shapes
        poses = self.poses[:1] if all(np.array_equal(pose, self.poses[0]) for pose in self.poses) else self.poses
        counts = (shapes[0].size // 3, self.triangles.size // 3, len(shapes), len(poses))
        with path.open("wb") as file:
            file.write(struct.pack("<12sI4id", b"UNDINE MESH", 1, *counts, fps))
            for array in (self.triangles, *shapes, *poses):
                file.write(array.tobytes())
