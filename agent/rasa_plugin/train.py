"""A process that trains on the config.yml, domain/ and data/ of its working folder."""

import io
import json
import sys
import tarfile
from pathlib import Path

from agent.rasa_plugin.light_training import is_light, leave_out_heavy_components
from agent.rasa_plugin.quiet_import import prepare_rasa


def main(domain_folder: Path) -> None:
    """Leave model.tar.gz in the working folder, or exit with the cause."""
    prepare_rasa()
    import rasa

    from agent.rasa_plugin.extractor import TRAINING_FOLDER

    TRAINING_FOLDER.set(domain_folder)
    try:
        if is_light(Path("config.yml")):
            leave_out_heavy_components()
        rasa.train(
            "domain", "config.yml", ["data"], output=".", fixed_model_name="trained"
        )
    except Exception as error:
        is_wrapper = type(error).__name__ == "GraphComponentException"
        cause = error.__cause__ if is_wrapper else error
        sys.exit(" ".join(str(cause).split()))
    if Path("trained.tar.gz").exists():
        _without_training_graph(Path("trained.tar.gz")).rename("model.tar.gz")


def _without_training_graph(model: Path) -> Path:
    """Loading a model imports its training graph's classes, and so TensorFlow."""
    lean = model.with_name("lean.tar.gz")
    with tarfile.open(model) as source, tarfile.open(lean, "w:gz") as target:
        for member in source:
            file = source.extractfile(member)
            if file and member.name == "metadata.json":
                metadata = json.load(file) | {"train_schema": {"nodes": {}}}
                content = json.dumps(metadata).encode()
                member.size = len(content)
                file = io.BytesIO(content)
            target.addfile(member, file)
    return lean


if __name__ == "__main__":
    main(Path(sys.argv[1]))
