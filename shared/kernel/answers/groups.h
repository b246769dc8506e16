// The memory of a tally: one heap that only grows, and a hash table of the entries in it.
//
// An entry is a group, or one distinct value of a group. Things in the heap are named by their
// place, in units of eight bytes, since the heap may move. Place 0 is nothing.

typedef struct {
    u64 limit;      // for all jobs together
    bool is_spent;  // so that the job is void
    size_t owed;  // bytes that still count, though it has not got them, so that Python can tell why
} Budget;

typedef struct {
    u8 *bytes;
    size_t size, room;
} Heap;

typedef struct {
    u32 hash, place;
} Slot;

// After it come its bytes, and then for a group its count and its cells.
typedef struct {
    u32 owner;  // for a distinct value, the place of its cell
    u32 size, hash;
    u32 next;  // of the same owner
} Keyed;

typedef struct {
    Heap heap;
    Slot *slots;
    u32 mask, count;
    u64 seeds[2];
} Groups;

INLINE void give_back(size_t bytes) { __atomic_sub_fetch(&grown_bytes, bytes, __ATOMIC_RELAXED); }

// Count more bytes against the limit, and then get them. `old` is resized, or else they are zeros.
RARE void *grow(Budget *budget, void *old, size_t old_bytes, size_t bytes, bool zeroed) {
    if (budget->is_spent) return NULL;
    bool fits =
        __atomic_add_fetch(&grown_bytes, bytes - old_bytes, __ATOMIC_RELAXED) <= budget->limit;
    void *memory = !fits ? NULL : zeroed ? calloc(bytes, 1) : realloc(old, bytes);
    if (!memory) {
        budget->is_spent = true;
        budget->owed = bytes - old_bytes;
    }
    return memory;
}

// Make room for more bytes, and PADDING after them. Gives where they go, or NULL.
INLINE u8 *reserve(Budget *budget, Heap *heap, size_t more) {
    if (UNLIKELY(heap->size + more + PADDING > heap->room)) {
        size_t room = heap->size + heap->size / 4 + more + (16 << 10);
        u8 *bytes = grow(budget, heap->bytes, heap->room, room, false);
        if (!bytes) return NULL;
        heap->bytes = bytes;
        heap->room = room;
    }
    return heap->bytes + heap->size;
}

static void release_heap(Heap *heap) {
    free(heap->bytes);
    give_back(heap->room);
    *heap = (Heap){0};
}

static void release_slots(Groups *groups) {
    if (groups->slots) {
        free(groups->slots);
        give_back((groups->mask + 1ull) * sizeof(Slot));
    }
    groups->slots = NULL;
}

#define IN_UNITS(bytes) (((size_t)(bytes) + 7) / 8)

INLINE void *at_place(const Groups *groups, u32 place) {
    return groups->heap.bytes + 8 * (size_t)place;
}

// Give the place of some new units, or 0.
INLINE u32 allocate(Budget *budget, Groups *groups, size_t units) {
    groups->heap.size = MAX(groups->heap.size, 8);
    if (!reserve(budget, &groups->heap, 8 * units)) return 0;
    groups->heap.size += 8 * units;
    return groups->heap.size / 8 - units;
}

INLINE Value key_of(const Keyed *entry) { return (Value){(const u8 *)(entry + 1), entry->size}; }

INLINE u64 mix(u64 a, u64 b) {
    unsigned __int128 product = (unsigned __int128)a * b;
    return (u64)product ^ (u64)(product >> 64);
}

INLINE u32 hash_of(const Groups *groups, u32 owner, Value key) {
    u64 state = groups->seeds[1] + ((u64)owner << 32 | key.size);
    for (; key.size > 16; key.bytes += 16, key.size -= 16)
        state = mix(word_at(key.bytes) ^ groups->seeds[0], word_at(key.bytes + 8) ^ state) +
                groups->seeds[1];
    u64 high = first_word((Value){key.bytes + 8, key.size > 8 ? key.size - 8 : 0});
    return mix(mix(first_word(key) ^ groups->seeds[0], high ^ state), groups->seeds[1] | 1);
}

RARE bool double_slots(Budget *budget, Groups *groups) {
    u32 mask = groups->slots ? 2 * groups->mask + 1 : 1023;
    Slot *slots = grow(budget, NULL, 0, (mask + 1ull) * sizeof *slots, true);
    if (!slots) return false;
    for (u32 n = 0; groups->slots && n <= groups->mask; n++) {
        u32 at = groups->slots[n].hash & mask;
        if (!groups->slots[n].place) continue;
        while (slots[at].place) at = (at + 1) & mask;
        slots[at] = groups->slots[n];
    }
    release_slots(groups);
    groups->slots = slots;
    groups->mask = mask;
    return true;
}

// Find an entry, or add it with `extra` bytes of zeros. Gives its place, or 0.
INLINE u32 entry_for(Budget *budget, Groups *groups, u32 owner, Value key, u32 hash, size_t extra,
                     bool *is_new) {
    if (UNLIKELY(2 * groups->count >= groups->mask) && !double_slots(budget, groups)) return 0;
    u32 at = hash & groups->mask;
    for (; groups->slots[at].place; at = (at + 1) & groups->mask) {
        Slot slot = groups->slots[at];
        if (slot.hash != hash) continue;
        const Keyed *entry = at_place(groups, slot.place);
        if (entry->owner == owner && entry->size == key.size && same(key, key_of(entry)))
            return slot.place;
    }
    size_t key_units = IN_UNITS(key.size);
    u32 place = allocate(budget, groups, IN_UNITS(sizeof(Keyed) + extra) + key_units);
    if (!place) return 0;
    Keyed *entry = at_place(groups, place);
    *entry = (Keyed){owner, key.size, hash, 0};
    __builtin_memmove(entry + 1, key.bytes, key.size);
    __builtin_memset((u8 *)(entry + 1) + 8 * key_units, 0, extra);
    groups->slots[at] = (Slot){hash, place};
    groups->count++;
    *is_new = true;
    return place;
}
