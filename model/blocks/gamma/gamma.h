#pragma once

#include "block.h"

UG_WORDS(gamma_words, curve[1024]);

enum { GAMMA_INDEX_BITS = 10 };
