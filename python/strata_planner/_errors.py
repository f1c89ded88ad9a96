"""The exceptions, one for each kind of exit code."""


class StrataError(Exception):
    """A run failed. The text is Strata's message, and `exit_code` is None if it did not exit."""

    def __init__(self, message: str, exit_code: int | None = None) -> None:
        super().__init__(message)
        self.exit_code = exit_code


class InputError(StrataError):
    """A task or plan is malformed, or a file cannot be read or written."""


class UnsupportedError(StrataError):
    """The task has a feature that Strata does not support."""


class UsageError(StrataError):
    """An option has a wrong value, or does not go with another."""


class RequestError(StrataError):
    """A Replanner refused a request. It has changed nothing, and takes further ones.

    Where it fits, the error is an InputError, an UnsupportedError or a UsageError too.
    """


class InputRequestError(RequestError, InputError):
    """An atom, a goal or an action is malformed, unknown or not applicable."""


class UnsupportedRequestError(RequestError, UnsupportedError):
    """A request needs a feature that Strata does not support."""


class UsageRequestError(RequestError, UsageError):
    """A request has a wrong option."""


class MemoryRequestError(RequestError):
    """A search outgrew what a solver can hold."""


def is_out_of_memory(error: StrataError) -> bool:
    return isinstance(error, MemoryRequestError) or error.exit_code == _EXIT_OUT_OF_MEMORY


_EXIT_OUT_OF_MEMORY = 22
ERROR_BY_EXIT_CODE = {31: InputError, 33: InputError, 34: UnsupportedError, 36: UsageError}
ERROR_BY_KIND = {
    "input": InputRequestError,
    "unsupported": UnsupportedRequestError,
    "usage": UsageRequestError,
    "out-of-memory": MemoryRequestError,
}
