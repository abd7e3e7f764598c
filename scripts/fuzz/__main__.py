"""`python -m scripts.fuzz TARGET [libFuzzer's options]`. The corpus and any failing input are kept in build/fuzz."""

import gc
import importlib
import random
import sys
from pathlib import Path

from venue.fix import messages

_OPTIONS = ["-max_total_time=120", "-max_len=4096", "-len_control=0", "-timeout=30", "-print_final_stats=1"]


def _dictionary() -> str:
    """Whole tags and message types, which mutating single bytes would be slow to find."""
    definitions = messages.SESSION | messages.APPLICATION
    tags = {tag for definition in definitions.values() for tag in messages.tags(definition.items)}
    words = [f"|{tag}=1" for tag in sorted(tags)] + [f"35={kind}|" for kind in definitions]
    return "".join(f'"{word}"\n' for word in words)


def main() -> None:
    if len(sys.argv) < 2 or sys.argv[1] not in ("door", "gateway"):
        sys.exit("usage: python -m scripts.fuzz door|gateway [libFuzzer's options]")
    name, *options = sys.argv[1:]
    atheris = importlib.import_module("atheris")  # not among the development tools; `make fuzz` installs it
    with atheris.instrument_imports(include=["venue"]):
        from scripts.fuzz.mutator import Mutator
        from scripts.fuzz.targets import TARGETS

    folder = Path("build/fuzz")
    corpus, dictionary = folder / name, folder / f"{name}.dict"
    corpus.mkdir(parents=True, exist_ok=True)
    dictionary.write_text(_dictionary())
    for index, seed in enumerate(TARGETS[name].seeds()):
        (corpus / f"seed-{index}").write_bytes(seed)
    mutator = Mutator(TARGETS["gateway"].seeds())

    def mutate(data: bytes, most_bytes: int, seed: int) -> bytes:
        if name == "gateway" and seed % 4:
            return mutator.mutate(data, random.Random(seed))[:most_bytes]
        return bytes(atheris.Mutate(data, most_bytes))

    gc.freeze()
    gc.set_threshold(50_000)
    paths = [f"-dict={dictionary}", f"-artifact_prefix={corpus}-", str(corpus)]
    atheris.Setup([sys.argv[0], *_OPTIONS, *options, *paths], TARGETS[name].run, custom_mutator=mutate)
    atheris.Fuzz()


main()
