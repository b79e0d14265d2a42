"""Opens the bakes of a falling ball in usd/, ply/, obj/ and geo/ with real readers."""

import csv
from pathlib import Path

import meshio
import numpy as np
from pxr import Usd, UsdGeom

rows = list(csv.DictReader(Path("usd/stats.csv").read_text().splitlines()))
stage = Usd.Stage.Open("usd/surface.usda")
assert (stage.GetStartTimeCode(), stage.GetEndTimeCode(), stage.GetTimeCodesPerSecond()) == (0, len(rows) - 1, 24)
assert UsdGeom.GetStageUpAxis(stage) == "Y" and UsdGeom.GetStageMetersPerUnit(stage) == 1
mesh = UsdGeom.Mesh(stage.GetPrimAtPath("/Undine/water"))
preview_stage = Usd.Stage.Open("usd/preview.usda")
preview = UsdGeom.Mesh(preview_stage.GetPrimAtPath("/Undine/water"))
assert mesh.GetSubdivisionSchemeAttr().Get() == "none"

for frame, row in enumerate(rows):
    time = float(row["time"])
    points = np.array(mesh.GetPointsAttr().Get(frame))
    faces = np.array(mesh.GetFaceVertexIndicesAttr().Get(frame)).reshape(-1, 3)
    velocities = np.array(mesh.GetVelocitiesAttr().Get(frame))
    normals = np.array(mesh.GetNormalsAttr().Get(frame))
    assert list(mesh.GetFaceVertexCountsAttr().Get(frame)) == [3] * len(faces)
    assert len(faces) == 2 * len(points) - 4
    assert np.allclose(mesh.GetExtentAttr().Get(frame), [points.min(0), points.max(0)], atol=1e-6)
    centre = [0.5, 0.75 - 9.81 * time**2 / 2, 0.5]
    assert np.allclose(np.linalg.norm(points - centre, axis=1), 0.15, atol=0.02)
    assert np.allclose(velocities, [0, -9.81 * time, 0], atol=0.1)
    assert (np.sum(normals * (points - centre), axis=1) > 0.12).all()
    assert 20 < len(preview.GetPointsAttr().Get(frame)) < len(points) / 4

    ply, obj = (meshio.read(f"{kind}/surface_{frame:04}.{kind}") for kind in ("ply", "obj"))
    for other in (ply, obj):
        assert np.allclose(other.points, points, atol=1e-6) and (other.cells[0].data == faces).all()
    assert np.allclose(ply.point_data["vy"], velocities[:, 1], atol=1e-3)

    lines = Path(f"geo/surface_{frame:04}.geo").read_text().replace("(", "").replace(")", "").splitlines()
    assert lines[1] == f"NPoints {len(points)} NPrims {len(faces)}"
    assert np.allclose(np.loadtxt(lines[7 : 7 + len(points)])[:, [0, 1, 2, 7, 8, 9]], np.hstack([points, velocities]))
    assert (np.loadtxt(lines[7 + len(points) : -2], usecols=(5, 4, 3)) == faces).all()

    fill = np.load(f"usd/fill_{frame:04}.npy")
    assert np.isclose(fill.sum() / 32**3, float(row["volume"]), rtol=1e-4)

spray_stage = Usd.Stage.Open('a "b" @é/drops.usda')
drops = UsdGeom.Points(spray_stage.GetPrimAtPath("/Undine/water"))
counts = [len(drops.GetPointsAttr().Get(frame)) for frame in range(25)]
assert counts[0] == 0 and max(counts) > 0
assert counts == [len(drops.GetWidthsAttr().Get(frame)) for frame in range(25)]
print("all agree")
