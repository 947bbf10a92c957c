#pragma once

#include "block.h"

UG_WORDS(balance_words, bypass, black_r, black_gr, black_gb, black_b, gain_r, gain_gr, gain_gb,
         gain_b);

typedef struct {
    int black, gain;
} balance_site;

static inline balance_site balance_at(const ug_frame *frame, int x, int y)
{
    const balance_words *w = frame->words;
    const balance_site sites[] = {
        {w->black_r, w->gain_r},
        {w->black_gr, w->gain_gr},
        {w->black_gb, w->gain_gb},
        {w->black_b, w->gain_b},
    };
    return w->bypass ? (balance_site){0, 256} : sites[ug_site_at(&frame->in[0], x, y)];
}
