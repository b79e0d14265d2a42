"""The buttons. From a script they wait for the result; from the window they leave it running."""

# mypy: disable-error-code="valid-type"
import bpy

from . import cache, jobs, scene_file
from .settings import UserError, folder_of, program

TRIAL_CELLS = 40
BYTES_FOR_CELL = 190  # of water, with the air in its tiles


def find_domain(context: bpy.types.Context) -> bpy.types.Object:
    domains = [each for each in context.scene.objects if each.undine.role == "DOMAIN"]
    if len(domains) != 1:
        raise UserError(f"One object must have the role Domain, and {len(domains)} have")
    return domains[0]


class Starter:
    def start(self, domain: bpy.types.Object, stage: scene_file.Stage) -> jobs.Job:
        raise NotImplementedError

    @classmethod
    def poll(cls, _context: bpy.types.Context) -> bool:
        return not jobs.running

    def launch(self: bpy.types.Operator, context: bpy.types.Context, waits: bool) -> set[str]:
        try:
            program()
            domain = find_domain(context)
            job = self.start(domain, scene_file.write(context, domain, folder_of(domain.undine)))
        except (UserError, OSError) as error:
            self.report({"ERROR"}, str(error))
            return {"CANCELLED"}
        if not waits:
            jobs.follow(job)
            return {"FINISHED"}
        job.process.wait()
        domain.undine.status = job.status()
        cache.refresh(context.scene)
        self.report({"ERROR" if job.has_failed() else "INFO"}, domain.undine.status)
        return {"CANCELLED" if job.has_failed() else "FINISHED"}

    def invoke(self, context: bpy.types.Context, _event: bpy.types.Event) -> set[str]:
        return self.launch(context, waits=False)

    def execute(self, context: bpy.types.Context) -> set[str]:
        return self.launch(context, waits=True)


class Estimate(Starter, bpy.types.Operator):
    """Bakes coarsely, to tell the memory and the time that the real bake will take"""

    bl_idname = "undine.estimate"
    bl_label = "Estimate"

    def start(self, domain: bpy.types.Object, stage: scene_file.Stage) -> jobs.Job:
        cells = domain.undine.cells
        trial = min(cells, TRIAL_CELLS)

        def conclude(rows: jobs.Rows) -> str:
            wet = max(float(row["volume"]) for row in rows) * (cells / stage.longest_side) ** 3
            held = max(float(row["solver_bytes"]) for row in rows)
            # Tiles round the surface grow with its area, and hold most of a coarse bake's memory.
            memory = max(BYTES_FOR_CELL * wet, held * (cells / trial) ** 2)
            seconds = float(rows[-1]["solver_seconds"]) * (cells / trial) ** 3
            return f"About {memory / 1e6:.0f} MB and {jobs.duration(max(seconds, 1))}"

        flags = ["--overwrite", "--mesh", "none", "--fields", "none", "--set", f"domain.cells={trial}"]
        return jobs.Job(domain.name, stage, stage.path.with_name("trial"), flags, conclude)


class Bake(Starter, bpy.types.Operator):
    """Simulates the water over the scene's frames"""

    bl_idname = "undine.bake"
    bl_label = "Bake"
    resume: bpy.props.BoolProperty(name="Resume", options={"SKIP_SAVE"})

    def start(self, domain: bpy.types.Object, stage: scene_file.Stage) -> jobs.Job:
        def conclude(rows: jobs.Rows) -> str:
            memory = max(float(row["solver_bytes"]) for row in rows)
            took = jobs.duration(float(rows[-1]["solver_seconds"]))
            return f"Baked {len(rows)} frames: {memory / 1e6:.0f} MB and {took}"

        own = domain.undine
        cache.show(bpy.context.scene, domain, stage)
        flags = ["--resume" if self.resume else "--overwrite", "--mesh", "ply"]
        flags += ["--smooth", str(own.smoothing), "--preview", str(own.preview)]
        return jobs.Job(domain.name, stage, stage.path.with_name("frames"), flags, conclude)


class Cancel(bpy.types.Operator):
    """Stops, and keeps the frames so far"""

    bl_idname = "undine.cancel"
    bl_label = "Cancel"

    def execute(self, _context: bpy.types.Context) -> set[str]:
        jobs.cancel()
        return {"FINISHED"}
