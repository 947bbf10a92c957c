/* A band: one thread's share of a frame, taken through the whole graph row by row. */
#pragma once

#include "engine.h"

typedef struct ug_band ug_band;

/* Share `index` of `count`, with all the memory that it needs. NULL if there is too little. */
ug_band *ug_band_new(const ug_graph *graph, int index, int count);
void ug_band_free(ug_band *band);

/* False if a sample of the frame does not fit its depth. */
bool ug_band_run(ug_band *band);

void *ug_band_scratch(const ug_band *band, int node);

/* The node's UG_TALLY_BANKS tallies. */
int64_t *ug_band_tallies(const ug_band *band, int node);
