"""The outcome of a run, as Markdown for people and JSON for CI."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import Literal

from attrs import asdict, define, field

from venue.certify.relay import RelayedMessage
from venue.errors import VenueError
from venue.text import printable

MAX_EVIDENCE = 200


@define
class Result:
    step: str
    title: str
    outcome: Literal["passed", "failed", "skipped", "not run"]
    reason: str = ""
    evidence: list[str] = field(factory=list)

    def keep(self, record: Sequence[RelayedMessage]) -> None:
        self.evidence = [str(seen) for seen in record[:MAX_EVIDENCE]]
        if len(record) > MAX_EVIDENCE:
            self.evidence.append(f"and {len(record) - MAX_EVIDENCE} more")


@define
class Report:
    steps: list[Result]
    member: str = ""
    stopped: str = ""  # why the run ended early

    @property
    def verdict(self) -> str:
        outcomes = {result.outcome for result in self.steps}
        if outcomes & {"failed", "not run"}:
            return "failed"
        return "partial" if "skipped" in outcomes else "passed"

    def write(self, folder: Path) -> None:
        texts = {"md": self._markdown(), "json": json.dumps({"verdict": self.verdict, **asdict(self)}, indent=2)}
        try:
            folder.mkdir(parents=True, exist_ok=True)
            for suffix, text in texts.items():
                (folder / f"report.{suffix}").write_text(text + "\n", encoding="utf-8")
        except OSError as fault:
            raise VenueError(f"cannot write the report in {folder}: {fault.strerror}") from None

    def _markdown(self) -> str:
        lines = [f"# Certification: {self.verdict}", "", f"Member: {self.member or 'none logged on'}", ""]
        lines += _verbatim("The run ended early:", self.stopped.splitlines())
        lines += ["| Step | What it shows | Outcome |", "|---|---|---|"]
        lines += [f"| {result.step} | {result.title} | {result.outcome} |" for result in self.steps]
        lines.append("")
        for result in (result for result in self.steps if result.reason or result.evidence):
            lines += [f"## {result.step}: {result.outcome}", ""]
            lines += _verbatim("Why:", [result.reason] if result.reason else [])
            lines += _verbatim("Messages (`>` from the member, `<` from the venue):", result.evidence)
        return "\n".join(lines).rstrip()


def _verbatim(caption: str, texts: Sequence[str]) -> list[str]:
    """An indented block, which no text can close, so that nothing a member sent is read as markup."""
    return [caption, "", *(f"    {printable(text)}" for text in texts), ""] if texts else []
