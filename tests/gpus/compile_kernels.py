"""Compiles each program for AMD, NVIDIA and Intel GPUs. Fails if that does, or if a kernel spills."""

import argparse
import shutil
import sys
from concurrent.futures import ThreadPoolExecutor
from os import cpu_count
from pathlib import Path

import compilers
from compilers import CompileError, Usage
from programs import ROOT, Program, all_programs, possible_dimensions

INTEL = {"Skylake": "skl", "Tiger Lake": "tgllp", "Arc": "acm-g10"}
MOST_PRIVATE_BYTES = 96


def targets_of(program: Program, is_thorough: bool) -> list[str]:
    """Intel's compiler is slow, so only the water's step, the largest of the kernels, is built for each generation."""
    if not shutil.which("ocloc"):
        return ["AMD", "NVIDIA"]
    has_water_step = "kernels/sim/lbm/stream.cl" in program.source()
    return ["AMD", "NVIDIA", *(INTEL if is_thorough or has_water_step else ["Tiger Lake"])]


def compile_for(program: Program, target: str) -> dict[str, Usage] | CompileError:
    try:
        if target in INTEL:
            return compilers.intel(program, INTEL[target])
        return compilers.amd(program) if target == "AMD" else compilers.nvidia(program)
    except CompileError as error:
        return error


def is_faulty(kernel: str, target: str, usage: Usage) -> bool:
    """Intel's compiler takes private memory where the others do not. That is a fault only in the water's step."""
    if target in INTEL:
        return kernel.startswith("stream_") and usage.private_bytes > 0
    return usage.spilled_bytes > 0 or usage.private_bytes > MOST_PRIVATE_BYTES


def describe(target: str, usage: Usage) -> str:
    spills = f", spills {usage.spilled_bytes} bytes" if usage.spilled_bytes else ""
    private = f", keeps {usage.private_bytes} private bytes" if usage.private_bytes else ""
    return f"{target} {usage.size}{spills}{private}"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--table", action="store_true", help="list the registers of every kernel")
    parser.add_argument("--thorough", action="store_true", help="compile every program for each Intel generation")
    parser.add_argument("files", nargs="*", type=Path, help="compile only these, each as a program of its own")
    options = parser.parse_args()
    if not shutil.which("clang-15"):
        print("clang-15 is not installed")
        return 77  # which ctest takes as skipped
    if not shutil.which("ocloc"):
        print("Intel's compiler is left out: ocloc is not installed. Debian 12 has it in intel-opencl-icd; 13 has none")

    paths = [str(file.resolve().relative_to(ROOT)) for file in options.files]
    programs = [Program(path, count) for path in paths for count in possible_dimensions(path)] or all_programs()
    jobs = [(program, target) for program in programs for target in targets_of(program, options.thorough)]
    jobs.sort(key=lambda job: -len(job[0].source()))  # so that no long job is left for the end
    kernels: dict[tuple[Program, str], dict[str, Usage]] = {}
    failures = 0
    with ThreadPoolExecutor(cpu_count()) as pool:
        for (program, target), result in zip(jobs, pool.map(lambda job: compile_for(*job), jobs), strict=True):
            if isinstance(result, CompileError):
                failures += 1
                print(f"{program} for {target}: {result}")
                continue
            for name, usage in result.items():
                kernels.setdefault((program, name), {})[target] = usage

    faults = 0
    for (program, name), usages in sorted(kernels.items()):
        has_fault = any(is_faulty(name, *pair) for pair in usages.items())
        faults += has_fault
        if has_fault or options.table:
            print(f"{program} {name}: " + "; ".join(describe(*pair) for pair in usages.items()))
    print(f"{len(programs)} programs: {failures} of {len(jobs)} builds fail", end="; ")
    print(f"{faults} of {len(kernels)} kernels spill or keep large arrays")
    return 1 if failures or faults or not kernels else 0


sys.exit(main())
