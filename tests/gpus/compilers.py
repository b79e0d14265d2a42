"""Offline compilers for three makers' GPUs. Each returns what the kernels of a program use, by their names."""

import re
import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import NamedTuple

from programs import Program, build_options

MOST_ARGUMENT_BYTES = 1024  # all that OpenCL promises


class Usage(NamedTuple):
    size: str  # registers; on Intel, whose threads all have 128, the SIMD width that fits in those
    spilled_bytes: int
    private_bytes: int


class CompileError(Exception):
    pass


def run(command: list[str], source: str = "", folder: str | None = None) -> str:
    """Returns all that a compiler prints."""
    result = subprocess.run(command, input=source, capture_output=True, text=True, cwd=folder)
    if result.returncode:
        ending = f"crashes with signal {-result.returncode}" if result.returncode < 0 else "fails"
        raise CompileError(f"{command[0]} {ending}\n{result.stdout}{result.stderr}".strip())
    return result.stdout + result.stderr


def assembly(program: Program, target: str, *flags: str) -> str:
    link = ["-Xclang", "-mlink-builtin-bitcode", "-Xclang", f"/usr/lib/clc/{target}.bc"]
    options = [*build_options().split(), "-O3", "-target", target, *flags, *link]
    return run(["clang-15", "-x", "cl", *options, "-S", "-o", "-", "-"], program.source())


def amd(program: Program) -> dict[str, Usage]:
    usage = {}
    text = assembly(program, "amdgcn--amdhsa", "-mcpu=gfx1030", "-nogpulib")
    for entry in re.split(r"\n  - \.args:", text)[1:]:
        fields = dict(re.findall(r"^    \.(\w+):\s+(\S+)$", entry, re.M))
        own_arguments = entry.split(".value_kind:     hidden_")[0]
        ends = re.findall(r"\.offset:\s+(\d+)\n\s+\.size:\s+(\d+)", own_arguments)
        if max(int(offset) + int(size) for offset, size in ends) > MOST_ARGUMENT_BYTES:
            raise CompileError(f"{fields['name']} takes more than {MOST_ARGUMENT_BYTES} bytes of arguments")
        spilled, private = 4 * int(fields["vgpr_spill_count"]), int(fields["private_segment_fixed_size"])
        usage[fields["name"]] = Usage(fields["vgpr_count"], spilled, private)
    return usage


def nvidia(program: Program) -> dict[str, Usage]:
    """Registers are known only where NVIDIA's assembler is installed."""
    text = assembly(program, "nvptx64--nvidiacl", "-march=sm_75")
    if not shutil.which("ptxas"):
        return {}
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "program.ptx").write_text(text)
        log = run(["ptxas", "-v", "-arch=sm_75", "program.ptx"], folder=folder)
    pattern = r"entry function '(\w+)'.*?(\d+) bytes stack frame, (\d+) bytes spill stores.*?Used (\d+) registers"
    return {name: Usage(used, int(spill), int(stack)) for name, stack, spill, used in re.findall(pattern, log, re.S)}


def intel_usage(entry: str) -> Usage:
    """Reads one kernel's entry in .ze_info. A buffer's size is for a thread, unless it says `is_simt_thread`.

    Spills count as private memory. They share its buffer, and the compiler takes a few on purpose for a wider SIMD."""
    width = int(re.findall(r"simd_size:\s+(\d+)", entry)[0])
    buffers = re.findall(r"usage:\s+\w+_space\s+size:\s+(\d+)(\s+is_simt_thread)?", entry)
    return Usage(f"SIMD{width}", 0, sum(int(size) // (1 if is_for_item else width) for size, is_for_item in buffers))


def intel(program: Program, device: str) -> dict[str, Usage]:
    """ocloc runs the compiler of Intel's driver. The zebin format describes each kernel in a YAML section."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "program.cl").write_text(program.source())
        options = ["-device", device, "-options", build_options(), "--format", "zebin"]
        run(["ocloc", "compile", "-q", "-file", "program.cl", *options], folder=folder)
        (binary,) = Path(folder).glob("*.bin")
        text = binary.read_bytes().decode("latin-1")
    entries = re.split(r"\n  - name:\s+", text.partition("\nkernels:")[2].partition("\n...")[0])[1:]
    return {entry.split()[0]: intel_usage(entry) for entry in entries if "simd_size" in entry}
