"""Train on the config.yml, domain/ and data/ of the working folder. `model.py` runs this as a process."""

import sys
from pathlib import Path

from agent.rasa_plugin.startup import prepare_rasa


def main(domain_folder: Path) -> None:
    prepare_rasa()
    import rasa

    from agent.rasa_plugin.extractor import TRAINING_FOLDER

    TRAINING_FOLDER.set(domain_folder)
    try:
        rasa.train("domain", "config.yml", ["data"], output=".", fixed_model_name="model")
    except Exception as error:
        cause = error.__cause__ if type(error).__name__ == "GraphComponentException" else error
        sys.exit(" ".join(str(cause).split()))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
