"""Writes, for test_formats.c, what the formats allow and no exporter at hand makes. All go into the current folder.

Beside each file goes NAME.points, with lines of "seconds x y z": where the specification puts the vertices.
"""

import base64
import json
import struct
import zipfile
from pathlib import Path
from typing import Any

CORNERS = [(0, 0, 0), (1, 0, 0), (0, 1, 0), (0, 0, 1)]
FACES = [(0, 2, 1), (0, 1, 3), (0, 3, 2), (1, 2, 3)]
COMPONENT_TYPES = {"b": 5120, "B": 5121, "h": 5122, "H": 5123, "f": 5126}
Point = tuple[float, ...]


def write_points(name: str, poses: dict[float, list[Point]]) -> None:
    Path(f"{name}.points").write_text("".join(f"{t} {x} {y} {z}\n" for t in poses for x, y, z in poses[t]))


class Gltf:
    """A tetrahedron, whose last corner a sparse morph target moves by 1 along z."""

    def __init__(self, code: str = "f", unit: float = 1) -> None:
        self.data = b""
        self.root: dict[str, Any] = {"asset": {"version": "2.0"}, "bufferViews": [], "accessors": []}
        position = self.accessor(code, "VEC3", [unit * at for corner in CORNERS for at in corner], 4)
        self.root["accessors"][position]["normalized"] = code != "f"
        indices = self.accessor("B", "SCALAR", [at for face in FACES for at in face], 12)
        sparse = {
            "count": 1,
            "indices": {"bufferView": self.view("B", [3]), "componentType": COMPONENT_TYPES["B"]},
            "values": {"bufferView": self.view("f", [0, 0, 1])},
        }
        self.root["accessors"].append({"componentType": 5126, "type": "VEC3", "count": 4, "sparse": sparse})
        primitive = {"attributes": {"POSITION": position}, "indices": indices, "targets": [{"POSITION": 2}]}
        self.root["meshes"] = [{"primitives": [primitive]}]

    def view(self, code: str, numbers: list[float]) -> int:
        packed = struct.pack(f"<{len(numbers)}{code}", *numbers)
        self.root["bufferViews"].append({"buffer": 0, "byteOffset": len(self.data), "byteLength": len(packed)})
        self.data += packed + bytes(-len(packed) % 4)
        return len(self.root["bufferViews"]) - 1

    def accessor(self, code: str, kind: str, numbers: list[float], count: int) -> int:
        view = self.view(code, numbers)
        self.root["accessors"].append(
            {"bufferView": view, "componentType": COMPONENT_TYPES[code], "type": kind, "count": count}
        )
        return len(self.root["accessors"]) - 1

    def animate(self, path: str, interpolation: str, times: list[float], values: list[float]) -> None:
        kind, width = ("SCALAR", 1) if path == "weights" else ("VEC3", 3)
        sampler = {
            "input": self.accessor("f", "SCALAR", times, len(times)),
            "output": self.accessor("f", kind, values, len(values) // width),
            "interpolation": interpolation,
        }
        self.root["animations"] = [
            {"samplers": [sampler], "channels": [{"sampler": 0, "target": {"node": 0, "path": path}}]}
        ]

    def write(self, name: str, nodes: list[dict[str, Any]], required: str = "") -> None:
        uri = "data:application/octet-stream;base64," + base64.b64encode(self.data).decode()
        self.root["buffers"] = [{"byteLength": len(self.data), "uri": uri}]
        self.root["nodes"] = [{"name": "same", "mesh": 0, **node} for node in nodes]
        self.root["scenes"] = [{"nodes": list(range(len(nodes)))}]
        self.root["extensionsRequired"] = self.root["extensionsUsed"] = required.split()
        Path(f"{name}.gltf").write_text(json.dumps(self.root))


def tetrahedron(weight: float = 0, along_x: float = 0) -> list[Point]:
    return [(x + along_x, y, z * (1 + weight)) for x, y, z in CORNERS]


def write_gltf() -> None:
    for code, largest in {"b": 127, "B": 255, "h": 32767, "H": 65535}.items():
        Gltf(code, largest).write(f"plain-{COMPONENT_TYPES[code]}", [{}], "KHR_mesh_quantization")
    Gltf().write("plain-textured", [{}], "KHR_texture_transform")
    Gltf().write("plain-hashes", [{"extras": {'a\\"': 2**64 - 1, "b": [-(2**70), 0.1, str(2**70)]}}])
    Gltf().write("unknown", [{}], "KHR_mesh_quantization ACME_bent_space")
    write_points("plain", {0: tetrahedron()})

    file = Gltf()
    file.root["meshes"][0]["weights"] = [0.5]
    file.write("weights", [{}, {"translation": [2, 0, 0], "weights": [-0.25]}])
    write_points("weights", {0: tetrahedron(0.5) + tetrahedron(-0.25, 2)})

    file = Gltf()
    file.animate("translation", "STEP", [0, 0.5, 1], [0, 0, 0, 1, 0, 0, 0, 0, 0])
    file.write("steps", [{}, {"translation": [4, 0, 0]}])
    write_points("steps", {t: tetrahedron(0, t > 0.5) + tetrahedron(0, 4) for t in (0.4, 0.9)})

    # A matrix that mirrors, or that is zero, does not tell its rotation.
    file = Gltf()
    file.animate("scale", "LINEAR", [0, 1], [0.5, 0.5, 0.5, 1.5, 1.5, 1.5])
    file.write("growing", [{"scale": [0, 0, 0]}])
    write_points("growing", {0.5: tetrahedron()})
    file = Gltf()
    file.animate("translation", "LINEAR", [0, 1], [0, 0, 0, 2, 0, 0])
    file.write("mirrored", [{"scale": [-1, 1, 1]}])
    write_points("mirrored", {0.5: [(1 - x, y, z) for x, y, z in CORNERS]})

    # An instance is scaled, turned by 90° about z and moved, and then its node is scaled.
    file = Gltf()
    places = {
        "TRANSLATION": file.accessor("f", "VEC3", [1, 2, 3], 1),
        "ROTATION": file.accessor("f", "VEC4", [0, 0, 0.5**0.5, 0.5**0.5], 1),
        "SCALE": file.accessor("f", "VEC3", [2, 3, 4], 1),
    }
    file.write("instance", [{"scale": [5, 1, 1], "extensions": {"EXT_mesh_gpu_instancing": {"attributes": places}}}])
    write_points("instance", {0: [(5 * (1 - 3 * y), 2 + 2 * x, 3 + 4 * z) for x, y, z in CORNERS]})

    # The weight is t³ / 8 - t / 4, whose slope is -1/4 at 0 s and 5/4 at 2 s.
    file = Gltf()
    file.animate("weights", "CUBICSPLINE", [0, 2], [9, 0, -0.25, 1.25, 0.5, 9])
    places = {"TRANSLATION": file.accessor("f", "VEC3", [0, 0, 0, 3, 0, 0], 2)}
    file.write("spline", [{"extensions": {"EXT_mesh_gpu_instancing": {"attributes": places}}}])
    write_points("spline", {t: [at for x in (0, 3) for at in tetrahedron(t**3 / 8 - t / 4, x)] for t in (0.5, 1, 1.9)})


def write_3mf(name: str, attributes: str, size: float, faces: int = 4, parts: int = 1) -> None:
    """A tetrahedron of `size` units, moved by as much along z, which is up."""
    schema = "http://schemas.microsoft.com/3dmanufacturing"
    vertices = "".join(f'<vertex x="{x * size}" y="{y * size}" z="{z * size}"/>' for x, y, z in CORNERS)
    triangles = "".join(f'<triangle v1="{a}" v2="{b}" v3="{c}"/>' for a, b, c in FACES[:faces])
    model = f"""<?xml version="1.0"?>
        <model xmlns="{schema}/core/2015/02" xmlns:p="{schema}/production/2015/06"
               xmlns:b="{schema}/beamlattice/2017/02" {attributes}><resources><object id="1" type="model">
        <mesh><vertices>{vertices}</vertices><triangles>{triangles}</triangles></mesh></object></resources>
        <build><item objectid="1" transform="1 0 0 0 1 0 0 0 1 0 0 {size}"/></build></model>"""
    links = f"""<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">
        <Relationship Target="/3D/3dmodel.model" Id="r" Type="{schema}/2013/01/3dmodel"/></Relationships>"""
    with zipfile.ZipFile(f"{name}.3mf", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("_rels/.rels", links)
        for part in ("3D/3dmodel.model", "3D/Objects/part.model")[:parts]:
            archive.writestr(part, model)


write_gltf()
write_3mf("printed", "", 1000)
write_3mf("printed-inches", "unit = 'inch' requiredextensions=\"p\"", 1 / 0.0254)
write_3mf("lattice", 'requiredextensions="b"', 1)
write_3mf("project", 'requiredextensions="p"', 1, parts=2)
write_3mf("wire", "", 1, faces=0)
write_points("printed", {0: [(x, z + 1, -y) for x, y, z in CORNERS]})
