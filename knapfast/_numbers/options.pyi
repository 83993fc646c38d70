from typing import Any

def check_options(
    eps: Any,
    method: Any = "auto",
    time_limit: Any = None,
    memory_limit: Any = None,
    progress: Any = None,
) -> None: ...
