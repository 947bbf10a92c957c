#pragma once

#include "block.h"

UG_WORDS(wb_gamma_words, red[256], green[256], blue[256]);

static inline const int32_t *wb_gamma_table(const wb_gamma_words *words, int colour)
{
    return (const int32_t *[]){words->red, words->green, words->blue}[colour];
}
