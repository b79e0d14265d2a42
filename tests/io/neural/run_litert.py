"""Runs a model under LiteRT on the middle square of some frames of a video, half a second apart.

usage: run_litert.py MODEL VIDEO FRAMES
Writes the frames to inputs.rgba, and every output of each frame in turn to outputs.floats.
"""

import subprocess
import sys
from pathlib import Path

import numpy as np
from ai_edge_litert.interpreter import Interpreter

model, video, frames = sys.argv[1:]
interpreter = Interpreter(model, num_threads=1)
interpreter.allocate_tensors()
picture = interpreter.get_input_details()[0]
_, height, width, _ = picture["shape"]

filters = f"fps=2,crop='min(iw,ih)':'min(iw,ih)',scale={width}:{height}"
decode = ["ffmpeg", "-v", "error", "-y", "-i", video, "-vf", filters, "-frames:v", frames, "-pix_fmt", "rgba"]
subprocess.run([*decode, "-f", "rawvideo", "inputs.rgba"], check=True)

with Path("outputs.floats").open("wb") as results:
    for frame in np.fromfile("inputs.rgba", np.uint8).reshape(-1, 1, height, width, 4):
        interpreter.set_tensor(picture["index"], frame[..., :3] / np.float32(255))
        interpreter.invoke()
        for output in interpreter.get_output_details():
            results.write(interpreter.get_tensor(output["index"]).tobytes())
