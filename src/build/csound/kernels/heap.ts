/**
 * The C library grows the memory by just what it needs, and V8 answers each growth of a large memory with a full
 * collection of its garbage. Loading thousands of tables would take thousands of those.
 */

const PAGE_BITS = 16;
const FAILED = -1;

let pagesGiven = 0;

/** Keeps its own note of where the heap ends, and grows the memory by half when that passes the memory's end. */
export function sbrk(bytes: u32): i32 {
  const before = (HEAP_START >> PAGE_BITS) + 1 + pagesGiven;
  const pages = before + i32(bytes >> PAGE_BITS);
  // Near the limit it asks for less to spare, and fails only when there is no room for what is needed.
  for (let spare = memory.size() >> 1; pages > memory.size(); spare >>= 1)
    if (memory.grow(pages - memory.size() + spare) === FAILED && spare === 0) return FAILED;
  pagesGiven += pages - before;
  return before << PAGE_BITS;
}
