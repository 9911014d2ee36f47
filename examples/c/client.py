"""Calls the library that is built from primes.r1ml, which calls back."""

import ctypes

library = ctypes.CDLL("./libprimes.so")
library.factorise.restype = ctypes.c_char_p
library.sheer_exception.restype = ctypes.c_char_p


def factorise(number: int) -> str:
    answer: bytes | None = library.factorise(ctypes.c_long(number))
    if answer is None:
        raise ValueError(library.sheer_exception().decode())
    return answer.decode()


def show_successor(prime: int) -> None:
    print(f"{prime} + 1 = {factorise(prime + 1)}")


visitor = ctypes.CFUNCTYPE(None, ctypes.c_long)(show_successor)
library.each_prime(ctypes.c_long(12), visitor)
try:
    factorise(1)
except ValueError as error:
    print(error)
