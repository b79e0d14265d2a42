"""Compiles every kernel at one lane for an AMD and an NVIDIA GPU, and fails if one spills or keeps arrays in memory.

usage: compile_kernels.py [--table] [FILE...]
NVIDIA's registers are known only where its assembler, ptxas, is installed.
"""

import re
import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from os import cpu_count
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
CLANG = ["clang-15", "-x", "cl", "-cl-std=CL1.2", "-O3", "-S", "-o", "-", "-w", "-cl-mad-enable", "-DLANES=1"]
AMD = ["-target", "amdgcn--amdhsa", "-mcpu=gfx1030", "-nogpulib"], "amdgcn--amdhsa.bc"
NVIDIA = ["-target", "nvptx64--nvidiacl", "-march=sm_75"], "nvptx64--nvidiacl.bc"
MOST_PRIVATE_BYTES = 96
MOST_ARGUMENT_BYTES = 1024  # all that OpenCL promises


def assembly(path, dimensions, target):
    flags, library = target
    link = ["-Xclang", "-mlink-builtin-bitcode", "-Xclang", f"/usr/lib/clc/{library}"]
    command = [*CLANG, *flags, *link, f"-DDIMENSIONS={dimensions}", f"-I{ROOT}", str(path)]
    return subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True).stdout


def amd_usage(text):
    """Kernel -> registers, spilled registers, bytes of private memory."""
    usage = {}
    for entry in re.split(r"\n  - \.args:", text)[1:]:
        fields = dict(re.findall(r"^    \.(\w+):\s+(\S+)$", entry, re.M))
        own_arguments = entry.split(".value_kind:     hidden_")[0]
        ends = re.findall(r"\.offset:\s+(\d+)\n\s+\.size:\s+(\d+)", own_arguments)
        assert max(int(offset) + int(size) for offset, size in ends) <= MOST_ARGUMENT_BYTES, fields["name"]
        keys = "vgpr_count", "vgpr_spill_count", "private_segment_fixed_size"
        usage[fields["name"]] = tuple(int(fields[key]) for key in keys)
    return usage


def nvidia_usage(text):
    if not shutil.which("ptxas"):
        return {}
    with tempfile.NamedTemporaryFile("w", suffix=".ptx") as file:
        file.write(text)
        file.flush()
        command = ["ptxas", "-v", "-arch=sm_75", "-o", "/dev/null", file.name]
        log = subprocess.run(command, stderr=subprocess.PIPE, text=True, check=True).stderr
    pattern = r"entry function '(\w+)'.*?(\d+) bytes stack frame, (\d+) bytes spill stores.*?Used (\d+) registers"
    found = re.findall(pattern, log, re.S)
    return {name: (int(used), int(spilled) // 4, int(stack)) for name, stack, spilled, used in found}


def measure(job):
    path, dimensions = job
    amd, nvidia = amd_usage(assembly(path, dimensions, AMD)), nvidia_usage(assembly(path, dimensions, NVIDIA))
    return [(path.relative_to(ROOT), dimensions, name, amd[name], nvidia.get(name)) for name in amd]


def dimensions_of(path):
    """The host builds these parts for one number of axes only."""
    if path.parent.name in ("vision", "bench") or path.name in ("splat.cl", "smoke_camera.cl"):
        return [2]
    return [3] if path.parent.name in ("surface", "sea") or path.name == "lighting.cl" else [2, 3]


def main():
    named = [Path(word).resolve() for word in sys.argv[1:] if word != "--table"]
    paths = named or [path for path in sorted(ROOT.glob("kernels/**/*.cl")) if "__kernel" in path.read_text()]
    jobs = [(path, dimensions) for path in paths for dimensions in dimensions_of(path)]
    with ThreadPoolExecutor(cpu_count()) as pool:
        rows = [row for rows in pool.map(measure, jobs) for row in rows]
    faults = 0
    for path, dimensions, name, *usages in rows:
        is_faulty = any(usage and (usage[1] > 0 or usage[2] > MOST_PRIVATE_BYTES) for usage in usages)
        faults += is_faulty
        if is_faulty or "--table" in sys.argv:
            print(f"{path} {dimensions}D {name}: registers, spills, private bytes: AMD {usages[0]}, NVIDIA {usages[1]}")
    print(f"{len(rows)} kernels compile for AMD and NVIDIA; {faults} spill or keep large arrays")
    return 1 if faults or not rows else 0


sys.exit(main())
