"""Fuzzes the gateway fast, by playing hundreds of changed messages to each fresh market. No code is instrumented.

A message that draws a new kind of answer is kept, with those that led up to it, to be changed further.
"""

import argparse
import gc
import random
import re
import sys
import time
import traceback
from pathlib import Path

from scripts.fuzz.mutator import Mutator
from scripts.fuzz.targets import TARGETS, FreshMarket, fuzz_gateway

_ROUND_INPUTS = 400
_LONGEST_SCRIPT = 12
_MOST_SCRIPTS = 20_000
_OWN_IDS = re.compile(rb"\|(?:11|41|117|131|262|548|571|693)=[a-z][^|]*")
_OUTCOME = re.compile("\x01(?:(?:150|297|20001)=[^\x01]*|58=[A-Za-z]+: [a-z ]{0,24})")


class Fuzzer:
    def __init__(self, seed: int) -> None:
        seeds = TARGETS["gateway"].seeds()
        self.inputs = self.messages = 0
        self.kinds_of_answer: set[tuple[object, ...]] = set()
        self.played: list[bytes] = []  # in this round, so all that is needed to repeat a fault
        self._chance, self._mutator = random.Random(seed), Mutator(seeds)
        self._seeds = [script.split(b"\n") for script in seeds if script]
        self._kept: list[list[bytes]] = []

    def play_round(self) -> None:
        market, chance, end = FreshMarket(), self._chance, self.inputs + _ROUND_INPUTS
        self.played = []
        # Only a round's first script can rely on the numbers that the venue gives to orders and requests.
        first = chance.choice(self._seeds)
        for line in first[: chance.randrange(len(first))]:
            self._play(market, line)
        while self.inputs < end:
            script = chance.choice(self._kept if self._kept and chance.random() < 0.5 else self._seeds)
            start = chance.randrange(max(len(script) - _LONGEST_SCRIPT, 0) + 1)
            self._play_changed(market, script[start : start + _LONGEST_SCRIPT])

    def _play_changed(self, market: FreshMarket, script: list[bytes]) -> None:
        # Without a suffix, nearly every order would be refused for its ClOrdID.
        suffix, so_far = b"%d" % len(self.played), []
        for line in script:
            changed = self._mutator.change_line(line, self._chance) if self._chance.random() < 0.8 else line
            self.inputs += changed != line
            so_far.append(changed)
            is_new = self._play(market, _OWN_IDS.sub(lambda field: field[0] + suffix, changed))
            if is_new and len(self._kept) < _MOST_SCRIPTS:
                self._kept.append(so_far[-3:])

    def _play(self, market: FreshMarket, line: bytes) -> bool:
        """Returns whether it drew a new kind of answer."""
        self.played.append(line)
        self.messages += 1
        asked, known = line.partition(b" > ")[2].partition(b"|")[0], len(self.kinds_of_answer)
        for answer in market.play(line)[:4]:
            self.kinds_of_answer.add((asked, answer[:5], *_OUTCOME.findall(answer)))
        return len(self.kinds_of_answer) > known


def run(inputs: int, seed: int, folder: Path) -> list[Path]:
    """Returns a script for each place in the code at which a fault was found."""
    fuzzer, faults, reported = Fuzzer(seed), {}, 0
    while fuzzer.inputs < inputs:
        try:
            fuzzer.play_round()
        except Exception as error:
            place = traceback.extract_tb(error.__traceback__)[-1]
            if (path := folder / f"gateway-{Path(place.filename).stem}-{place.lineno}") not in faults:
                folder.mkdir(parents=True, exist_ok=True)
                path.write_bytes(b"\n".join(fuzzer.played))
                faults[path] = error
                print(f"{error!r} on {fuzzer.played[-1]!r}; repeat it with --replay {path}", flush=True)
        if fuzzer.inputs >= min(reported + 50_000, inputs):
            reported = fuzzer.inputs
            counts = (
                f"{reported:,} inputs in {fuzzer.messages:,} messages, {len(fuzzer.kinds_of_answer):,} kinds of answer"
            )
            print(f"{counts}, {len(faults)} faults, {time.process_time():.0f} s of CPU", flush=True)
    return list(faults)


def main() -> None:
    parser = argparse.ArgumentParser("python -m scripts.fuzz.rounds", description=__doc__)
    parser.add_argument("--inputs", type=int, default=1_000_000, help="changed messages (default: %(default)s)")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--replay", type=Path, metavar="FILE", help="play a saved script to a fresh market")
    args = parser.parse_args()
    if args.replay:
        fuzz_gateway(args.replay.read_bytes())
    else:
        gc.freeze()
        gc.set_threshold(50_000)
        sys.exit(bool(run(args.inputs, args.seed, Path("build/fuzz"))))


if __name__ == "__main__":
    main()
