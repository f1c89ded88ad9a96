"""Names and expressions of unified-planning, in PDDL."""

import re
from collections.abc import Iterable
from typing import Any

from unified_planning.model import FNode, OperatorKind

_OPERATORS = {
    OperatorKind.AND: "and",
    OperatorKind.OR: "or",
    OperatorKind.NOT: "not",
    OperatorKind.IMPLIES: "imply",
    OperatorKind.EQUALS: "=",
    OperatorKind.LE: "<=",
    OperatorKind.LT: "<",
    OperatorKind.PLUS: "+",
    OperatorKind.MINUS: "-",
    OperatorKind.TIMES: "*",
    OperatorKind.DIV: "/",
}


def form(*parts: str) -> str:
    return f"({' '.join(parts)})"


class Formulas:
    """Writes expressions, and knows what each name in them stands for."""

    def __init__(self) -> None:
        self._names: dict[tuple[object, ...], str] = {}
        self.items: dict[str, Any] = {}
        self.mentioned: set[str] = set()  # the objects in the expressions so far

    def name(self, item: Any) -> str:
        """Name a type, object, fluent, action, parameter or variable.

        The number keeps names apart from PDDL's words, and from each other in any letter case.
        """
        key = (type(item), item.name, getattr(item, "type", None))
        if key not in self._names:
            stem = re.sub(r"^(?![a-z])|[^a-z0-9_-]", "x", item.name.lower())
            self._names[key] = name = f"{stem}_{len(self._names)}"
            self.items[name] = item
        return self._names[key]

    def restore_names(self, message: str) -> str:
        return re.sub(r"[\w-]+", lambda word: self.items[word[0]].name if word[0] in self.items else word[0], message)

    def variable(self, item: Any) -> str:
        return "?" + self.name(item)

    def typed(self, variables: Iterable[Any]) -> str:
        return " ".join(f"{self.variable(v)} - {self.name(v.type)}" for v in variables)

    def forall(self, variables: Iterable[Any], body: str) -> str:
        declared = self.typed(variables)
        return form("forall", form(declared), body) if declared else body

    def write(self, node: FNode) -> str:
        if node.is_bool_constant():
            return "(and)" if node.is_true() else "(or)"
        if node.is_int_constant() or node.is_real_constant():
            return str(node.constant_value())  # Strata reads 1/3 exactly
        if node.is_object_exp():
            self.mentioned.add(name := self.name(node.object()))
            return name
        if node.is_parameter_exp():
            return self.variable(node.parameter())
        if node.is_variable_exp():
            return self.variable(node.variable())
        parts = [self.write(argument) for argument in node.args]
        if node.is_fluent_exp():
            return form(self.name(node.fluent()), *parts)
        if node.is_forall() or node.is_exists():
            return form("forall" if node.is_forall() else "exists", form(self.typed(node.variables())), *parts)
        if node.is_iff():
            return form("and", form("imply", *parts), form("imply", *reversed(parts)))
        return form(_OPERATORS[node.node_type], *parts)
