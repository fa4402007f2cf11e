"""A binary heap in an array. The caller keeps its size."""

import numpy as np

from engine.compiled import step

ENTRY = np.dtype([("key", np.int64), ("node", np.int64)])


@step
def push(heap: np.ndarray, size: int, key: int, node: int) -> int:
    hole = size
    while hole > 0 and heap[(hole - 1) // 2].key > key:
        heap[hole] = heap[(hole - 1) // 2]
        hole = (hole - 1) // 2
    heap[hole].key = key
    heap[hole].node = node
    return size + 1


@step
def drop_least(heap: np.ndarray, size: int) -> int:
    size -= 1
    hole = 0
    while 2 * hole + 1 < size:
        child = 2 * hole + 1
        if child + 1 < size and heap[child + 1].key < heap[child].key:
            child += 1
        if heap[child].key >= heap[size].key:
            break
        heap[hole] = heap[child]
        hole = child
    heap[hole] = heap[size]
    return size
