"""What the user sets. Blender takes properties as annotations, which are no types."""

# mypy: disable-error-code="valid-type"
import shutil
from pathlib import Path

import bpy
from bpy import props

ROLES = (
    ("NONE", "None", "The water does not meet it"),
    ("DOMAIN", "Domain", "The box that the water lives in"),
    ("FLUID", "Fluid", "Water at the start"),
    ("OBSTACLE", "Obstacle", "A solid, which may move and deform"),
    ("INFLOW", "Inflow", "Pours water"),
    ("OUTFLOW", "Outflow", "Removes water"),
    ("CONTROL", "Control", "Draws water into its shape"),
)
WALLS = (
    ("no-slip", "Closed", "Water clings to the walls"),
    ("free-slip", "Slippery", "Water glides along them"),
    ("open", "Open", "Water leaves through them"),
)


class UserError(Exception):
    """Its text is for the user."""


def show_role(settings: "Settings", _context: bpy.types.Context) -> None:
    is_seen = settings.role in ("NONE", "OBSTACLE")
    settings.id_data.hide_render = not is_seen
    settings.id_data.display_type = "TEXTURED" if is_seen else "WIRE"


class Settings(bpy.types.PropertyGroup):
    role: props.EnumProperty(name="Role", items=ROLES, update=show_role)

    cells: props.IntProperty(name="Cells", description="Along the longest side", default=96, min=8, max=2048)
    walls: props.EnumProperty(name="Walls", items=WALLS)
    viscosity: props.FloatProperty(name="Viscosity", description="As a multiple of water's", default=1, min=0)
    speed: props.FloatProperty(name="Speed", description="Below 1 is slow motion", default=1, min=0.01, max=100)
    smoothing: props.IntProperty(name="Smoothing", default=4, min=0, max=100)
    preview: props.IntProperty(name="Preview", description="Cells for each of its vertices", default=2, min=1, max=64)
    spray: props.BoolProperty(name="Drops and Foam")
    samples: props.IntProperty(name="Samples", description="Of moving objects, in a frame", default=1, min=1, max=32)
    folder: props.StringProperty(name="Cache", default="//undine", subtype="DIR_PATH")

    velocity: props.FloatVectorProperty(name="Velocity", subtype="VELOCITY")
    first_frame: props.IntProperty(name="From Frame", default=0)
    last_frame: props.IntProperty(name="To Frame", default=100000)
    slip: props.FloatProperty(name="Slip", subtype="FACTOR", min=0, max=1)
    attraction: props.FloatProperty(name="Attraction", description="In m/s²", default=120, min=0, max=10000)

    # Set by the add-on. An object that shows a bake has its series, and the frame at which that starts.
    status: props.StringProperty()
    series: props.StringProperty()


class Preferences(bpy.types.AddonPreferences):
    bl_idname = __package__
    program: props.StringProperty(name="Program", description="Empty seeks undine on the PATH", subtype="FILE_PATH")

    def draw(self, _context: bpy.types.Context) -> None:
        self.layout.prop(self, "program")


def program() -> str:
    add_on = bpy.context.preferences.addons.get(__package__)
    wish = bpy.path.abspath(add_on.preferences.program) if add_on and add_on.preferences.program else "undine"
    found = shutil.which(wish)
    if not found:
        raise UserError(f"There is no program {wish}. Install Undine, or name it in the add-on's preferences")
    return found


def folder_of(settings: Settings) -> Path:
    if settings.folder.startswith("//") and not bpy.data.filepath:
        raise UserError("Save the file first, or give the cache a full path")
    if not settings.folder:
        raise UserError("Choose a folder for the cache")
    return Path(bpy.path.abspath(settings.folder))
