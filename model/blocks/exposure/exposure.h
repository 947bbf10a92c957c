#pragma once

#include "block.h"
#include "logarithm.h"

UG_WORDS(exposure_words, bypass, enable, gain, max_gain, slew, target);
UG_VALUES(exposure_state, stops, frame);

enum { EXPOSURE_BRIGHTEST = 255 }; /* on the 10-bit scale; a lamp counts for no more */

typedef struct {
    int64_t levels, samples;
} exposure_tally;

/* The gain in Q4.8 that these words and this state stand for. */
static inline int exposure_gain(const exposure_words *words, const exposure_state *state)
{
    return words->enable ? ug_exp2(8 * UG_OCTAVE + (uint8_t)state->stops) : words->gain;
}

/* What the pixels get. At 1x, the shoulder is never reached. */
static inline int exposure_applied(const ug_frame *frame)
{
    const exposure_words *words = frame->words;
    return words->bypass ? 256 : exposure_gain(words, frame->state);
}

size_t exposure_scratch_bytes(const ug_frame *frame);
void exposure_meter(const ug_frame *frame, const ug_step *step);
