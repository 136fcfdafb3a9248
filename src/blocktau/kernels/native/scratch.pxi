# Working memory that is freed when the call that took it ends, however it ends.

cdef extern from *:
    """
    #include <sys/mman.h>
    /* As NumPy does. First touching small pages can cost as much as the work on them. */
    static void ask_for_huge_pages(void *block, size_t size) {
    #ifdef MADV_HUGEPAGE
        if (size >= 4000000) madvise((void *)(((uintptr_t)block | 4095) + 1), size - 4096, MADV_HUGEPAGE);
    #endif
    }
    """
    void ask_for_huge_pages(void *block, size_t size)


cdef class Scratch:
    cdef void *blocks[12]
    cdef int used

    cdef void *take(self, size_t size) except NULL:
        """Uninitialised memory on a cache-line boundary."""
        assert self.used < 12
        cdef void *block = malloc(size + 64)
        if block == NULL:
            raise MemoryError(f"no room for {size:,} bytes of working memory")
        ask_for_huge_pages(block, size)
        self.blocks[self.used] = block
        self.used += 1
        return <void *>((<uintptr_t>block + 63) & ~<uintptr_t>63)

    def __dealloc__(self):
        for k in range(self.used):
            free(self.blocks[k])


cdef inline Py_ssize_t round_up(Py_ssize_t size, Py_ssize_t step) noexcept nogil:
    return (size + step - 1) // step * step


cdef inline int bits_to_index(Py_ssize_t n) noexcept nogil:
    cdef int bits = 1
    while (<Py_ssize_t>1 << bits) < n:
        bits += 1
    return bits
