from collections.abc import Callable
from typing import Any

def call(
    name: str,
    arguments: dict[str, Any],
    report: Callable[[float], object] | None,
    /,
) -> Any: ...
