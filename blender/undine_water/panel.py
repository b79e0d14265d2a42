"""The panel under Properties > Physics."""

import textwrap

import bpy

from . import jobs

TIMING = ("first_frame", "last_frame")
ROWS = {
    "DOMAIN": ("cells", "walls", "viscosity", "speed", "smoothing", "preview", "samples", "spray", "folder"),
    "FLUID": ("velocity",),
    "OBSTACLE": ("slip",),
    "INFLOW": ("velocity", *TIMING),
    "OUTFLOW": TIMING,
    "CONTROL": ("attraction", *TIMING),
}


class Panel(bpy.types.Panel):
    bl_idname = "PHYSICS_PT_undine"
    bl_label = "Undine"
    bl_space_type = "PROPERTIES"
    bl_region_type = "WINDOW"
    bl_context = "physics"

    @classmethod
    def poll(cls, context: bpy.types.Context) -> bool:
        shown = context.object
        return bool(shown and shown.type in ("MESH", "CURVE", "SURFACE", "FONT") and not shown.undine.series)

    def draw(self, context: bpy.types.Context) -> None:
        own, layout = context.object.undine, self.layout
        layout.use_property_split, layout.use_property_decorate = True, False
        for name in ("role", *ROWS.get(own.role, ())):
            layout.prop(own, name)
        if own.role != "DOMAIN":
            return
        row = layout.row(align=True)
        if jobs.running:
            row.operator("undine.cancel", icon="CANCEL")
        else:
            row.operator("undine.estimate")
            row.operator("undine.bake")
            row.operator("undine.bake", text="Resume").resume = True
        for line in textwrap.wrap(own.status, max(context.region.width // 7, 20)):
            layout.label(text=line)
