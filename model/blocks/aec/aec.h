#pragma once

#include "block.h"

UG_WORDS(aec_words, enable, gain, min_gain, max_gain, slew, highlight_limit, shadow_target,
         noise_floor, over_level, under_level, black);

typedef struct {
    int64_t greens[256], over, under;
} aec_tally;
