#pragma once

#include "block.h"

UG_WORDS(bloom_words, bypass, enable, compare, black_r, black_gr, black_gb, black_b, gain, p98);

enum { BLOOM_REACH = 5, BLOOM_SIDE = 2 * BLOOM_REACH + 1 };
enum { BLOOM_COMPARE_OWN, BLOOM_COMPARE_GREEN };

static inline int bloom_black(const bloom_words *words, ug_site site)
{
    return (const int[]){words->black_r, words->black_gr, words->black_gb, words->black_b}[site];
}

/* Pixels above this level are the light itself, and are never dimmed. */
static inline int bloom_core(const bloom_words *words)
{
    return ug_max(1, (words->p98 * 200) >> 8);
}

static inline int bloom_inverse(int core)
{
    return ug_min(65535, 65536 / core);
}
