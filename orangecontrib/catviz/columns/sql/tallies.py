"""Counts by slot, fetched for many columns in one scan and remembered."""

from __future__ import annotations

from collections.abc import Sequence
from hashlib import blake2b
from threading import Lock

import numpy as np
import scipy.sparse as sp

from ..arrays import Floats
from .coding import Coding
from .crosses import Crosses
from .expressions import FALSE, TRUE, all_of
from .relation import Key, Relation

_BUDGET = 4_000_000  # counts


class Tallies:
    """Conditions are remembered by a digest, as one may list very many texts."""

    def __init__(self, relation: Relation) -> None:
        self._relation = relation
        self._sizes: dict[bytes, int] = {_digest(FALSE): 0}
        if (known := vars(relation.table).get("_cached__len__")) is not None:
            self.note_size(TRUE, known)
        self._counts: dict[tuple[bytes, str], Floats] = {}
        self._pairs: dict[tuple[bytes, str, str], sp.csr_array] = {}
        self.crosses = Crosses(relation)
        self._lock, self._held = Lock(), 0

    def size(self, condition: str) -> int:
        if (digest := _digest(condition)) not in self._sizes:
            self._sizes[digest] = int(self._relation.where(condition).totals(["count(*)"])[0])
            if condition == TRUE:
                self._relation.table._cached__len__ = self._sizes[digest]  # as Orange keeps it
        return self._sizes[digest]

    def note_size(self, condition: str, size: float) -> None:
        self._sizes[_digest(condition)] = int(size)

    def counts(
        self, codings: Sequence[Coding], condition: str, parts: Sequence[str] = ()
    ) -> list[Floats]:
        """The rows in each slot. The same scan serves the `parts`, which must divide the rows."""
        conditions = [condition, *(all_of(condition, own) for own in parts)]
        digests = [*map(_digest, conditions)]
        found, missing = {}, {}
        for coding in codings:
            known = [self._known(coding, *own) for own in zip(conditions, digests, strict=True)]
            if known[0] is None or any(own is None for own in known):
                missing[coding.key] = coding
            else:
                found[coding.key] = known[0]
        cases = " ".join(f"WHEN {part} THEN {at}" for at, part in enumerate(parts[:-1]))
        by = [Key(f"CASE {cases} ELSE {len(parts) - 1} END", True)] if len(parts) > 1 else []
        grouped = self._relation.where(condition).grouped(
            [own.quick_key for own in missing.values()], by
        )
        for coding, groups in zip(missing.values(), grouped, strict=True):
            table = np.zeros((max(len(parts), 1), len(coding)))
            places = groups.by[0].astype(np.intp) if by else np.zeros(len(groups.keys), np.intp)
            np.add.at(table, (places, coding.quick_slots(groups.keys)), groups.measures[0])
            found[coding.key] = table.sum(axis=0)
            for digest, own in zip(digests, (found[coding.key], *table), strict=False):
                self._sizes[digest] = int(own.sum())
                self._keep((digest, coding.key.sql), own)
        return [found[coding.key] for coding in codings]

    def _known(self, coding: Coding, condition: str, digest: bytes) -> Floats | None:
        counts = self._counts.get((digest, coding.key.sql))
        if counts is None and (counts := self.crosses.counts(coding, condition)) is not None:
            self._sizes[digest] = int(counts.sum())
        return counts

    def pairs(self, down: Coding, across: Sequence[Coding], condition: str) -> list[sp.csr_array]:
        """Slots by slots."""
        digest = _digest(condition)
        found = {own.key: self._pairs.get((digest, down.key.sql, own.key.sql)) for own in across}
        missing = {own.key: own for own in across if found[own.key] is None}
        grouped = self._relation.where(condition).grouped(list(missing), [down.key])
        for coding, groups in zip(missing.values(), grouped, strict=True):
            places = down.slots(groups.by[0]), coding.slots(groups.keys)
            table = sp.csr_array((groups.measures[0], places), shape=(len(down), len(coding)))
            found[coding.key] = table
            if table.nnz + sum(own.nnz for own in list(self._pairs.values())) < _BUDGET:
                self._pairs[digest, down.key.sql, coding.key.sql] = table
        return [found[own.key] for own in across]

    def _keep(self, key: tuple[bytes, str], counts: Floats) -> None:
        with self._lock:
            self._counts[key] = counts
            self._held += len(counts) + 100
            while self._held > _BUDGET and len(self._counts) > 1:
                self._held -= len(self._counts.pop(next(iter(self._counts)))) + 100


def _digest(condition: str) -> bytes:
    return blake2b(condition.encode(), digest_size=16).digest()
