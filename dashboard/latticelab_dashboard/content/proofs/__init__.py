"""The paper's proofs, step by step. docs/course.md describes them."""

from latticelab_dashboard.content.proofs import theorem_2
from latticelab_dashboard.content.proofs.proof import Proof

PROOFS: dict[str, Proof] = {module.PROOF.key: module.PROOF for module in (theorem_2,)}
