/** Options for an LRUCache of at most so many entries. Its own `max` would allocate them all at once. */
export const atMost = (entries: number) => ({ maxSize: entries, sizeCalculation: () => 1 });
