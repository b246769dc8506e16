"""IP addresses as text that orders as they do: a 4 or a 6, and then all their hex digits."""

from __future__ import annotations

from .conversion import ADDRESS, Conversion, KernelConversion, UnreadableValueError

_HEX_DIGITS = "0123456789abcdef"
_HOLDS_IPV4 = "0" * 20 + "ffff"
_LONGEST = 80


class Address(Conversion):
    def __call__(self, value: str) -> str:
        digits = _digits(_without_port(value))
        if not digits:
            raise UnreadableValueError(value, "is not an IP address")
        return _spelled(digits)

    def for_kernel(self) -> KernelConversion:
        return KernelConversion(ADDRESS)


def edges_of_network(text: str) -> list[str]:
    """Give the first and the last address of a network such as 10.0.0.0/8, or none."""
    address, _, prefix = text.partition("/")
    digits = _digits(address)
    if not (digits and _is_number(prefix, 3)) or int(prefix) > 4 * len(digits):
        return []
    host_bits = (1 << (4 * len(digits) - int(prefix))) - 1
    edges = int(digits, 16) & ~host_bits, int(digits, 16) | host_bits
    first, last = (f"{edge:0{len(digits)}x}" for edge in edges)
    if first.startswith(_HOLDS_IPV4) or len(digits) == 8:
        return [_spelled(first), _spelled(last)]
    return [f"6{first}", f"6{last}"]


def _spelled(digits: str) -> str:
    digits = digits.removeprefix(_HOLDS_IPV4)
    return f"4{digits}" if len(digits) == 8 else f"6{digits}"


def _without_port(value: str) -> str:
    host, _, port = value.rpartition(":")
    if _is_number(port, 5) and (host.endswith("]") or (host and ":" not in host)):
        value = host
    if value.startswith("[") and value.endswith("]"):
        value = value[1:-1]
    return value.partition("%")[0] if ":" in value else value


def _digits(text: str) -> str:
    """Give the hex digits of an address, or nothing."""
    if len(text) > _LONGEST:
        return ""
    return _digits_of_ipv6(text.lower()) if ":" in text else _digits_of_ipv4(text)


def _digits_of_ipv4(text: str) -> str:
    parts = text.split(".")
    if len(parts) != 4 or not all(_is_number(part, 3) and int(part) < 256 for part in parts):
        return ""
    return "".join(f"{int(part):02x}" for part in parts)


def _digits_of_ipv6(text: str) -> str:
    start, _, last = text.rpartition(":")
    if ipv4 := _digits_of_ipv4(last):
        text = f"{start}:{ipv4[:4]}:{ipv4[4:]}"
    before, skips, after = text.partition("::")
    left = before.split(":") if before else []
    right = after.split(":") if after else []
    missing = 8 - len(left) - len(right)
    if missing < 0 or bool(missing) != bool(skips):
        return ""
    groups = [*left, *["0"] * missing, *right]
    if not all(0 < len(group) <= 4 and not group.strip(_HEX_DIGITS) for group in groups):
        return ""
    return "".join(group.zfill(4) for group in groups)


def _is_number(text: str, most_digits: int) -> bool:
    return text.isascii() and text.isdigit() and len(text) <= most_digits
