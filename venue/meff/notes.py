"""What an import tells the operator: the defaults that it took, and all that it left out."""

_SHOWN = 8


class Notes:
    def __init__(self) -> None:
        self.defaults: list[str] = []
        self._left_out: dict[str, list[str]] = {}

    def leave_out(self, name: str, cause: str) -> None:
        self._left_out.setdefault(cause, []).append(name)

    def lines(self, in_full: bool) -> list[str]:
        lines = ["Not in the files:", *(f"  {line}" for line in self.defaults)]
        lines.append("Left out:" if self._left_out else "Nothing was left out.")
        for cause, names in self._left_out.items():
            shown = names if in_full else names[:_SHOWN]
            more = f" and {len(names) - len(shown)} more" if len(shown) < len(names) else ""
            lines.append(f"  {cause}: {', '.join(shown)}{more}")
        return lines
