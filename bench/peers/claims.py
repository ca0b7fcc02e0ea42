"""What a solver says of a problem, and whether two solvers can both be right."""

from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Claim:
    """The status is `optimal`, `feasible`, `infeasible` or `unknown`."""

    status: str
    objective: int | None
    lower_bound: int

    @staticmethod
    def of(result: dict[str, Any]) -> "Claim":
        return Claim(result["status"], result.get("objective"), result.get("lower_bound") or 0)

    def is_closed(self) -> bool:
        return self.status in ("optimal", "infeasible")

    def rules_out(self, objective: int | None) -> bool:
        """Whether no schedule can have this objective, if the claim is true."""
        if objective is None:
            return False
        proven = self.objective if self.status == "optimal" else None
        return self.status == "infeasible" or objective < max(self.lower_bound, proven or 0)


def check(name: str, ours: Claim, peer: Claim) -> None:
    if ours.rules_out(peer.objective) or peer.rules_out(ours.objective):
        raise SystemExit(
            f"{name}: the solvers contradict each other\npicoplan: {ours}\nCP-SAT: {peer}"
        )
