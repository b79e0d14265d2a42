"""Runs tests of physics, and presets, on a second implementation: Intel's OpenCL for CPUs.

The runtime (270 MB, under Intel's licence) is installed into BUILD/intel-opencl, and only this script sees it.
"""

import argparse
import os
import platform
import subprocess
import sys
import tempfile
from pathlib import Path
from zipfile import ZipFile

import numpy as np

WHEELS = {
    "intel-opencl-rt==2026.2.1": "c6c9e339ce1865d58e57000541abd2513db9476bf48abcc116b7cfd0dcfb7377",
    "intel-cmplr-lib-rt==2026.2.1": "f0d2610fafcbbb5b4fe0d7883cdfb040dac1d4fd04af92ba5e083cea0b364c40",
    "tbb==2023.2.0": "7d80615b6e970f11671fa05b6eaa9483ac864fbfe525ac280271a78b37870b7c",
}
TESTS = ["test_advection", "test_projection", "test_physics", "test_levelset", "test_water_theory", "test_sea"]
PRESETS = {  # and the fields to compare
    "ink": "velocity,dye",
    "campfire": "velocity,temperature",
    "pour": "velocity,fill",
    "pool2d": "velocity,fill",
    "tank": "velocity,fill",
    "pond": "height",
}
SKIPPED = 77
# Round-off, and the 11 bits of rough_inverse_root, have little time to grow. A wrong kernel errs by the field's size.
SECONDS, MOST_DIFFERENCE = "0.2", 0.02


def unpack(requirements: Path, folder: Path) -> None:
    """`pip install --target` would leave out the wheels' libraries. The system's OpenCL loader stays in use."""
    with tempfile.TemporaryDirectory() as downloads:
        pip = [sys.executable, "-m", "pip", "download", "-q", "--no-deps", "--only-binary", ":all:", "--require-hashes"]
        subprocess.run([*pip, "-d", downloads, "-r", requirements], check=True)
        for file in Path(downloads).glob("*.whl"):
            with ZipFile(file) as wheel:
                for name in wheel.namelist():
                    if "/data/lib/" in name and "libOpenCL" not in name:
                        (folder / Path(name).name).write_bytes(wheel.read(name))


def install(folder: Path) -> dict[str, str]:
    """Returns an environment in which the runtime is the only driver."""
    wanted, unpacked = folder / "wanted.txt", folder / "unpacked.txt"
    requirements = "".join(f"{name} --hash=sha256:{digest}\n" for name, digest in WHEELS.items())
    if not unpacked.exists() or unpacked.read_text() != requirements:
        folder.mkdir(exist_ok=True)
        wanted.write_text(requirements)
        unpack(wanted, folder)
        wanted.replace(unpacked)
    (folder / "intel.icd").write_text(f"{folder}/libintelocl.so\n")
    return {**os.environ, "OCL_ICD_VENDORS": str(folder), "UNDINE_CACHE": str(folder / "programs")}


def bake(build: Path, preset: str, folder: Path, environment: dict[str, str]) -> None:
    command = [str(build / "undine"), "bake", preset, "--quality", "low", "--seconds", SECONDS, "--fps", "5"]
    command += ["--fields", PRESETS.get(preset, "velocity")]
    subprocess.run([*command, "-o", folder], env=environment, check=True, stdout=subprocess.DEVNULL)


def difference_from_pocl(build: Path, preset: str, on_intel: dict[str, str]) -> float:
    """The greatest relative L2 difference of any field that the bake writes."""
    with tempfile.TemporaryDirectory() as folder:
        ours, theirs = Path(folder, "pocl"), Path(folder, "intel")
        bake(build, preset, ours, {**os.environ, "OCL_ICD_VENDORS": "pocl.icd"})
        bake(build, preset, theirs, on_intel)
        pairs = [(np.load(file), np.load(theirs / file.relative_to(ours))) for file in ours.rglob("*.npy")]
    if not any(field.any() for field, _ in pairs):
        sys.exit(f"{preset} wrote no field that holds anything")
    return float(np.max([np.linalg.norm(b - a) / (np.linalg.norm(a) + 1e-6) for a, b in pairs]))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path)
    parser.add_argument("names", nargs="*", default=[*TESTS, *PRESETS], help="test programs and presets")
    options = parser.parse_args()
    if platform.machine() != "x86_64":
        print("Intel's runtime exists only for x86-64")
        return SKIPPED
    build = options.build.resolve()
    on_intel = install(build / "intel-opencl")

    failures = 0
    for name in options.names:
        for lanes, width in (("1", "one lane"), ("", "its own width")):
            environment = {**on_intel, "UNDINE_LANES": lanes}
            if name.startswith(("test_", "kernels_", "validate_")):
                is_good = subprocess.run([build / "tests" / name], env=environment).returncode == 0
                finding = "passes" if is_good else "fails"
            else:
                difference = difference_from_pocl(build, name, environment)
                is_good = difference <= MOST_DIFFERENCE
                finding = f"differs from PoCL by {difference:.1e}" + ("" if is_good else ", which is too much")
            print(f"{name} at {width}: {finding}", flush=True)
            failures += not is_good
    return 1 if failures else 0


sys.exit(main())
