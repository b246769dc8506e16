"""What a match must look like, as chains of byte sets that C code can search for.

Every match of a tree fits at least one of its chains. A chain lists links in order:

    a bytes object   one byte from this set
    a Run            any number of bytes from a set
    GAP              anything: a part of the tree that a chain cannot express

A first link that is NEWLINE stands for `^`, and a last one for `$`; no other set holds a newline.
A chain without a GAP is exact: whatever fits it is a match.
"""

from __future__ import annotations

from .tree import BEGIN, END, Anchor, Chars, Concat, Either, Node, Repeat

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Union

    Link = Union[bytes, "Run", Anchor, None]
    Chain = list[Link]

GAP = None
NEWLINE = b"\n"
_MOST_LINKS = 256  # More would tell no more about where to look.


class Run:
    def __init__(self, members: bytes) -> None:
        self.members = members


def chains_of(tree: Node, most: int) -> list[Chain]:
    """At most `most` chains. Alternatives that would need more become gaps."""
    return [_settle_anchors(chain) for chain in _expand(tree, most)]


def _expand(node: Node, most: int) -> list[Chain]:
    if isinstance(node, Chars):
        return [[node.line_bytes() or GAP]]
    if isinstance(node, Concat):
        chains: list[Chain] = [[]]
        for child in node.children:
            if len(chains[0]) >= _MOST_LINKS:
                return [[*chain, GAP] for chain in chains]
            endings = _expand(child, most // len(chains))
            chains = [chain + ending for chain in chains for ending in endings]
        return chains
    if isinstance(node, Either):
        chains = [chain for child in node.children for chain in _expand(child, most)]
    elif isinstance(node, Repeat):
        chains = _expand_repeat(node, most)
    else:
        chains = [[node if isinstance(node, Anchor) else GAP]]
    return chains if len(chains) <= most else [[GAP]]


def _expand_repeat(node: Repeat, most: int) -> list[Chain]:
    if isinstance(node.body, Chars) and (members := node.body.line_bytes()):
        required: Chain = [members] * node.least
        if node.most is None:
            return [[*required, Run(members)]]
        if node.most == node.least:
            return [required]
    if node.least:
        return [[*chain, GAP] for chain in _expand(node.body, most)]
    return [[], *_expand(node.body, most)] if node.most == 1 else [[GAP]]


def _settle_anchors(chain: Chain) -> Chain:
    if len(chain) < 2:
        return [GAP if isinstance(link, Anchor) else link for link in chain]
    edges = {0: BEGIN, len(chain) - 1: END}
    return [
        (NEWLINE if link is edges.get(index) else GAP) if isinstance(link, Anchor) else link
        for index, link in enumerate(chain)
    ]


def stretches(chain: Chain) -> Iterator[tuple[list[bytes], int]]:
    """Each longest list of sets that match adjacent bytes, with the index of the link after it."""
    sets: list[bytes] = []
    for index, link in enumerate([*chain, GAP]):
        if isinstance(link, bytes):
            sets.append(link)
            continue
        if sets:
            yield sets, index
        # Whatever `x+` consumes ends in an `x`, so that much is known to come before the next link.
        sets = [link.members] if isinstance(link, Run) and sets[-1:] == [link.members] else []


def fold(chains: list[Chain]) -> tuple[bytes, list[Chain]]:
    """A translation that makes alike the bytes that no link tells apart, and the chains after it.

    It turns classes into single bytes, which are found many times faster: `[0-9]` becomes `0`.
    """
    sets = {NEWLINE, *filter(None, (members_of(link) for chain in chains for link in chain))}
    kinds = [0] * 256
    for bit, members in enumerate(sets):
        for byte in members:
            kinds[byte] |= 1 << bit
    first: dict[int, int] = {}
    table = bytes(first.setdefault(kind, byte) for byte, kind in enumerate(kinds))
    image = {members: bytes(sorted(set(members.translate(table)))) for members in sets}

    def folded(link: Link) -> Link:
        if isinstance(link, Run):
            return Run(image[link.members])
        return image[link] if isinstance(link, bytes) else link

    return table, [[folded(link) for link in chain] for chain in chains]


def members_of(link: Link) -> bytes:
    return link.members if isinstance(link, Run) else link if isinstance(link, bytes) else b""
