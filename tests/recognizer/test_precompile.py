import subprocess
import sys
from pathlib import Path

RECORDING = Path(__file__).parents[2] / "examples" / "zelienople.wav"

# In a process of its own, where no other test has loaded a kernel.
PROGRAM = """
import gc, sys
from numba.core.dispatcher import Dispatcher
from recognizer import Recognizer
from recognizer.precompile import compile_kernels

def loaded():
    kernels = (each for each in gc.get_objects() if type(each).__base__ is Dispatcher)
    return {(k.__name__, str(types)) for k in kernels for types in k.signatures}

compile_kernels()
at_set_up = loaded()
assert at_set_up
Recognizer.from_names(["Zelienople", "Nome"], model="base").transcribe(sys.argv[1])
assert loaded() == at_set_up, loaded() - at_set_up
"""


def test_set_up_compiles_every_kernel_that_a_transcription_runs():
    command = [sys.executable, "-c", PROGRAM, RECORDING]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert "(3 of 3)" in done.stderr
