"""A cell's formula to a tree, from the tokens of openpyxl."""

import re
from dataclasses import dataclass
from functools import lru_cache

from openpyxl.formula.tokenizer import Token, Tokenizer, TokenizerError

from xlstock.tables.cells.sheet import Value

# Excel saves a call to an add-in as [1]!NAME(, and shows one whose add-in has moved as 'C:\old\xlstock.xlam'!NAME(.
_PROVIDER = re.compile(
    r"(?:\[\d+\]|'(?:[^']|'')*\.xlam'|\w+\.xlam)!(?=[\w.]+\()|_xludf\.|_xlfn\.", re.IGNORECASE
)
_BINDING = {"^": 5, "*": 4, "/": 4, "+": 3, "-": 3, "=": 1, "<>": 1, "<": 1, ">": 1, "<=": 1, ">=": 1}
_SIGN_BINDING = 6  # in Excel, -2^2 is 4


class Unsupported(Exception):
    """A formula that takes a spreadsheet program to work out."""


@dataclass(frozen=True)
class Constant:
    rows: list[list[Value]]


@dataclass(frozen=True)
class Reference:
    text: str


@dataclass(frozen=True)
class Call:
    """A function or an operator. An argument that is left out is None."""

    name: str
    arguments: tuple["Node | None", ...]


Node = Constant | Reference | Call


@lru_cache(maxsize=4096)  # every stock has the same workings
def parse(formula: str) -> Node:
    try:
        tokens = [t for t in Tokenizer(_PROVIDER.sub("", formula)).items if t.type != Token.WSPACE][::-1]
        tree = _expression(tokens)
    except (TokenizerError, IndexError, ValueError) as error:
        raise Unsupported(formula) from error
    if tokens:
        raise Unsupported(formula)
    return tree


def _expression(tokens: list[Token], weakest: int = 0) -> Node:
    """`tokens` is a stack, with the next one last."""
    left = _operand(tokens)
    while tokens:
        token = tokens[-1]
        if token.type == Token.OP_POST:
            tokens.pop()
            left = Call("/", (left, Constant([[100.0]])))
        elif token.type == Token.OP_IN and _BINDING.get(token.value, 0) > weakest:
            left = Call(tokens.pop().value, (left, _expression(tokens, _BINDING[token.value])))
        else:
            break
    return left


def _operand(tokens: list[Token]) -> Node:
    token = tokens.pop()
    if token.type == Token.OP_PRE:
        operand = _expression(tokens, _SIGN_BINDING)
        return Call("-", (Constant([[0.0]]), operand)) if token.value == "-" else operand
    if token.subtype == Token.RANGE:
        return Reference(token.value)
    if token.subtype == Token.NUMBER:
        return Constant([[float(token.value)]])
    if token.subtype == Token.TEXT:
        return Constant([[token.value[1:-1].replace('""', '"')]])
    if token.subtype != Token.OPEN:
        raise ValueError(token.value)
    rows = _list(tokens)
    if token.type == Token.FUNC:
        return Call(token.value[:-1].upper(), tuple(rows[0]) if rows != [[None]] else ())
    if token.type == Token.ARRAY:
        return Constant([[_constant(node) for node in row] for row in rows])
    ((inner,),) = rows
    if inner is None:
        raise ValueError("()")
    return inner


def _list(tokens: list[Token]) -> list[list[Node | None]]:
    """What stands before the closing bracket: arguments, or the rows of an array."""
    rows: list[list[Node | None]] = [[]]
    while True:
        empty = tokens[-1].type == Token.SEP or tokens[-1].subtype == Token.CLOSE
        rows[-1].append(None if empty else _expression(tokens))
        token = tokens.pop()
        if token.subtype == Token.CLOSE:
            return rows
        if token.type != Token.SEP:
            raise ValueError(token.value)
        if token.subtype == Token.ROW:
            rows.append([])


def _constant(node: Node | None) -> Value:
    if not isinstance(node, Constant):
        raise ValueError(node)
    return node.rows[0][0]
