"""Bakes water with Undine, and shows it in Blender."""

import bpy

from . import cache, jobs, operators, panel, settings

bl_info = {
    "name": "Undine Water",
    "description": "Bakes water with Undine",
    "version": (0, 1, 0),
    "blender": (3, 4, 0),
    "location": "Properties > Physics > Undine",
    "category": "Physics",
}

CLASSES = (settings.Preferences, settings.Settings, operators.Estimate, operators.Bake, operators.Cancel, panel.Panel)


def register() -> None:
    for each in CLASSES:
        bpy.utils.register_class(each)
    bpy.types.Object.undine = bpy.props.PointerProperty(type=settings.Settings)
    for handlers, handler in cache.HANDLERS:
        handlers.append(handler)


def unregister() -> None:
    jobs.cancel()
    for handlers, handler in cache.HANDLERS:
        handlers.remove(handler)
    del bpy.types.Object.undine
    for each in reversed(CLASSES):
        bpy.utils.unregister_class(each)
